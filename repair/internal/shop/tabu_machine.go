package shop

// considerMachines offers, for each other option of a critical task, its best place on that
// option's machine.
func (t *tabuSearch) considerMachines(v int32) {
	n := &t.nodes[v]
	for k := range t.tasks[v].options {
		o := &t.tasks[v].options[k]
		if k == int(n.option) || len(o.windows) == 0 {
			continue
		}
		t.spend(15)
		trial := node{length: o.length, before: n.before}
		due := t.linkDue(&trial, t.target)
		// Where machines are full, shorter work makes room that no single path shows.
		bias := int64(t.workBias * float64(o.length-n.length))
		if n.ready-due+bias > t.chosen.rating {
			continue
		}
		if prev, excess := t.bestPlace(v, k, due); prev != none {
			t.consider(candidate{relocation: relocation{v, prev, k}, excess: excess, rating: excess + bias})
		}
	}
}

// bestPlace looks only where a task neither passes one that is over before it is ready, nor
// precedes one that cannot wait for it: the best place lies there, and closes no cycle.
func (t *tabuSearch) bestPlace(v int32, option int, due int64) (best int32, least int64) {
	n, o := &t.nodes[v], &t.tasks[v].options[option]
	best, least = none, 4*Forever
	for prev := t.machine(v, option); ; {
		t.spend(4)
		following := t.nodes[prev].next
		if following == v {
			following = n.next
		}
		next := &t.nodes[following]
		needed := next.latest - next.setup - t.between(o, v, following) - o.length - o.teardown
		if !t.isTask(following) || next.free()+o.setup > n.ready {
			start := firstStart(o.windows, max(n.ready, t.nodes[prev].free()+t.between(o, prev, v)+o.setup))
			if excess := start - min(due, needed); excess < least && start < Forever {
				best, least = prev, excess
			}
			if needed >= due {
				return best, least
			}
		}
		prev = following
		if !t.isTask(prev) {
			return best, least
		}
	}
}
