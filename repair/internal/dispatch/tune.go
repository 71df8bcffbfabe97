package dispatch

import (
	"math"
	"slices"

	"reslot/repair/internal/chance"
)

// A Tuner looks for the rule that suits a problem, since none suits all. It changes one parameter at a
// time, and goes on in a direction while that pays; after that it changes several at random.
type Tuner struct {
	// Best is the best rule so far.
	Best Rule
	// Tried counts the rules.
	Tried int

	// pending are the changes yet to be tried, and last is the one being tried.
	pending    []change
	last       change
	parameters []parameter
	dispatcher *Dispatcher
	rng        *chance.Source
}

type change struct {
	parameter
	up bool
}

// A parameter moves by factors, or by steps, within limits.
type parameter struct {
	of          func(*Rule) *float64
	factor      float64
	step        float64
	least, most float64
}

func (p *parameter) move(rule *Rule, by float64) {
	x := p.of(rule)
	*x = max(p.least, min(p.most, *x*math.Pow(p.factor, by)+p.step*by))
}

// FirstRule returns the rule to use if there is no time to try another.
func (d *Dispatcher) FirstRule() Rule {
	rule := firstRule
	rule.Lookahead = max(leastFirstLookahead, min(lookahead.most, lookaheadShare*d.meanSlack()/d.meanHold))
	return rule
}

// NewTuner returns a tuner of the parameters that can make a difference to d.
func (d *Dispatcher) NewTuner(rng *chance.Source) *Tuner {
	linked := slices.ContainsFunc(d.tasks, func(t task) bool { return len(d.board.Jobs[t.job].Followers) > 0 })
	gaps := slices.ContainsFunc(d.queues, func(q queue) bool { return q.longestGap > 0 })
	wide := slices.ContainsFunc(d.queues, func(q queue) bool { return q.wide })
	t := &Tuner{Best: d.FirstRule(), dispatcher: d, rng: rng}
	for _, p := range []struct {
		parameter
		matters bool
	}{{serial, linked && d.board.Weights.Makespan > 0}, {lookahead, true}, {delay, gaps}, {reservation, wide}, {bottleneck, len(d.queues) > 1}, {patience, true}, {delay, !gaps}, {queueing, linked}, {chain, linked}, {serial, d.board.Weights.Makespan == 0}} {
		if p.matters {
			t.parameters = append(t.parameters, p.parameter)
		}
	}
	for _, p := range t.parameters {
		t.pending = append(t.pending, change{p, false}, change{p, true})
	}
	return t
}

// Next returns a rule to try.
func (t *Tuner) Next() Rule {
	rule := t.Best
	if t.Tried == 0 {
		return rule
	}
	for len(t.pending) > 0 {
		t.last, t.pending = t.pending[0], t.pending[1:]
		by := -1.0
		if t.last.up {
			by = 1
		}
		t.last.move(&rule, by)
		if rule != t.Best {
			return rule
		}
	}
	t.last = change{}
	for rule == t.Best || t.rng.OneIn(2) {
		p := chance.Pick(t.rng, t.parameters)
		p.move(&rule, 2*(t.rng.Float()-t.rng.Float()))
	}
	return rule
}

// Tell takes the last rule, and whether its plan is the best so far.
func (t *Tuner) Tell(rule Rule, best bool) {
	t.Tried++
	if t.Tried > 1 && !best {
		return
	}
	t.Best = rule
	if t.Tried == 1 {
		t.Best.scarcity = t.dispatcher.scarcity()
	}
	if t.last.of != nil {
		if !t.last.up && len(t.pending) > 0 && t.pending[0].up {
			t.pending = t.pending[1:] // that is where it came from
		}
		t.pending = slices.Insert(t.pending, 0, t.last)
	}
}
