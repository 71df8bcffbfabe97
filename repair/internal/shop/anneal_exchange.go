package shop

// exchange puts a task in the place of another, on any of its machines. The other takes the place
// that this leaves, or else the first gap that will have it.
func (a *annealer) exchange(v int32) bool {
	n := &a.nodes[v]
	option := a.rng.Below(len(a.tasks[v].options))
	other := a.rival(v, option)
	if other == none {
		return false
	}
	left, start := relocation{other, n.prev, a.optionOn(other, a.machine(v, int(n.option)))}, n.start
	a.take(v)
	taken := relocation{v, a.nodes[other].prev, option}
	if left.prev == other {
		left.prev = v
	}
	at := max(a.linkReady(n), a.nodes[other].start)
	a.take(other)
	ok := a.put(taken, a.wait(&a.tasks[v], Choice{option, at}))
	if !ok {
		return false
	}
	if left.option != none && a.rng.Chance(swapChance) {
		return a.put(left, a.wait(&a.tasks[other], Choice{left.option, start}))
	}
	a.remember(v)
	n.start, n.latest = at, at
	g, ok := a.findGap(other, none)
	if !ok {
		return false
	}
	return a.put(g.relocation, a.wait(&a.tasks[other], Choice{g.option, g.start}))
}

// rival picks a task that has an option's machine between the time that v is ready and its end.
func (a *annealer) rival(v int32, option int) int32 {
	n := &a.nodes[v]
	at := a.rng.Between(min(n.start, max(a.linkReady(n), n.open.First)), n.start+n.length) - 1
	other := a.nodes[a.lastFreeBy(a.machine(v, option), at)].next
	if other == v {
		other = n.prev
	}
	if !a.isTask(other) {
		return none
	}
	return other
}

// optionOn returns a task's option on a machine, or none.
func (a *annealer) optionOn(v, machine int32) int {
	for k := range a.tasks[v].options {
		if a.machine(v, k) == machine {
			return k
		}
	}
	return none
}
