package shop

import "reslot/repair/internal/chance"

// propose makes a random move, and reports whether there is a changed graph to judge.
func (a *annealer) propose() bool {
	total := reassignWeight + advanceWeight + reinsertWeight + exchangeWeight
	if a.hasBaselines {
		total += revertWeight + releaseWeight
	}
	switch x := a.rng.Float() * total; {
	case x <= reassignWeight:
		return a.reassign(a.criticalTask())
	case x <= reassignWeight+advanceWeight:
		return a.advance(a.criticalTask())
	case x <= reassignWeight+advanceWeight+reinsertWeight:
		return a.reinsert(a.criticalTask())
	case x <= reassignWeight+advanceWeight+reinsertWeight+exchangeWeight:
		return a.exchange(a.criticalTask())
	case x <= total-releaseWeight:
		return a.revert()
	default:
		return a.release()
	}
}

// trace picks a costly task, or the last, and returns it and the tasks that in turn delay it.
func (a *annealer) trace() []int32 {
	v := a.last
	if len(a.costly) > 0 && (a.MakespanWeight == 0 || !a.rng.Chance(makespanFocus)) {
		v = a.costly[a.rng.Below(len(a.costly))]
	}
	a.path = a.path[:0]
	for ; v != none; v = a.cause(v) {
		a.path = append(a.path, v)
	}
	a.spend(12 * len(a.path))
	return a.path
}

// criticalTask picks a task that is costly or delays one that is. The more it delays, the likelier.
func (a *annealer) criticalTask() int32 {
	path := a.trace()
	return path[a.rng.Below(len(path))]
}

// advance puts a task that waits for its machine before one or more of those that it waits for.
func (a *annealer) advance(v int32) bool {
	n := &a.nodes[v]
	prev := n.prev
	if !a.isTask(prev) || a.nodes[prev].free()+n.lead <= a.linkReady(n) {
		return false
	}
	for prev = a.nodes[prev].prev; a.isTask(prev) && a.rng.Chance(advanceFurther); {
		prev = a.nodes[prev].prev
	}
	notBefore := a.state[v].notBefore
	if a.rng.OneIn(2) {
		notBefore = -Forever
	}
	a.take(v)
	return a.put(relocation{v, prev, int(n.option)}, notBefore)
}

// release lets the task at the root of a delay start before its baseline.
func (a *annealer) release() bool {
	path := a.trace()
	v := path[len(path)-1]
	if a.nodes[v].start != a.state[v].notBefore {
		return false
	}
	a.setNotBefore(v, -Forever)
	return true
}

// revert puts a costly task before all that stand in the way of its baseline.
func (a *annealer) revert() bool {
	if len(a.costly) == 0 {
		return false
	}
	v := a.costly[a.rng.Below(len(a.costly))]
	for a.tasks[v].canStay && a.linkReady(&a.nodes[v]) > a.tasks[v].baseline.Start {
		v = chance.Pick(&a.rng, a.nodes[v].after).task // one that it follows has to go back first
	}
	t := &a.tasks[v]
	if !t.canStay {
		return false
	}
	behind := a.nodes[v].prev
	a.take(v)
	prev := a.lastFreeBy(a.machine(v, t.baseline.Option), t.baseline.Start-t.options[t.baseline.Option].setup)
	if prev == behind && a.state[v].notBefore == t.baseline.Start && int(a.nodes[v].option) == t.baseline.Option {
		return false
	}
	return a.put(relocation{v, prev, t.baseline.Option}, t.baseline.Start)
}

// reassign puts a task in any option, at about its present time, whatever that pushes aside. It
// reaches the plans that the other moves, which all look for a gain, pass by.
func (a *annealer) reassign(v int32) bool {
	at := Choice{a.rng.Below(len(a.tasks[v].options)), a.nodes[v].start}
	a.take(v)
	prev := a.lastFreeBy(a.machine(v, at.Option), at.Start)
	for a.isTask(a.nodes[prev].next) && a.rng.OneIn(2) {
		prev = a.nodes[prev].next
	}
	return a.put(relocation{v, prev, at.Option}, a.wait(&a.tasks[v], at))
}

// lastFreeBy returns the last task on a machine that has left it by a time, or else the machine.
func (a *annealer) lastFreeBy(machine int32, at int64) int32 {
	last := machine
	for v := a.nodes[last].next; a.isTask(v) && a.nodes[v].free() <= at; v = a.nodes[v].next {
		last = v
		a.spend(3)
	}
	return last
}
