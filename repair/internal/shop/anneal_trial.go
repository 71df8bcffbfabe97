package shop

import (
	"math/bits"
	"slices"
)

// trial is what a move has changed, so that it can be priced and undone.
type trial struct {
	// touched lists the tasks whose start the move itself may have changed.
	touched []int32
	// dirty has a bit for each rank whose start may have changed.
	dirty   []uint64
	taken   []relocation
	changed []change
}

// change is a task's timing as it was.
type change struct {
	task                    int32
	start, price, notBefore int64
}

func (a *annealer) remember(v int32) {
	a.changed = append(a.changed, change{v, a.nodes[v].start, a.state[v].price, a.state[v].notBefore})
}

func (a *annealer) setNotBefore(v int32, notBefore int64) {
	a.remember(v)
	a.state[v].notBefore = notBefore
	a.touched = append(a.touched, v)
}

// take lifts a task off its machine.
func (a *annealer) take(v int32) {
	n := &a.nodes[v]
	a.taken = append(a.taken, relocation{v, n.prev, int(n.option)})
	a.touched = append(a.touched, n.next)
	for _, link := range n.before {
		a.touched = append(a.touched, link.task)
	}
	a.unlink(v)
	a.spend(50)
}

// put sets down a task that was taken, and reports whether the graph is still free of cycles.
func (a *annealer) put(r relocation, notBefore int64) bool {
	a.setNotBefore(r.task, notBefore)
	if int(a.nodes[r.task].option) != r.option {
		a.setOption(r.task, r.option)
	}
	a.touched = append(a.touched, a.nodes[r.prev].next)
	return a.insert(r.task, r.prev)
}

// judge keeps the move in hand if it raises the cost by no more than tolerance, or else undoes it. It
// gives up once the tasks timed so far have lost limit.
func (a *annealer) judge(tolerance, limit int64) bool {
	rise, ok := a.propagate(limit)
	if !ok {
		a.undo()
		return false
	}
	last, end := a.lastTask(a.finals)
	a.spend(2 * len(a.finals))
	if rise+a.priceEnd(end)-a.priceEnd(a.end) > tolerance {
		a.undo()
		return false
	}
	a.total, a.last, a.end = a.total+rise, last, end
	for _, c := range a.changed {
		a.classify(c.task)
	}
	a.forget()
	return true
}

func (a *annealer) markDirty(v int32) {
	if rank := a.nodes[v].rank; rank != none {
		a.dirty[rank>>6] |= 1 << (rank & 63)
	}
}

// propagate recomputes the dirty starts, and returns the rise in the tasks' prices. It
// gives up when that passes limit, as the rest of the plan is unlikely to win it back.
func (a *annealer) propagate(limit int64) (rise int64, ok bool) {
	for _, v := range a.touched {
		a.markDirty(v)
	}
	for word := range a.dirty {
		for a.dirty[word] != 0 {
			v := a.order[word<<6+bits.TrailingZeros64(a.dirty[word])]
			a.dirty[word] &= a.dirty[word] - 1
			a.spend(20)
			start := a.earliest(v)
			if start >= Forever || rise > limit {
				clear(a.dirty)
				return 0, false
			}
			rise += a.retime(v, start)
		}
	}
	return rise, true
}

// retime sets a task's start, and returns the rise in its price.
func (a *annealer) retime(v int32, start int64) int64 {
	n, state := &a.nodes[v], &a.state[v]
	rise := a.price(&a.tasks[v], Choice{int(n.option), start}) - state.price
	if start == n.start && rise == 0 {
		return 0
	}
	a.remember(v)
	n.start, state.price = start, state.price+rise
	a.markDirty(n.next)
	for _, link := range n.before {
		a.markDirty(link.task)
	}
	return rise
}

func (a *annealer) undo() {
	for _, c := range slices.Backward(a.changed) {
		a.nodes[c.task].start, a.state[c.task].price, a.state[c.task].notBefore = c.start, c.price, c.notBefore
	}
	for _, r := range a.taken {
		a.unlink(r.task)
	}
	for _, r := range slices.Backward(a.taken) {
		if int(a.nodes[r.task].option) != r.option {
			a.setOption(r.task, r.option)
		}
		a.insert(r.task, r.prev)
	}
	a.forget()
}

func (a *annealer) forget() {
	a.touched, a.taken, a.changed = a.touched[:0], a.taken[:0], a.changed[:0]
}
