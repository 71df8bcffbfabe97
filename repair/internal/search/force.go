package search

import (
	"reslot/repair/internal/model"
)

// PlaceGreedily gives each job the best place that is free, and settles the board.
func (s *Search) PlaceGreedily(jobs []model.JobID) {
	s.newAttempt()
	s.Order(jobs, s.ByDensity)
	s.refill(jobs)
	s.Board.Settle()
	s.Board.Keep()
}

// ForceIn gives an unscheduled job the place with the fewest conflicts, if that is a gain.
func (s *Search) ForceIn(j model.JobID) {
	// Best is a way in that costs no other job its place; failing that, a trade that pays.
	costsNobody := func(attempt func()) bool {
		before, unscheduled := s.Board.Value(), s.Board.Totals.Unscheduled
		s.newAttempt()
		if attempt(); s.Board.Settle() && s.Board.Totals.Unscheduled < unscheduled {
			return s.Board.KeepIfBetter(before)
		}
		s.Board.Undo(0)
		return false
	}
	if costsNobody(func() { s.greedyChain(j) }) || s.BehindLeaders(j) && costsNobody(func() { s.pull(j) }) {
		return
	}
	for _, how := range pushDirections {
		if costsNobody(func() { s.steadyPush(j, 0, how) }) {
			return
		}
	}
	s.once((*Search).greedyChain, j)
}

// PullOnce pulls a job's leaders forward, if that is a gain.
func (s *Search) PullOnce(j model.JobID) { s.once((*Search).pull, j) }
