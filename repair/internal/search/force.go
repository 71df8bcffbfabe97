package search

import (
	"reslot/repair/internal/model"
)

// PlaceGreedily gives each job the best place that is free, and settles the board.
func (s *Search) PlaceGreedily(jobs []model.JobID) {
	s.Refill(jobs)
	s.Board.Settle()
	s.Board.Keep()
}

// Refill is an attempt that gives each job the best place that is free, most priority a second first.
func (s *Search) Refill(jobs []model.JobID) { s.RefillBy(jobs, s.ByDensity) }

// RefillBy is Refill in another order.
func (s *Search) RefillBy(jobs []model.JobID, order func(model.JobID) (first, then float64)) {
	s.newAttempt()
	s.Order(jobs, order)
	s.refill(jobs)
}

// ForceIn gives an unscheduled job the place with the fewest conflicts, if that is a gain. Best is a
// way in that costs no other job its place; failing that, a trade that pays.
func (s *Search) ForceIn(j model.JobID) {
	if s.Dominated(j) {
		s.once((*Search).greedyChain, j) // the plan may have been given, and never searched
		return
	}
	attempts := []func(){func() { s.greedyChain(j) }}
	if s.BehindLeaders(j) {
		attempts = append(attempts, func() { s.pull(j) })
	}
	for _, direction := range pushDirections {
		attempts = append(attempts, func() { s.steadyPush(j, 0, direction) })
	}
	for _, attempt := range attempts {
		kept := s.keepIfNoneDropped(attempt)
		if kept {
			return
		}
	}
	s.once((*Search).greedyChain, j)
}

// keepIfNoneDropped makes an attempt, and keeps it if it is a gain that leaves fewer jobs unscheduled.
func (s *Search) keepIfNoneDropped(attempt func()) bool {
	before, unscheduled := s.Board.Value(), s.Board.Totals.Unscheduled
	s.newAttempt()
	attempt()
	valid := s.Board.Settle()
	if !valid || s.Board.Totals.Unscheduled >= unscheduled {
		s.Board.Undo(0)
		return false
	}
	return s.Board.KeepIfBetter(before)
}

// PullOnce pulls a job's leaders forward, if that is a gain.
func (s *Search) PullOnce(j model.JobID) { s.once((*Search).pull, j) }
