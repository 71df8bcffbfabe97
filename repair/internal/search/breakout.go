package search

import (
	"reslot/repair/internal/basic"
	"reslot/repair/internal/model"
)

// raiseWeight adds to the weight of a seed that is out. Past a limit it starts again, so that one job
// that can never be placed does not come to outweigh all the others.
func (s *Search) raiseWeight(seed model.JobID) {
	n := s.note(seed)
	if !s.stalled || n.outAt == 0 || n.waiter {
		return
	}
	worth := s.Placer.Prices.Priority * float64(s.Board.Jobs[seed].Def.Priority)
	n.weight += weightPerTry * worth
	if n.weight > mostWeight*worth {
		n.weight = 0
	}
}

// weightLeftOut is how much more weight is unscheduled after the journal's changes than before.
func (s *Search) weightLeftOut() (more float64) {
	stamp := s.nextStamp()
	for i := range s.Board.Journal {
		change := &s.Board.Journal[i]
		if n := s.note(change.Job); n.weight > 0 && n.listed != stamp {
			n.listed = stamp
			more += n.weight * float64(basic.Btoi(change.Was.Placed())-basic.Btoi(s.Board.Jobs[change.Job].At.Placed()))
		}
	}
	return more
}
