package shop

import "math"

// opening is a place for a task between two others.
type opening struct {
	relocation
	start int64
}

// reinsert takes out a chain of linked tasks near v, and puts each in the first gap that will have it.
func (a *annealer) reinsert(v int32) bool {
	for after := a.nodes[v].after; len(after) > 0 && a.rng.Chance(chainBack); after = a.nodes[v].after {
		v = after[a.rng.Below(len(after))].task
	}
	avoid := a.nodes[v].prev // or the first task would mostly go back to where it was
	a.take(v)
	for before := a.nodes[v].before; len(before) > 0 && a.rng.Chance(chainOn); before = a.nodes[v].before {
		v = before[a.rng.Below(len(before))].task
		a.take(v)
	}
	for _, was := range a.taken {
		g, ok := a.findGap(was.task, avoid)
		if ok {
			ok = a.put(g.relocation, a.wait(&a.tasks[g.task], Choice{g.option, g.start}))
		}
		if !ok {
			return false
		}
		// The next of the chain is fitted behind this start. All that it bears on are touched already.
		a.nodes[g.task].start, avoid = g.start, none
	}
	return true
}

// findGap returns the task's baseline if there is room, or else one of the options' first gaps.
func (a *annealer) findGap(v, avoid int32) (best opening, ok bool) {
	t, ready, least := &a.tasks[v], a.linkReady(&a.nodes[v]), math.Inf(1)
	for k := range t.options {
		g, ok := a.firstGap(v, k, ready, avoid)
		if !ok {
			continue
		}
		at := Choice{k, g.start}
		if t.canStay && at == t.baseline {
			return g, true
		}
		length := float64(t.options[k].length) * (1 + gapNoise*a.rng.Float())
		if score := float64(g.start-ready) + length + float64(a.price(t, at))/a.second; score < least {
			best, least = g, score
		}
	}
	return best, !math.IsInf(least, 1)
}

// firstGap finds the first place in an option, other than behind avoid, that pushes the next task
// no further than its latest start, or at random a little further.
func (a *annealer) firstGap(v int32, option int, ready int64, avoid int32) (opening, bool) {
	t := &a.tasks[v]
	o := &t.options[option]
	room := o.length + o.teardown
	if a.rng.Chance(squeezeChance) {
		room -= int64(a.rng.Float() * float64(o.length))
	}
	if option != int(a.nodes[v].option) {
		avoid = none
	}
	wanted := -Forever
	if t.canStay && option == t.baseline.Option && a.rng.Chance(baselineChance) {
		wanted = t.baseline.Start
	}
	for prev := a.machine(v, option); ; {
		a.spend(5)
		next := a.nodes[prev].next
		if last := a.nodes[next].latest - a.nodes[next].setup - room; last >= ready && prev != avoid {
			from := max(ready, a.nodes[prev].free()+a.between(o, prev, v)+o.setup)
			last -= a.between(o, v, next)
			if from <= wanted && wanted <= last {
				from = wanted
			}
			if start := firstStart(o.windows, from); start <= last {
				return opening{relocation{v, prev, option}, start}, start < Forever
			}
		}
		prev = next
		if !a.isTask(prev) {
			return opening{}, false
		}
	}
}
