package search

import (
	"reslot/repair/internal/model"
	"reslot/repair/internal/place"
)

// pull makes time for a job at the end of a chain: it lifts the job's leaders, and theirs, and places
// them all again as early as they fit. Whatever did not need to move is put back later.
func (s *Search) pull(seed model.JobID) {
	s.dependents = s.dependents[:0]
	s.evict(seed)
	for i := 0; i < len(s.lifted) && len(s.lifted) <= mostLeaders; i++ {
		for _, l := range s.Board.Jobs[s.lifted[i]].Leaders {
			if leader := &s.Board.Jobs[l.Job]; leader.At.Placed() && !s.Board.Immovable(leader) {
				s.evict(l.Job)
			}
		}
	}
	s.Placer.Policy = place.Policy{Tie: place.Earliest, EarliestEnd: true}
	s.admitAll(seed)
	s.Placer.Policy = place.Policy{}
	if s.Board.Jobs[seed].At.Placed() {
		s.finishAttempt()
	}
}

// BehindLeaders reports whether a job is out while it has leaders that could be earlier.
func (s *Search) BehindLeaders(j model.JobID) bool {
	jb := &s.Board.Jobs[j]
	if jb.At.Placed() || !s.Board.LeadersPlaced(jb) {
		return false
	}
	for _, l := range jb.Leaders {
		if !s.Board.Immovable(&s.Board.Jobs[l.Job]) {
			return true
		}
	}
	return false
}
