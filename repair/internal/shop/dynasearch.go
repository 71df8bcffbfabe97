package shop

// A batch is a run of tasks that follow each other on one machine with no idle time. A new order
// within a stretch of it leaves the rest where it is, so changes to stretches that do not overlap add
// up, and dynamic programming finds the best set of them at once: dynasearch (Congram, Potts and van de Velde).
type batch struct {
	members []member
	// best[k] is the best set of changes among the first k members.
	best []reordering
}

// A member is a task, timed by the beginning of its hold.
type member struct {
	task        int32
	begin, hold int64
	// From first to last it keeps its window, and costs the tasks that it is linked to nothing.
	first, last int64
	// It pays late for each second after due, and move unless it is at baseline.
	due, late, baseline, move int64
	price                     int64
	// lateBefore sums late over the earlier members that are late.
	lateBefore int64
}

// A reordering changes the members from an index on. rise counts the reorderings before it too.
type reordering struct {
	from int
	kind reorderingKind
	rise int64
}

type reorderingKind uint8

const (
	unchanged reorderingKind = iota
	swapEnds
	firstToEnd
	lastToFront
)

// riseAt is what the member costs more if it begins at another time, or Forever if it cannot.
func (m *member) riseAt(begin int64) int64 {
	if begin < m.first || begin > m.last {
		return Forever
	}
	price := m.late * max(0, begin-m.due)
	if begin != m.baseline {
		price += m.move
	}
	return price - m.price
}

// dynasearch reorders each batch that has a late task, again and again, until none gains.
func (a *annealer) dynasearch(until float64) {
	for gained := true; gained && !a.reached(until); {
		gained = false
		a.useSlack()
		for machine := int32(len(a.tasks)); machine < a.nowhere(); machine++ {
			for v := a.nodes[machine].next; a.isTask(v) && !a.reached(until); {
				v = a.gather(v)
				kept := a.reorderBatch()
				gained = gained || kept
			}
		}
	}
}

// gather makes a batch of the tasks from v on, and returns the node after it.
func (a *annealer) gather(v int32) int32 {
	members, end := a.batch.members[:0], a.allowedEnd()
	var late int64
	for more := true; more; {
		n, t := &a.nodes[v], &a.tasks[v]
		w := windowAt(n.windows, n.start)
		m := member{task: v, begin: n.start - n.setup, hold: n.setup + n.span, due: t.due - n.length - n.setup, late: t.late, lateBefore: late}
		m.first, m.last = max(w.First, a.linkReady(n))-n.setup, max(n.start, min(w.Last, a.linkDue(n, end)))-n.setup
		if t.canStay && int(n.option) == t.baseline.Option {
			m.baseline, m.move = t.baseline.Start-n.setup, a.MoveWeight
		}
		m.price = m.riseAt(m.begin)
		if m.begin > m.due {
			late += m.late
		}
		members, v = append(members, m), n.next
		// A changeover would make the length of a stretch depend on its order.
		more = a.isTask(v) && a.nodes[v].start-a.nodes[v].setup == n.free() && a.optionOf(v).lanes == nil
	}
	a.spend(30 * len(members))
	if late == 0 {
		members = members[:0]
	}
	a.batch.members = members
	return v
}

// reorderBatch makes the best changes to the batch, and reports whether the plan is the better for them.
func (a *annealer) reorderBatch() bool {
	b := &a.batch
	a.spend(b.solve())
	before := a.cost()
	for end := len(b.members); end > 0; end = b.best[end].from {
		if r := b.best[end]; r.kind != unchanged {
			a.reorder(b.members[r.from:end], r.kind)
		}
	}
	return a.cost() < before
}

// reorder makes one change as a move, which is judged like any other: links between members can spoil it.
func (a *annealer) reorder(stretch []member, kind reorderingKind) {
	first, last := stretch[0].task, stretch[len(stretch)-1].task
	front, ok := a.nodes[first].prev, true
	for _, m := range stretch[1:] {
		if kind != lastToFront && a.state[m.task].notBefore > -Forever {
			a.setNotBefore(m.task, -Forever)
		}
	}
	if kind != lastToFront {
		a.take(first)
		ok = a.put(relocation{first, last, int(a.nodes[first].option)}, -Forever)
	}
	if kind != firstToEnd && ok {
		a.take(last)
		ok = a.put(relocation{last, front, int(a.nodes[last].option)}, -Forever)
	}
	if ok {
		a.judge(-1, Forever)
	} else {
		a.undo()
	}
}

// solve fills in best, and returns the ticks that it took.
func (b *batch) solve() (ticks int) {
	b.best = append(b.best[:0], reordering{})
	for j := range b.members {
		best, last := reordering{from: j, rise: b.best[j].rise}, &b.members[j]
		end := last.begin + last.hold
		for i := j - 1; i >= max(0, j-longestStretch); i-- {
			first := &b.members[i]
			delayed, advanced := first.riseAt(end-first.hold), last.riseAt(first.begin)
			consider := func(kind reorderingKind, ends int64, from, to int, shift int64) {
				rise := b.best[i].rise + ends
				// Lateness is convex, so the members that are late now bound what a shift does.
				if ends >= Forever/2 || rise+shift*(b.members[to].lateBefore-b.members[from].lateBefore) >= best.rise {
					return
				}
				ticks += 3 * (to - from)
				for k := from; k < to && rise < Forever/2; k++ {
					rise += b.members[k].riseAt(b.members[k].begin + shift)
				}
				if rise < best.rise {
					best = reordering{i, kind, rise}
				}
			}
			consider(swapEnds, delayed+advanced, i+1, j, last.hold-first.hold)
			consider(firstToEnd, delayed+last.riseAt(last.begin-first.hold), i+1, j, -first.hold)
			consider(lastToFront, advanced, i, j, last.hold)
			ticks += 15
		}
		b.best = append(b.best, best)
	}
	return ticks
}
