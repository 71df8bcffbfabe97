package shop

// linkReady is the first start that a node's links allow.
func (g *graph) linkReady(n *node) int64 {
	ready := -Forever
	for _, a := range n.after {
		earlier := &g.nodes[a.task]
		ready = max(ready, earlier.start+a.lag(earlier.length))
	}
	return ready
}

// linkDue is the last start at which a node lets those linked to it keep their latest starts, and
// itself ends by end.
func (g *graph) linkDue(n *node, end int64) int64 {
	due := end - n.length
	for _, a := range n.before {
		due = min(due, g.nodes[a.task].latest-a.lag(n.length))
	}
	return due
}

// cause returns the task that keeps v from starting sooner, or none. Of two, it picks by chance.
func (g *graph) cause(v int32) int32 {
	n := &g.nodes[v]
	cause, ready := n.prev, g.nodes[n.prev].free()+n.lead
	for _, a := range n.after {
		earlier := &g.nodes[a.task]
		if at := earlier.start + a.lag(earlier.length); at > ready || at == ready && a.task != n.prev && g.rng.OneIn(2) {
			cause, ready = a.task, at
		}
	}
	if ready < n.open.First || ready < n.start && n.firstStart(ready) != n.start {
		return none
	}
	return cause
}

// lastTask returns one of the tasks that end last, by chance, and that end.
func (g *graph) lastTask(among []int32) (last int32, end int64) {
	end, ties := -Forever, 0
	for _, v := range among {
		switch at := g.nodes[v].start + g.nodes[v].length; {
		case at > end:
			last, end, ties = v, at, 1
		case at == end:
			ties++
			if g.rng.OneIn(ties) {
				last = v
			}
		}
	}
	return last, end
}

// finals lists the tasks that no link forces to end before another.
func (m *model) finals() []int32 {
	var finals []int32
	for i := range m.tasks {
		final := true
		for _, a := range m.tasks[i].before {
			final = final && (a.fromStart || a.gap < 0)
		}
		if final {
			finals = append(finals, int32(i))
		}
	}
	return finals
}
