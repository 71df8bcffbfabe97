package local

import (
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/reopt"
	"reslot/repair/internal/search"
)

// searchBeforeResequencing finds places for the jobs that have none, or else makes the cheap gains,
// so that re-sequencing has a good schedule to beat.
func (rep *Repair) searchBeforeResequencing(whole *search.Effort) {
	if len(rep.unplaced()) == 0 {
		whole = whole.Share(shareBeforeOrder)
	}
	rep.searchLocally(whole, 1)
}

// resequenceNearby re-sequences the work from the first disturbance on.
func (rep *Repair) resequenceNearby(whole *search.Effort) {
	if !rep.board.OrderMatters() || whole.Over() {
		return
	}
	first, block := rep.firstDisturbance()
	if first == model.Forever {
		return
	}
	var cut *reopt.Subproblem
	if rep.board.Count <= reopt.WholeOrderedJobs {
		cut = reopt.Whole(rep.search)
	} else {
		cut, _ = reopt.Window(rep.search, max(first, rep.board.LockLine), reopt.BlockOf(rep.board, block), reopt.SliceHolds)
	}
	share := cut.ShareForOrder(len(rep.unplaced()) > 0)
	if share == 0 {
		return
	}
	e := whole.Share(share * max(leastShare, min(1, fewJobs/float64(cut.Members))))
	if !rep.limits.explicit() {
		e = e.UpTo(cut.StepsForOrder())
	}
	cut.Seed(rep.search.Rand.Uint64())
	cut.Board.Steps, e.Counter = rep.board.Steps, &cut.Board.Steps
	rep.proved = cut.Resequence(e) && rep.board.Count <= reopt.WholeOrderedJobs
	rep.board.Steps = cut.Board.Steps
	cut.Adopt(rep.search, board.Value.Less)
}

// firstDisturbance returns the earliest time that the turn changed, and the block of resources there.
func (rep *Repair) firstDisturbance() (first int64, block model.ResourceID) {
	first = model.Forever
	note := func(begin int64, r model.ResourceID) {
		if begin < first {
			first, block = begin, r
		}
	}
	for _, v := range rep.AllVacancies() {
		note(v.Begin, v.Resource)
	}
	for _, j := range rep.board.Touched {
		if jb := &rep.board.Jobs[j]; !jb.AtBaseline() && len(jb.At.Uses()) > 0 {
			note(jb.At.Begin, jb.At.Assignment.Uses[0].Resource)
		}
	}
	return first, block
}
