package shop

import "math"

// A pick is the best place seen so far for a task.
type pick struct {
	at Choice
	// rating is its price with noise, and passedOn the part of the price that others pay.
	rating, passedOn float64
}

// displacing estimates what it costs to take a task's place.
func (e *ejectionSearch) displacing(v int32) float64 {
	n := &e.notes[v]
	price := n.learned
	if n.placedIn == e.attempt {
		price += tabuPrice * e.coarse
	}
	if e.slots[v].home {
		price += float64(e.MoveWeight)
	}
	return price
}

// choose returns the place at which a task's own price and its conflicts are least. What it had to pass
// on is learned, so that chains come to avoid the tasks that are hard to place.
func (e *ejectionSearch) choose(v int32) (at Choice, ok bool) {
	t, n := &e.tasks[v], &e.notes[v]
	e.findTies(v)
	ready := e.bounds[v].start
	for _, tie := range e.earlier {
		ready = max(ready, tie.time)
	}
	e.pick = pick{rating: math.Inf(1)}
	if t.canStay {
		o := &t.options[t.baseline.Option]
		e.seek(o, t.baseline.Start-o.setup)
		e.weigh(v, t.baseline)
	}
	for i, first := 0, e.rng.Below(len(t.options)); i < min(len(t.options), mostOptions); i++ {
		option := (first + i) % len(t.options)
		e.sweep(v, option, ready)
		if t.hasBaseline && e.ShiftWeight > 0 && t.baseline.Start > ready {
			e.sweep(v, option, t.baseline.Start)
		}
	}
	n.learned += learningRate * (discount*e.pick.passedOn - n.learned)
	return e.pick.at, !math.IsInf(e.pick.rating, 1)
}

// sweep weighs an option's starts in order of time: when the task is ready, and whenever a hold is out
// of the way, until one is free. It begins a little sooner, since the leaders may give way too.
func (e *ejectionSearch) sweep(v int32, option int, ready int64) {
	o := &e.tasks[v].options[option]
	start := firstStart(o.windows, max(e.bounds[v].start, ready-int64(leadLengths*float64(o.length))))
	if start >= Forever {
		return
	}
	e.seek(o, start-o.setup)
	for last := e.ticks + mostSweepTicks; start < Forever && e.ticks < last; {
		hopeless := e.weigh(v, Choice{option, start})
		if hopeless {
			return
		}
		next := e.nextBegin + o.setup
		if start < ready {
			next = min(next, ready)
		} else if len(e.victims) == 0 {
			return
		}
		start = firstStart(o.windows, next)
	}
}

// weigh offers a place, and reports whether neither it nor any later one in its option can be the best.
func (e *ejectionSearch) weigh(v int32, at Choice) (hopeless bool) {
	t, n := &e.tasks[v], &e.notes[v]
	o := &t.options[at.Option]
	own := float64(e.price(t, at)) + float64(n.late)*float64(max(0, at.Start+o.length-n.due))
	overrun := float64(e.MakespanWeight) * float64(max(0, at.Start+o.length+e.bounds[v].rest-e.target))
	e.gatherFollowers(o, at.Start, e.pick.rating-own-overrun)
	if e.charged >= e.limit && (e.ShiftWeight == 0 || at.Start >= t.baseline.Start) {
		return true
	}
	e.gatherOthers(v, o, at.Start)
	if e.charged >= e.limit || e.ejections <= 0 && len(e.victims) > 0 {
		return false
	}
	if rating := own + overrun + e.charged + e.noise*e.rng.Float(); rating < e.pick.rating {
		e.pick = pick{at, rating, overrun + e.charged}
		e.picked = append(e.picked[:0], e.victims...)
	}
	return false
}
