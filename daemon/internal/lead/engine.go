package lead

import (
	"cmp"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	"reslot/repair"
	"reslot/schedule"
	"reslot/store"
)

const wayOut = `load it again with "reslot load" or "reslot restore"`

func (l *Loop) engineOptions() repair.Options {
	c := l.env.Config
	return repair.Options{Seed: c.Seed, Budget: time.Duration(c.Budget), Workers: c.Workers, Owned: true}
}

// restore makes the engine from the store, unless it has the state that the ledger holds.
func (l *Loop) restore() error {
	head := l.ledger.Head()
	if l.mark == head.Mark && head.Loaded == l.loaded && (l.engine != nil || l.unusable != "") {
		return nil
	}
	l.install(nil, nil)
	l.mark, l.loaded = head.Mark, head.Loaded
	if head.Revision == 0 {
		return nil
	}
	began := time.Now()
	p, _, err := l.ledger.Store().Read()
	if errors.Is(err, store.ErrCorrupt) {
		return err
	}
	var engine *repair.Engine
	if p != nil {
		panicked := l.catch(func() { engine, err = repair.Restore(p, l.engineOptions()) })
		err = cmp.Or(panicked, err)
	}
	switch {
	case err != nil:
		l.unusable = fmt.Sprintf("revision %d of %s cannot be read back (%v); %s", head.Revision, l.name, err, wayOut)
	case p == nil:
		l.unusable = fmt.Sprintf("neither this daemon's file nor NATS has revision %d of %s; start a daemon that has it, or %s", head.Revision, l.name, wayOut)
		if l.env.Config.NATS != "" {
			l.holdUntil = time.Now().Add(l.env.Wait())
		}
	default:
		l.install(engine, p)
		l.nextExpiry = time.Time{}
		l.log.Info("leading", "revision", head.Revision, "jobs", engine.Jobs(), "took", time.Since(began).Round(time.Millisecond))
		return nil
	}
	l.log.Error("the schedule is lost, and its events will be rejected unless a daemon that has it comes", "cause", l.unusable)
	return nil
}

// install puts the engine for a problem, or none, in the place of the last.
func (l *Loop) install(engine *repair.Engine, p *schedule.Problem) {
	l.endSearch()
	l.engine, l.loaded, l.unusable = engine, engine != nil, ""
	if engine != nil {
		l.manual, l.timezone, l.weights = p.Manual(), p.Timezone, moveWeightsOf(p.Weights)
		// What has only just been loaded is left as it was given, for a while.
		l.nextExpiry = l.env.Now().Add(min(time.Duration(l.env.Config.KeepJobs)/10, time.Minute))
		l.env.Metrics.Begin(l.name)
	}
}

// guard turns a panic in the engine into an error. The engine may be half changed then, so the next
// restore replaces it.
func (l *Loop) guard(use func()) error {
	err := l.catch(use)
	if err != nil {
		l.mark = 0
	}
	return err
}

// catch may be called from any goroutine.
func (l *Loop) catch(use func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			l.env.Metrics.Fault(l.name, "panic")
			l.log.Error("the engine panicked; please report this", "panic", cause, "stack", string(debug.Stack()))
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	use()
	return nil
}

// now returns the wall clock, or zero for a schedule on a manual one. If the clock has stepped back, the
// schedule's now stands still until it catches up.
func (l *Loop) now() schedule.Instant {
	if l.manual {
		return schedule.Instant{}
	}
	clock, last := l.env.Now().Unix(), l.engine.Now()
	if clock < last.Unix() && !l.clockIsBack {
		l.log.Warn("the wall clock is behind the schedule's now, which will wait for it", "now", last.String(), "seconds", last.Unix()-clock)
	}
	l.clockIsBack = clock < last.Unix()
	return last.At(max(clock, last.Unix()))
}
