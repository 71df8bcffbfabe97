package search

import (
	"context"
	"time"
)

// StepsPerMilli converts time to steps, for default efforts that are easier to think of as time.
const StepsPerMilli = 10_000

// Unlimited is a number of steps that is never reached.
const Unlimited = int64(1) << 60

// An Effort is a budget in steps, in time, or in both. Only steps shape a search that has them, so
// that a seed reproduces it; time then merely cuts it short.
type Effort struct {
	done    <-chan struct{}
	Counter *int64
	// first and steps are the counter's value at the outset, and what it may add.
	first, Steps int64
	began        time.Time
	time         time.Duration // 0 is no limit

	// outer, if set, may end this effort early without shaping it.
	outer *Effort

	nextLook  int64
	timeSpent float64
}

// NewEffort returns a budget of steps on the counter, and of time unless limit is 0.
func NewEffort(ctx context.Context, counter *int64, steps int64, limit time.Duration) *Effort {
	return &Effort{done: ctx.Done(), Counter: counter, first: *counter, Steps: steps, began: time.Now(), time: limit}
}

// Spent returns the share of the budget that is used. At 1 the search has to stop.
func (e *Effort) Spent() float64 {
	const stepsBetweenLooks = 500
	if *e.Counter >= e.nextLook {
		e.nextLook = *e.Counter + stepsBetweenLooks
		e.look()
	}
	if e.outer != nil && e.outer.Over() {
		return 1
	}
	if e.Steps == Unlimited || e.timeSpent >= 1 {
		return e.timeSpent
	}
	return float64(*e.Counter-e.first+1) / float64(e.Steps+1)
}

func (e *Effort) look() {
	select {
	case <-e.done:
		e.timeSpent = 1
	default:
		if e.time > 0 {
			e.timeSpent = float64(time.Since(e.began)) / float64(e.time)
		}
	}
}

// Over reports whether the search has to stop.
func (e *Effort) Over() bool { return e.Spent() >= 1 }

// Share returns an effort for a part of what is left.
func (e *Effort) Share(part float64) *Effort {
	if e.Steps != Unlimited {
		return e.UpTo(int64(part * float64(e.Steps-(*e.Counter-e.first))))
	}
	sub := e.UpTo(Unlimited)
	sub.time = max(1, time.Duration(part*float64(sub.time)))
	return sub
}

// within returns an effort of exactly the given steps, which ends early if e does.
func (e *Effort) within(steps int64) *Effort {
	return &Effort{Counter: e.Counter, first: *e.Counter, Steps: steps, outer: e, nextLook: Unlimited}
}

// UpTo returns an effort of the given steps, or of what is left if that is less.
func (e *Effort) UpTo(steps int64) *Effort {
	sub := &Effort{done: e.done, Counter: e.Counter, first: *e.Counter, Steps: steps, began: time.Now()}
	if e.Steps != Unlimited {
		sub.Steps = max(0, min(steps, e.Steps-(*e.Counter-e.first)))
	}
	if e.time > 0 {
		sub.time = max(1, e.time-sub.began.Sub(e.began))
	}
	return sub
}

// Allowance returns the step count at which to give up a pass over some jobs. One look at each is far
// less; it is there for long chains and large groups, where each look can visit all the others.
func (s *Search) Allowance(jobs int) int64 { return s.Board.Steps + allowance(jobs) }

func allowance(jobs int) int64 { return baseAllowance + allowancePerJob*int64(jobs) }

// TimedOut reports whether the deadline has passed, whatever steps are left.
func (e *Effort) TimedOut() bool { return e.Over() && e.timeSpent >= 1 }

// ClockShare reads the clock, and returns the share of the time that is used.
func (e *Effort) ClockShare() float64 {
	e.look()
	return e.timeSpent
}
