package lead

import (
	"context"
	"time"

	"reslot/daemon/internal/ledger"
	"reslot/internal/wire"
	"reslot/repair"
	"reslot/schedule"
)

// quietAfter is how long after its last commit a loop finishes its upkeep, and tells the journal that it is idle.
const quietAfter = time.Second

// Tick has the loop look at the clock. An idle loop has no timer of its own.
func (l *Loop) Tick() { signal(l.ticks) }

// HandTo names the run of the daemon that is to lead once this loop has been stopped.
func (l *Loop) HandTo(run string) {
	l.shared.mu.Lock()
	defer l.shared.mu.Unlock()
	l.shared.successor = run
}

// housekeep does what is due by the clock, and reports whether the loop is idle.
func (l *Loop) housekeep(ctx context.Context) (idle bool, err error) {
	for _, chore := range []func(context.Context) error{l.adopt, l.advanceClock, l.expire} {
		if err := chore(ctx); err != nil {
			return false, err
		}
	}
	quiet := time.Since(l.committed) > quietAfter && l.search == nil && l.inbox.empty()
	running, err := l.ledger.Tend(ctx, quiet)
	if err != nil || running || !quiet || l.inbox.missing(l.cursor()) {
		return false, err
	}
	was, is := l.ledger.Idle(), l.idle()
	if was != nil && was.Optimized == is.Optimized && (was.Wake == 0 || was.Wake > l.env.Now().Unix() || was.Wake == is.Wake) {
		return true, nil
	}
	return true, l.ledger.Commit(context.WithoutCancel(ctx), ledger.Change{Idle: is})
}

func (l *Loop) cursor() wire.Cursor { return wire.Cursor(l.ledger.Head().Cursor) }

// idle returns what any daemon needs to know to leave the schedule closed.
func (l *Loop) idle() *ledger.Idle {
	idle := &ledger.Idle{Optimized: l.optimized}
	if l.engine == nil {
		return idle
	}
	idle.Jobs, idle.Clock, idle.Timezone = l.engine.Jobs(), l.clockKind(), l.timezone
	wakeBy := func(at int64) {
		if idle.Wake == 0 || at < idle.Wake {
			idle.Wake = at
		}
	}
	if next := l.engine.NextTick(); !l.manual && !next.IsZero() {
		wakeBy(max(next.Unix(), 1))
	}
	afterTenth := func(of time.Duration) int64 { return l.env.Now().Add(max(of/10, time.Minute)).Unix() }
	if keep := time.Duration(l.env.Config.KeepHistory); keep > 0 {
		wakeBy(afterTenth(keep))
	}
	if keep := time.Duration(l.env.Config.KeepJobs); keep > 0 && !l.manual {
		wakeBy(afterTenth(keep))
	}
	return idle
}

// release tells the journal that this daemon no longer leads. If that fails, its lease will.
func (l *Loop) release(ctx context.Context) {
	l.shared.mu.Lock()
	change := ledger.Change{HandOver: new(l.shared.successor)}
	l.shared.mu.Unlock()
	if l.ledger.Head().Revision > 0 {
		change.Idle = l.idle()
	}
	if err := l.ledger.Commit(context.WithoutCancel(ctx), change); err != nil {
		l.log.Debug("cannot record the end of the lead", "error", err)
	}
}

// advanceClock publishes what the passing of time has done: missed and overdue jobs, and outages that outlast
// what was expected. It lets events go first, for one may be the very report that is due.
func (l *Loop) advanceClock(ctx context.Context) error {
	if l.engine == nil || l.manual || !l.inbox.empty() {
		return nil
	}
	if next := l.engine.NextTick(); next.IsZero() || l.env.Now().Unix() < next.Unix() {
		return nil
	}
	l.optimized = false
	return l.revise(ctx, func() *repair.Plan { return l.engine.Tick(l.now()) })
}

// revise publishes the plan that work returns, if any.
func (l *Loop) revise(ctx context.Context, work func() *repair.Plan) error {
	var plan *repair.Plan
	panicked := l.guard(func() { plan = work() })
	if panicked != nil || plan == nil {
		return l.restore()
	}
	return l.commit(ctx, l.revision(plan))
}

// expire forgets old jobs. It looks at every job, so it runs seldom.
func (l *Loop) expire(ctx context.Context) error {
	keep, clock := time.Duration(l.env.Config.KeepJobs), l.env.Now()
	if l.engine == nil || l.manual || keep == 0 || clock.Before(l.nextExpiry) {
		return nil
	}
	l.nextExpiry = clock.Add(min(keep/10, time.Hour))
	return l.revise(ctx, func() *repair.Plan { return l.engine.Expire(schedule.Date(clock.Add(-keep)), l.now()) })
}
