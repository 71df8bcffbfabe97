package local

import (
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/reopt"
	"reslot/repair/internal/search"
)

// reorder repairs a schedule that pays for the order of its work.
func (rep *Repair) reorder(whole *search.Effort) {
	// A job with no place matters more than any order.
	if len(rep.unplaced()) > 0 {
		rep.searchLocally(whole, 1)
	}
	if rep.board.Count <= wholeJobs {
		rep.reorderSmall(whole)
	} else {
		rep.reorderLarge(whole)
	}
}

// reorderSmall re-sequences all of the work.
func (rep *Repair) reorderSmall(whole *search.Effort) {
	if first, _ := rep.firstDisturbance(); first < model.Forever && rep.board.OrderMatters() && !whole.Over() {
		rep.proved = rep.resequence(reopt.Whole(rep.search), whole)
	}
}

// reorderLarge lets late jobs jump their queues, and then re-sequences the work just after the disturbance.
func (rep *Repair) reorderLarge(whole *search.Effort) {
	b := rep.board
	first, around := rep.firstDisturbance()
	if first == model.Forever {
		return
	}
	anyLate := false
	if rep.lateAndLarge() {
		anyLate = rep.search.Ejection.Run(rep.Vacancies, rep.limits.patience(), whole.Share(ejectionShare).Over)
	}
	if b.Weights.Makespan == 0 && !rep.limits.explicit() {
		whole = whole.UpTo(windowSteps)
	}
	if (anyLate || b.Weights.Makespan > 0) && b.OrderMatters() && !whole.Over() {
		sub, _ := reopt.Window(rep.search, max(first, b.LockLine), reopt.BlockOf(b, around), windowHolds)
		rep.resequence(sub, whole)
	}
}

// resequence re-sequences a copy of some of the work, and reports whether no better order of that exists.
func (rep *Repair) resequence(sub *reopt.Subproblem, whole *search.Effort) (proved bool) {
	share := sub.ShareForOrder(len(rep.unplaced()) > 0)
	if share == 0 {
		return false
	}
	e := whole.Share(share * min(1, fewJobs/float64(sub.Members)))
	if !rep.limits.explicit() {
		e = e.UpTo(sub.StepsForOrder())
	}
	sub.Seed(rep.search.Rand.Uint64())
	sub.Board.Steps, e.Counter = rep.board.Steps, &sub.Board.Steps
	proved = sub.Resequence(e)
	rep.board.Steps = sub.Board.Steps
	sub.Adopt(rep.search, board.Value.Less)
	return proved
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

// lateAndLarge reports whether the schedule pays for lateness, and is too large to re-sequence whole.
func (rep *Repair) lateAndLarge() bool {
	return rep.board.Count > wholeJobs && rep.board.Weights.Late > 0 && rep.board.Totals.Late != 0
}
