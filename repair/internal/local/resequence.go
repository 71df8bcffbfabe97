package local

import (
	"math"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/reopt"
	"reslot/repair/internal/search"
)

// reorder repairs a schedule that pays for the order of its work. A small one is re-sequenced whole; in a
// large one, late jobs jump their queues, and then the work just after the disturbance is re-sequenced.
func (rep *Repair) reorder(whole *search.Effort) {
	// A job with no place matters more than any order.
	if len(rep.unplaced()) > 0 {
		rep.searchLocally(whole, 1)
	}
	if rep.board.Count <= wholeJobs {
		rep.searchLocally(whole.Share(shareBeforeOrder), 1)
		rep.proved = rep.resequence(whole, func(int64, model.ResourceID) *reopt.Subproblem { return reopt.Whole(rep.search) })
		return
	}
	patience := 1.0
	if rep.limits.explicit() {
		patience = math.Inf(1)
	}
	anyLate := rep.search.Ejection.Run(rep.Vacancies, patience, whole.Share(firstEjectionShare).Over)
	if anyLate && !whole.Over() {
		rep.redispatch()
		rep.search.Ejection.Run(rep.Vacancies, patience, whole.Share(ejectionShare).Over)
	}
	if anyLate || rep.board.Weights.Makespan > 0 {
		if !rep.limits.explicit() && rep.board.Weights.Makespan == 0 {
			whole = whole.UpTo(windowSteps)
		}
		rep.resequence(whole, func(first int64, r model.ResourceID) *reopt.Subproblem {
			sub, _ := reopt.Window(rep.search, max(first, rep.board.LockLine), reopt.BlockOf(rep.board, r), windowHolds)
			return sub
		})
	}
}

// resequence re-sequences a copy of the work from the first disturbance on, and reports whether no
// better order of that exists.
func (rep *Repair) resequence(whole *search.Effort, copyFrom func(int64, model.ResourceID) *reopt.Subproblem) (proved bool) {
	first, r := rep.firstDisturbance()
	if first == model.Forever || !rep.board.OrderMatters() || whole.Over() {
		return false
	}
	sub := copyFrom(first, r)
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
