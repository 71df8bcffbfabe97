package shop

import "slices"

// tabuSearch shortens the makespan of a graph by moving the tasks of a critical path.
type tabuSearch struct {
	*graph
	finals []int32
	// target is the last end that latest starts are measured against: one less than the best so far.
	target int64
	// expiry holds, by hash, the iteration until which an order of two tasks, or a task's option,
	// may not come back.
	expiry    []int32
	iteration int32
	// workBias is how much a second of extra work counts against a change of option. What suits
	// depends on how full the machines are, so each round draws its own.
	workBias float64
	path     []int32
	segment  []int32
	heads    []int64
	// chosen is the best move that is allowed, and fallback a random one of the rest.
	chosen, fallback candidate
}

// relocation puts a task, in an option, behind another node.
type relocation struct {
	task, prev int32
	option     int
}

type candidate struct {
	relocation
	// passed lists the tasks that the move jumps over; forward tells in which direction.
	passed  []int32
	forward bool
	// excess estimates how far the longest path through the moved tasks will overrun the target.
	excess int64
	// rating ranks the moves, least first.
	rating int64
	ties   int
}

func newTabuSearch(s *search) *tabuSearch {
	return &tabuSearch{graph: newGraph(s), finals: s.finals(), expiry: make([]int32, 1<<tabuBits)}
}

func (t *tabuSearch) improve(plan []Choice, until float64) int64 {
	t.load(plan)
	t.updateStarts(0)
	last, end := t.lastTask(t.finals)
	if end >= Forever {
		return Forever
	}
	clear(t.expiry)
	t.iteration, t.target, t.workBias = 0, Forever, t.rng.Float()
	cost := Forever
	for {
		if end <= t.target {
			t.save(plan)
			cost = t.cost(plan)
			t.offer(plan, cost)
			t.spend(5 * len(plan))
			t.target = end - 1
			t.updateLatest(int32(len(t.order) - 1))
		}
		if t.reached(until) || end <= t.leastEnd {
			return cost
		}
		t.iteration++
		t.chooseMove(last)
		if t.chosen.ties+t.fallback.ties == 0 {
			return cost
		}
		t.makeMove()
		last, end = t.lastTask(t.finals)
		t.spend(60 + 2*len(t.finals))
	}
}

// nodeTicks is the work of timing one task, which is more once the graph outgrows the cache.
func (t *tabuSearch) nodeTicks() int { return 5 + min(len(t.nodes)/1000, 25) }

// updateStarts starts every task from a rank on as early as it can, and reports whether all can.
func (t *tabuSearch) updateStarts(from int32) bool {
	last := -Forever
	for _, v := range t.order[from:] {
		n := &t.nodes[v]
		n.ready = t.linkReady(n)
		n.start = n.firstStart(max(n.ready, t.nodes[n.prev].free()+n.lead))
		last = max(last, n.start)
	}
	t.spend(t.nodeTicks() * (len(t.order) - int(from)))
	return last < Forever
}

// updateLatest sets the latest start that meets the target, for every task up to a rank.
func (t *tabuSearch) updateLatest(to int32) {
	for _, v := range slices.Backward(t.order[:to+1]) {
		n := &t.nodes[v]
		next := &t.nodes[n.next]
		n.due = t.linkDue(n, t.target)
		n.latest = n.lastStart(min(n.due, next.latest-next.lead-n.span))
	}
	t.spend(t.nodeTicks() * int(to))
}

func (t *tabuSearch) chooseMove(last int32) {
	t.chosen, t.fallback = candidate{rating: 4 * Forever}, candidate{}
	t.path = t.path[:0]
	for v := last; v != none; v = t.cause(v) {
		t.path = append(t.path, v)
	}
	slices.Reverse(t.path)
	t.spend(12 * len(t.path))
	first := 0
	for k, v := range t.path {
		if k+1 == len(t.path) || t.nodes[v].next != t.path[k+1] {
			t.considerBlock(t.path[first : k+1])
			first = k + 1
		}
		if len(t.tasks[v].options) > 1 {
			t.considerMachines(v)
		}
	}
}

// consider keeps the best move that is not tabu or that promises a new best.
func (t *tabuSearch) consider(c candidate) {
	if c.rating > t.chosen.rating {
		return
	}
	if c.excess > 0 && t.isTabu(&c) {
		c.ties = t.fallback.ties + 1
		if t.rng.OneIn(c.ties) {
			t.fallback = c
		}
		t.fallback.ties = c.ties
		return
	}
	c.ties = 1
	if c.rating == t.chosen.rating {
		c.ties += t.chosen.ties
	}
	t.chosen.ties = c.ties
	if t.rng.OneIn(c.ties) {
		t.chosen = c
	}
}

// slot is the place in expiry of "a before b", or, for b below zero, of "a in option ^b".
func (t *tabuSearch) slot(a, b int32) *int32 {
	return &t.expiry[hash(uint64(a)<<32|uint64(uint32(b)), tabuBits)]
}

func (t *tabuSearch) pairSlot(v, other int32, vFirst bool) *int32 {
	if vFirst {
		return t.slot(v, other)
	}
	return t.slot(other, v)
}

func (t *tabuSearch) isTabu(c *candidate) bool {
	for _, other := range c.passed {
		if *t.pairSlot(c.task, other, !c.forward) > t.iteration {
			return true
		}
	}
	return len(c.passed) == 0 && *t.slot(c.task, ^int32(c.option)) > t.iteration
}

func (t *tabuSearch) makeMove() {
	c := &t.chosen
	if c.ties == 0 {
		c = &t.fallback
	}
	n := &t.nodes[c.task]
	back := relocation{c.task, n.prev, int(n.option)}
	done := t.relocate(c.relocation)
	if !done {
		t.relocate(back)
		back.option = c.option
	}
	// A move that was made may not be undone for a while, and one that failed may not be tried.
	expiry := t.iteration + int32(orderTenure+t.rng.Below(orderTenureSpread))
	for _, other := range c.passed {
		*t.pairSlot(c.task, other, c.forward == done) = expiry
	}
	if len(c.passed) == 0 {
		*t.slot(c.task, ^int32(back.option)) = t.iteration + int32(optionTenure+t.rng.Below(optionTenureSpread))
	}
}

// relocate makes a move and reports whether the graph still stands for a valid plan.
func (t *tabuSearch) relocate(r relocation) bool {
	n := &t.nodes[r.task]
	left, from, to := [2]int32{n.prev, n.next}, n.rank, n.rank
	t.unlink(r.task)
	t.setOption(r.task, r.option)
	ok := t.insert(r.task, r.prev)
	for _, v := range [...]int32{r.task, left[0], left[1]} {
		if rank := t.nodes[v].rank; rank != none {
			from, to = min(from, rank), max(to, rank)
		}
	}
	ok = t.updateStarts(from) && ok
	t.updateLatest(to)
	return ok
}
