package shop

import "slices"

// annealer lowers any cost of a graph. Every task starts as early as the graph allows, but not
// before a time of its own, notBefore. If that is its baseline, it stays there unless it is pushed.
type annealer struct {
	*graph
	scale
	trial
	finals []int32
	state  []taskState
	// total is the sum of the tasks' prices, and end the last end, which is that of last.
	total, end int64
	last       int32
	// costly lists the tasks that cost more than they must.
	costly []int32
	path   []int32
	batch  batch
	// roundBest is the least cost of this round.
	roundBest int64
}

type taskState struct {
	price, notBefore int64
	// costlyAt is the task's index in costly, or none.
	costlyAt int32
}

func newAnnealer(s *search) *annealer {
	a := &annealer{graph: newGraph(s), scale: s.scale(), finals: s.finals(), state: make([]taskState, len(s.tasks))}
	if s.MakespanWeight == 0 {
		a.finals = a.finals[:min(1, len(a.finals))] // the last end costs nothing, so any end will do
	}
	a.dirty = make([]uint64, (len(s.tasks)+63)/64)
	return a
}

func (a *annealer) improve(plan []Choice, until float64) int64 {
	valid := a.begin(plan)
	if !valid {
		return Forever
	}
	a.roundBest = Forever
	if !a.hasDues {
		a.anneal(plan, until)
		return a.roundBest
	}
	a.anneal(plan, until-dynasearchShare*(until-a.share))
	a.begin(plan)
	a.dynasearch(until)
	a.keepIfBest(plan)
	return a.roundBest
}

// anneal cools until a share of the effort is spent, and overwrites plan with the best that it meets.
func (a *annealer) anneal(plan []Choice, until float64) {
	hot, cold := hotTemperature*a.coarse, coldTemperature*a.fine
	from, share, temperature := a.share, a.share, hot
	a.keepIfBest(plan)
	for kept := 0; !a.reached(until); {
		if share != a.share {
			share = a.share
			temperature = logInterpolate(hot, cold, (share-from)/(until-from))
		}
		accepted := a.step(temperature)
		if !accepted {
			continue
		}
		kept++
		if kept%(slackEvery+len(plan)/32) == 0 {
			a.useSlack()
		}
		a.keepIfBest(plan)
	}
}

// step makes one move, and reports whether it is kept.
func (a *annealer) step(temperature float64) bool {
	a.spend(90)
	changed := a.propose()
	if !changed {
		a.undo()
		return false
	}
	// Where machines are full, shorter work makes room that no single move shows.
	var work int64
	for _, was := range a.taken {
		work += a.nodes[was.task].length - a.tasks[was.task].options[was.option].length
	}
	tolerance := int64(a.rng.Tolerance(temperature) - workBias*float64(a.MakespanWeight)*float64(work))
	return a.judge(tolerance, tolerance+int64(a.coarse*(abortMargin+abortMarginPerTask*float64(len(a.costly)))))
}

// keepIfBest overwrites plan with the graph's, if that is the best of the round.
func (a *annealer) keepIfBest(plan []Choice) {
	if a.cost() < a.roundBest {
		a.roundBest = a.cost()
		a.save(plan)
		a.offer(plan, a.roundBest)
		a.spend(2 * len(plan))
	}
}

func (a *annealer) cost() int64 { return a.total + a.priceEnd(a.end) }

// allowedEnd is the last end that costs no more than the present one.
func (a *annealer) allowedEnd() int64 {
	if a.MakespanWeight == 0 {
		return Forever / 2
	}
	return max(a.end, a.LastFixedEnd)
}

func (a *annealer) begin(plan []Choice) bool {
	a.load(plan)
	a.total, a.costly = 0, a.costly[:0]
	for _, v := range a.order {
		t, n, state := &a.tasks[v], &a.nodes[v], &a.state[v]
		state.notBefore = a.wait(t, plan[v])
		n.start = a.earliest(v)
		if n.start >= Forever {
			return false
		}
		state.price, state.costlyAt = a.price(t, n.choice()), none
		a.total += state.price
		a.classify(v)
	}
	a.last, a.end = a.lastTask(a.finals)
	a.useSlack()
	return true
}

func (a *annealer) earliest(v int32) int64 {
	n := &a.nodes[v]
	return n.firstStart(max(a.linkReady(n), a.nodes[n.prev].free()+n.lead, a.state[v].notBefore))
}

// classify keeps costly up to date with a task's price.
func (a *annealer) classify(v int32) {
	state := &a.state[v]
	switch costly := state.price > a.bounds[v].price; {
	case costly && state.costlyAt == none:
		state.costlyAt = int32(len(a.costly))
		a.costly = append(a.costly, v)
	case !costly && state.costlyAt != none:
		moved := a.costly[len(a.costly)-1]
		a.costly[state.costlyAt], a.state[moved].costlyAt = moved, state.costlyAt
		a.costly, state.costlyAt = a.costly[:len(a.costly)-1], none
	}
}

// useSlack sets each task's latest start: the last that drives no task from its baseline and raises
// neither lateness nor the makespan. Tasks that are early, and need not be, go back towards their baselines.
// Moves take the latest starts only as advice, so they may grow stale between two calls.
func (a *annealer) useSlack() {
	end := a.allowedEnd()
	for _, v := range slices.Backward(a.order) {
		n, t := &a.nodes[v], &a.tasks[v]
		next := &a.nodes[n.next]
		latest := min(a.linkDue(n, end), next.latest-next.lead-n.span)
		if t.late > 0 {
			latest = min(latest, max(n.start, t.due-n.length))
		}
		n.latest = n.lastStart(latest)
		notBefore := a.wait(t, Choice{int(n.option), n.latest})
		if notBefore >= n.start {
			n.latest = notBefore
		}
		if notBefore > n.start {
			a.setNotBefore(v, notBefore)
		}
	}
	a.spend(10 * len(a.order))
	a.judge(0, Forever)
}
