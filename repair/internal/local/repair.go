package local

import (
	"context"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/search"
)

// A Repair is what events have done to a board, and the search that answers it.
type Repair struct {
	board  *board.Board
	search *search.Search
	// Pending are the jobs to find a place for, and vacancies the room that events freed.
	Pending   []model.JobID
	Vacancies []board.Vacancy
	// Relaxed jobs may be able to do better, because they have changed, or a job that they are linked to has.
	Relaxed []model.JobID

	limits Limits
	// proved is set once no order of the placed jobs can be better.
	proved bool
}

// New returns a repair of the search's board, with nothing to do yet.
func New(s *search.Search) Repair { return Repair{board: s.Board, search: s} }

// Run repairs what the review left. The board is valid after its first step, and each later step
// keeps only what is better, so it may stop anywhere.
func (rep *Repair) Run(ctx context.Context, limits Limits) {
	if len(rep.Pending)+len(rep.Vacancies)+len(rep.Relaxed)+len(rep.board.Journal) == 0 {
		return
	}
	s := rep.search
	rep.limits, s.Local = limits, true
	whole := search.NewEffort(ctx, &rep.board.Steps, limits.steps(), limits.Budget)
	s.PlaceGreedily(rep.Pending)
	// Room far away would have been taken by one of the many that wait, so the search need not look.
	s.Placer.Nearby = rep.board.Totals.Unscheduled > manyWaiting

	rep.forceInUnplaced(whole)
	rep.OfferRoom(rep.Vacancies)
	rep.forceInWaiters(whole)
	s.ForceInBelowFloors(whole.Share(0.5))
	compacts := rep.lateAndLarge() && !limits.goingBack
	if compacts && len(rep.unplaced()) == 0 {
		rep.improve(whole.Share(shareBeforeCompacting))
	} else {
		rep.improve(whole)
	}
	s.RevertNeedless()
	s.BringForward()
	s.ReduceShifts()
	s.Placer.Nearby = false
	if compacts {
		rep.compact(whole)
	}
	s.Spread()
	rep.OfferRoom(rep.AllVacancies())
}

func (rep *Repair) improve(e *search.Effort) {
	if rep.board.OrderMatters() {
		rep.reorder(e)
	}
	for patience := 1.0; ; patience *= 2 {
		searched := rep.searchLocally(e, patience)
		if !searched || !rep.limits.explicit() || rep.proved && len(rep.unplaced()) == 0 {
			return
		}
	}
}

// unplaced returns the jobs that this turn has left without a place, though one might be found.
func (rep *Repair) unplaced() []model.JobID {
	var out []model.JobID
	listed := map[model.JobID]bool{}
	add := func(j model.JobID) {
		if jb := &rep.board.Jobs[j]; jb.Def != nil && !jb.At.Placed() && !listed[j] {
			listed[j] = true
			if rep.search.Placer.Placeable(j) {
				out = append(out, j)
			}
		}
	}
	for _, j := range rep.Pending {
		add(j)
	}
	for _, j := range rep.board.Touched {
		switch jb := &rep.board.Jobs[j]; {
		case jb.Baseline.Placed():
			add(j)
		case jb.At.Placed(): // it has come back, and its followers have a chance again
			for _, l := range jb.Followers {
				add(l.Job)
			}
		}
	}
	return out
}

// forceInUnplaced lets each job that found no free place take the one with the fewest conflicts.
func (rep *Repair) forceInUnplaced(e *search.Effort) {
	s := rep.search
	out := rep.unplaced()
	s.Order(out, s.ByDensity)
	// This is the repair itself, not a refinement, so only a deadline cuts it short, and never for a pin.
	limit := s.Allowance(len(out))
	for _, j := range out {
		if jb := &rep.board.Jobs[j]; !jb.At.Placed() && (jb.Def.Pinned || rep.board.Steps < limit && !e.TimedOut()) {
			rep.search.ForceIn(j)
		}
	}
}

// forceInWaiters tries the waiting jobs that freed room may help though they do not fit in it: a pin,
// which can displace what else is there, and the end of a chain, whose earlier jobs might use it.
func (rep *Repair) forceInWaiters(e *search.Effort) {
	waiters, _ := rep.search.WaitingFor(rep.Vacancies)
	for _, w := range waiters {
		if jb := &rep.board.Jobs[w.Job]; jb.Def.Pinned && !jb.At.Placed() {
			rep.search.ForceIn(w.Job)
		} else if rep.search.BehindLeaders(w.Job) && !e.Over() {
			rep.search.PullOnce(w.Job)
		}
	}
}
