package search

import (
	"math"

	"reslot/repair/internal/basic"
)

// AnnealInRounds anneals in rounds of growing length, until it has gone without a gain for a time that
// grows with the damage still unrepaired. The rounds do not depend on the budget, so a larger one
// only carries the same search further.
func (s *Search) AnnealInRounds(e *Effort, patience float64) {
	length := firstRound * math.Sqrt(patience)
	for lastGain := s.Board.Steps; s.HasConflicts() && !e.Over(); length *= roundGrowth {
		allowed := patience * s.patience()
		if float64(s.Board.Steps-lastGain) >= allowed {
			return
		}
		s.movePenalty = s.nextMovePenalty() / patience
		gained := s.Anneal(e.within(int64(min(length, allowed))), repairCooling)
		s.stalled = !gained
		if gained {
			lastGain = s.Board.Steps
		}
	}
}

// nextMovePenalty is the move penalty for the next round.
func (s *Search) nextMovePenalty() float64 {
	if s.Board.Weights.OneLevel || s.Board.Weights.Move == 0 {
		return 0
	}
	return movePenaltyShare * s.Board.TypicalPriority()
}

// patience is the steps that the present damage is worth, reckoned in typical jobs lost.
func (s *Search) patience() float64 {
	typical := s.Board.TypicalPriority()
	damage := perConflictedJob * float64(len(s.conflicted)+basic.Btoi(s.longestMayMove()))
	for _, j := range s.Out {
		if s.notes[j].waiter {
			damage += perWaiter
		} else {
			damage += max(leastPerJob, min(mostPerJob, float64(s.Board.Jobs[j].Def.Priority)/typical))
		}
	}
	if s.Board.Count <= smallJobs {
		// A small schedule is tightly knit, and one job is a large part of it.
		damage++
	}
	return stepsPerJob * (damage + damage*damage)
}
