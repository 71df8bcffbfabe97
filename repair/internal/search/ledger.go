package search

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// Stocks and owners tie together jobs that share no resource, so freed room does not find them.

// admitBelowFloors gives the first places to the owners that have yet to reach their floors.
func (s *Search) admitBelowFloors(jobs []model.JobID) {
	for _, j := range jobs {
		if jb := &s.Board.Jobs[j]; jb.Def.Pinned || s.Board.BelowFloor(jb) {
			s.admitAll(j)
		}
	}
}

// ByStock returns an order for Order that counts a job's share of each scarce stock beside its share of
// the jobs' time, or nil if there is enough of every stock.
func (s *Search) ByStock(jobs []model.JobID) func(model.JobID) (class, deadline float64) {
	supply, demand := map[model.ResourceID]float64{}, map[model.ResourceID]float64{}
	var time float64
	for _, j := range jobs {
		def := s.Board.Jobs[j].Def
		time += float64(def.Priority) / def.Density()
		for _, flow := range def.Flows {
			supply[flow.Stock] += float64(flow.Gives)
			demand[flow.Stock] += float64(flow.Takes)
		}
	}
	for id := range supply {
		supply[id] += float64(s.Board.Resources[id].Stock.LevelAt(model.Forever))
	}
	maps.DeleteFunc(supply, func(id model.ResourceID, amount float64) bool { return demand[id] <= amount })
	if len(supply) == 0 {
		return nil
	}
	return func(j model.JobID) (class, deadline float64) {
		def := s.Board.Jobs[j].Def
		size := float64(def.Priority) / def.Density() / time
		for _, flow := range def.Flows {
			if amount, scarce := supply[flow.Stock]; scarce {
				size += float64(flow.Takes) / max(1, amount)
			}
		}
		_, deadline = s.ByDensity(j)
		return -math.Round(classesPerDoubling * math.Log2(float64(def.Priority)/size)), deadline
	}
}

// admitByStock tries again those of the jobs that take or give, since each one placed may let in another.
func (s *Search) admitByStock(jobs []model.JobID) {
	var waiting []model.JobID
	for _, j := range jobs {
		if jb := &s.Board.Jobs[j]; len(jb.Def.Flows) > 0 && !jb.At.Placed() {
			waiting = append(waiting, j)
		}
	}
	s.inRounds(waiting, func() {
		s.newAttempt()
		for _, j := range waiting {
			s.admitAll(j)
		}
		s.admitDependents()
	})
}

// inRounds repeats a pass over jobs while it places any. After the first, they are in the order in which
// they can pass stock on: by time, and givers and takers in turn.
func (s *Search) inRounds(jobs []model.JobID, pass func()) {
	for round, limit := 0, s.Allowance(len(jobs)); len(jobs) > 0 && s.Board.Steps < limit; round++ {
		before := s.Board.Totals.Unscheduled
		pass()
		if s.Board.Totals.Unscheduled >= before {
			return
		}
		if round > 0 {
			continue
		}
		var turns [2]float64
		s.Order(jobs, func(j model.JobID) (float64, float64) {
			def := s.Board.Jobs[j].Def
			opens, _ := def.Hull()
			turn := &turns[basic.Btoi(len(def.Spec.Gives) > 0)]
			*turn++
			return float64(max(opens, s.Board.Earliest)), *turn
		})
	}
}

// OfferLedgers places the waiting jobs for which this turn has left stock or quota, most valuable first.
func (s *Search) OfferLedgers() {
	jobs := s.byRank(s.Board.WaitingOnLedgers())
	limit := s.Allowance(len(s.Board.Touched))
	s.inRounds(jobs, func() {
		waiters := make([]Waiter, 0, len(jobs))
		for _, j := range jobs {
			if jb := &s.Board.Jobs[j]; !jb.At.Placed() && s.Board.Steps < limit && s.mightBeInStock(jb) {
				waiters = append(waiters, Waiter{Job: j, Room: Vacated{Begin: -model.Forever, End: model.Forever, Mask: model.AnyResource}})
			}
		}
		for some := range slices.Chunk(waiters, mostWaiters) {
			if s.Board.Steps < limit {
				s.PlaceWaiters(some)
			}
		}
	})
}

// mightBeInStock is a quick test that spares a search for a job that only takes, and finds too little at any time.
func (s *Search) mightBeInStock(jb *board.Job) bool {
	opens, closes := jb.Def.Hull()
	return len(jb.Def.Spec.Gives) > 0 || s.Board.FirstInStock(jb, max(opens, s.Board.Earliest), closes, 0) <= closes
}

// ForceInBelowFloors lets a few waiting jobs displace others, for the owners that this turn has left short.
func (s *Search) ForceInBelowFloors(e *Effort) {
	for _, j := range s.byRank(s.Board.WaitingBelowFloors()) {
		if jb := &s.Board.Jobs[j]; !e.Over() && !jb.At.Placed() && s.Board.BelowFloor(jb) && s.Placer.Placeable(j) {
			s.ForceIn(j)
		}
	}
}

func (s *Search) byRank(jobs []model.JobID) []model.JobID {
	slices.SortStableFunc(jobs, func(a, b model.JobID) int { return cmp.Compare(s.Board.KeepRank(b), s.Board.KeepRank(a)) })
	return jobs
}
