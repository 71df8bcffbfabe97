package shop

import "slices"

// considerBlock offers the N7 moves of a run of critical tasks on one machine: an inner task to
// either end, and either end to the inside. Only with changeovers can another order shorten the path.
func (t *tabuSearch) considerBlock(block []int32) {
	last := len(block) - 1
	if last > 2 && t.optionOf(block[0]).lanes != nil {
		t.considerInside(block[1:last])
	}
	for k := max(0, last-longestJump); k < last; k++ {
		t.considerForward(block[k:])
		if k > 0 && k < last-1 {
			t.considerBackward(block[k:])
		}
	}
	for k := 1; k <= min(last, longestJump); k++ {
		if k > 1 || last > 1 {
			t.considerBackward(block[:k+1])
		}
		if k > 1 && k < last {
			t.considerForward(block[:k+1])
		}
	}
}

// considerInside offers a sample of the moves that leave a block's ends alone.
func (t *tabuSearch) considerInside(inside []int32) {
	for first := range len(inside) - 1 {
		run := inside[first : first+2+t.rng.Below(min(len(inside)-first-1, longestJump))]
		t.considerForward(run)
		if len(run) > 2 {
			t.considerBackward(run)
		}
	}
}

// considerForward offers to put the first task of a run behind the last.
func (t *tabuSearch) considerForward(run []int32) {
	v, last := run[0], run[len(run)-1]
	for _, a := range t.nodes[v].before {
		if later := &t.nodes[a.task]; a.task == last || mayLead(later, &t.nodes[last]) {
			return
		}
	}
	t.segment = append(append(t.segment[:0], run[1:]...), v)
	excess := t.estimate(t.nodes[v].prev, t.nodes[last].next)
	move := relocation{v, last, int(t.nodes[v].option)}
	t.consider(candidate{relocation: move, passed: run[1:], forward: true, excess: excess, rating: excess})
}

// considerBackward offers to put the last task of a run before the first.
func (t *tabuSearch) considerBackward(run []int32) {
	v, first, passed := run[len(run)-1], run[0], run[:len(run)-1]
	for _, a := range t.nodes[v].after {
		if earlier := &t.nodes[a.task]; a.task == first || mayLead(&t.nodes[first], earlier) {
			return
		}
	}
	t.segment = append(append(t.segment[:0], v), passed...)
	prev := t.nodes[first].prev
	excess := t.estimate(prev, t.nodes[v].next)
	move := relocation{v, prev, int(t.nodes[v].option)}
	t.consider(candidate{relocation: move, passed: passed, excess: excess, rating: excess})
}

// mayLead reports whether the times leave room for a path from a to b. It only spares moves that
// would close a cycle: insert has the last word.
func mayLead(a, b *node) bool {
	return a.rank < b.rank && a.start+a.length <= b.start && a.latest+a.length <= b.latest
}

// estimate returns the excess of the longest path through the segment, were it to stand between
// two nodes, with all other times as they are.
func (t *tabuSearch) estimate(prev, next int32) int64 {
	t.spend(25 + 6*len(t.segment))
	o, heads := t.optionOf(t.segment[0]), t.heads[:0]
	free := t.nodes[prev].free()
	for _, v := range t.segment {
		n := &t.nodes[v]
		start := n.firstStart(max(n.ready, free+t.between(o, prev, v)+n.setup))
		heads, free, prev = append(heads, start), start+n.span, v
	}
	t.heads = heads
	excess, needed := -Forever, t.nodes[next].latest-t.nodes[next].setup
	for k, v := range slices.Backward(t.segment) {
		n := &t.nodes[v]
		latest := n.lastStart(min(n.due, needed-t.between(o, v, next)-n.span))
		excess, needed, next = max(excess, heads[k]-latest), latest-n.setup, v
	}
	return excess
}
