package local

import (
	"cmp"
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/exact"
	"reslot/repair/internal/model"
	"reslot/repair/internal/search"
)

// A conflict is one of three: a job that is out or could do better, room that an event freed, or a
// waiting job that could use the room of one that was dropped.
type conflict struct {
	time    int64
	job     model.JobID
	vacancy *board.Vacancy
	waiter  *search.Waiter
}

func (rep *Repair) conflicts() []conflict {
	var list []conflict
	for _, j := range rep.unplaced() {
		if rep.search.Dominated(j) {
			continue
		}
		opens, _ := rep.board.Jobs[j].Def.Hull()
		list = append(list, conflict{time: max(rep.search.Placer.PreferredStart(j), opens), job: j})
	}
	for _, j := range rep.board.Touched {
		if jb := &rep.board.Jobs[j]; !jb.AtBaseline() && rep.board.CouldDoBetter(jb) {
			list = append(list, conflict{time: jb.At.Start, job: j})
		}
	}
	for _, j := range rep.Relaxed {
		if jb := &rep.board.Jobs[j]; rep.board.CouldDoBetter(jb) {
			list = append(list, conflict{time: jb.At.Start, job: j})
		}
	}
	for _, w := range rep.waitingForDropped() {
		list = append(list, conflict{time: w.Room.Begin, job: w.Job, waiter: &w})
	}
	for i := range rep.Vacancies {
		if v := &rep.Vacancies[i]; v.End > rep.board.Earliest {
			list = append(list, conflict{time: v.Begin, job: -1, vacancy: v})
		}
	}
	slices.SortStableFunc(list, func(a, b conflict) int { return cmp.Compare(a.time, b.time) })
	return list
}

// searchLocally searches the conflicts: all at once if they can involve only a few jobs, and otherwise
// those that are close in time together. It reports whether a longer search could find more.
func (rep *Repair) searchLocally(whole *search.Effort, patience float64) (open bool) {
	if whole.Over() {
		return false
	}
	conflicts := rep.conflicts()
	if region, small := rep.regionOf(conflicts); small {
		return rep.searchRegion(region, whole, patience)
	}
	for len(conflicts) > 0 && !whole.Over() {
		n := min(together, len(conflicts))
		e := whole
		if n < len(conflicts) && !rep.limits.explicit() {
			e = whole.Share(float64(n) / float64(len(conflicts)))
		}
		rep.openEpisode(conflicts[:n])
		open = open || rep.search.HasConflicts()
		rep.search.AnnealInRounds(e, patience)
		conflicts = conflicts[n:]
	}
	return open
}

// searchRegion solves a region exactly if it can, and anneals all of it unless that ends in a proof.
func (rep *Repair) searchRegion(region []model.JobID, e *search.Effort, patience float64) (open bool) {
	s := rep.search
	s.NewEpisode()
	if len(region) <= exact.MostJobs {
		steps := int64(min(patience*exactSteps, mostExactSteps))
		proved := exact.Solve(rep.board, s.Placer, region, e.Share(exactShare).UpTo(steps))
		if proved {
			return false
		}
	}
	for _, j := range region {
		s.Invite(j)
	}
	open = s.HasConflicts()
	s.AnnealInRounds(e, patience)
	return open
}

func (rep *Repair) openEpisode(conflicts []conflict) {
	s := rep.search
	s.NewEpisode()
	var rooms []board.Vacancy
	for _, c := range conflicts {
		switch {
		case c.vacancy != nil:
			rooms = append(rooms, *c.vacancy)
		case c.waiter != nil:
			s.InviteWaiter(c.waiter)
		default:
			s.Invite(c.job)
		}
	}
	if len(rooms) > 0 {
		rep.inviteAround(rooms)
	}
}
