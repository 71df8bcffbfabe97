package shop

import "reslot/repair/internal/chance"

// propose makes a random move, and reports whether there is a changed graph to judge.
func (a *annealer) propose() bool {
	switch x := a.rng.Float() * (reassignWeight + advanceWeight + reinsertWeight + exchangeWeight); {
	case x <= reassignWeight:
		return a.reassign(a.criticalTask())
	case x <= reassignWeight+advanceWeight:
		return a.advance(a.criticalTask())
	case x <= reassignWeight+advanceWeight+reinsertWeight:
		return a.reinsert(a.criticalTask())
	default:
		return a.exchange(a.criticalTask())
	}
}

// criticalTask picks a task that is costly or last, or that delays such a one. The more it delays, the likelier.
func (a *annealer) criticalTask() int32 {
	v := a.last
	if len(a.costly) > 0 && (a.MakespanWeight == 0 || !a.rng.Chance(makespanFocus)) {
		v = a.costly[a.rng.Below(len(a.costly))]
	}
	a.path = a.path[:0]
	for ; v != none; v = a.cause(v) {
		a.path = append(a.path, v)
	}
	a.spend(12 * len(a.path))
	return chance.Pick(&a.rng, a.path)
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
