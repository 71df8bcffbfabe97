package local

import (
	"context"
	"sync"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/reopt"
	"reslot/repair/internal/search"
)

// reorder repairs a schedule that pays for the order of its work. A small one is re-sequenced whole; in a
// large one, late jobs jump their queues, and then the work just after the disturbance is re-sequenced.
func (rep *Repair) reorder(whole *search.Effort) {
	b := rep.board
	// A job with no place matters more than any order.
	if len(rep.unplaced()) > 0 {
		rep.searchLocally(whole, 1)
	}
	if b.Count <= wholeJobs {
		rep.searchLocally(whole.Share(shareBeforeOrder), 1)
	}
	first, around := rep.firstDisturbance()
	if first == model.Forever {
		return
	}
	if rep.lateAndLarge() {
		anyLate := rep.search.Ejection.Run(rep.Vacancies, rep.limits.patience(), whole.Share(ejectionShare).Over)
		if b.Weights.Makespan == 0 && !anyLate {
			return
		}
		if b.Weights.Makespan == 0 && !rep.limits.explicit() {
			whole = whole.UpTo(windowSteps)
		}
	}
	switch {
	case !b.OrderMatters() || whole.Over():
	case b.Count <= wholeJobs:
		copies := make([]*reopt.Subproblem, rep.limits.searches())
		for i := range copies {
			copies[i] = reopt.Whole(rep.search)
		}
		rep.proved = rep.resequence(whole, copies...)
	default:
		sub, _ := reopt.Window(rep.search, max(first, b.LockLine), reopt.BlockOf(b, around), windowHolds)
		rep.resequence(whole, sub)
	}
}

// resequence re-sequences copies of the same work side by side, and adopts the best. It reports whether no
// better order of that work exists. More than one copy needs an effort in time.
func (rep *Repair) resequence(whole *search.Effort, copies ...*reopt.Subproblem) (proved bool) {
	sub := copies[0]
	share := sub.ShareForOrder(len(rep.unplaced()) > 0)
	if share == 0 {
		return false
	}
	e := whole.Share(share * min(1, fewJobs/float64(sub.Members)))
	if !rep.limits.explicit() {
		e = e.UpTo(sub.StepsForOrder())
	}
	for _, c := range copies {
		c.Seed(rep.search.Rand.Uint64())
	}
	ctx, stop := context.WithCancel(context.Background())
	var others sync.WaitGroup
	for _, other := range copies[1:] {
		effort := search.NewEffort(ctx, &other.Board.Steps, search.Unlimited, e.Time())
		others.Go(func() { other.Resequence(effort) })
	}
	sub.Board.Steps, e.Counter = rep.board.Steps, &sub.Board.Steps
	proved = sub.Resequence(e)
	rep.board.Steps = sub.Board.Steps
	stop()
	others.Wait()
	for _, other := range copies[1:] {
		if other.Board.Value().Less(sub.Board.Value()) {
			sub = other
		}
	}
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
