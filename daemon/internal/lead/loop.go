// Package lead runs one schedule: a loop that owns its engine, takes events in batches, commits each plan
// through the ledger, and answers questions in between.
package lead

import (
	"cmp"
	"context"
	"log/slog"
	"sync/atomic"
	"time"

	"reslot/configs"
	"reslot/daemon/internal/ledger"
	"reslot/daemon/internal/metrics"
	"reslot/internal/wire"
	"reslot/repair"
	"reslot/schedule"
	"reslot/store"
)

const tick = 200 * time.Millisecond

// Env is what the loops of a daemon share.
type Env struct {
	Config  configs.Config
	JS      wire.Broker
	Log     *slog.Logger
	Metrics *metrics.Metrics
	Workers Workers
	// Verifying has a value for each loop that is verifying its schedule, and room for MostVerifying.
	Verifying chan struct{}
	// Lease is how long a lease lasts, as the bucket has it.
	Lease time.Duration
	// Trouble, while set, is what keeps every schedule from being served.
	Trouble atomic.Pointer[string]
	Hooks
}

// Hooks are where tests put their faults. Each may be left out.
type Hooks struct {
	// Clock stands in for the wall clock.
	Clock func() time.Time
	// Fault is the ledger's.
	Fault func(ledger.Step) error
	// Applying is called as a part of the engine's work on a batch.
	Applying func(events [][]byte)
	// Patience stands in for what Wait returns.
	Patience time.Duration
	// Resident stands in for how many idle schedules stay open. The others are then closed at once.
	Resident int
}

// Now returns the wall clock.
func (e *Env) Now() time.Time {
	if e.Clock != nil {
		return e.Clock()
	}
	return time.Now()
}

// sent returns when the stream took a message. A test's clock stands in for the stream's too.
func (e *Env) sent(m wire.Message) time.Time {
	if e.Clock != nil {
		return e.Clock()
	}
	return time.Unix(0, m.Cursor.Time)
}

// Wait returns how long a request or an event waits for some daemon to take its schedule up.
func (e *Env) Wait() time.Duration { return cmp.Or(e.Patience, 15*time.Second+e.Lease) }

// Options are what one loop needs.
type Options struct {
	Name, Path string
	// Run and Held are the ledger's.
	Run  string
	Held func(ctx context.Context, run string) (bool, error)
	// Size is that of the schedule's checkpoint, as far as it is known.
	Size int
	// Stalls is how often the schedule has stalled here before. Each time doubles what a step may take, so that
	// one that is only slow comes to an end.
	Stalls int
}

// Loop leads one schedule. Serve is for one goroutine, and the other methods for any.
type Loop struct {
	env     *Env
	options Options
	name    string
	log     *slog.Logger
	ledger  *ledger.Ledger
	inbox   inbox
	shared  shared
	calls   chan func()
	// These ask for a re-optimisation, and a look at the clock.
	optimizations, ticks chan struct{}
	doubts               atomic.Int64 // calls of Verify that have yet to be met

	// engine is nil while no schedule is loaded. It outlasts a session if the ledger turns out to hold the
	// state that mark names.
	engine   *repair.Engine
	mark     uint64
	loaded   bool // whether the ledger held that state, and not only its mark
	manual   bool
	timezone string
	weights  moveWeights
	// unusable says why a schedule that has revisions has no engine. Its events wait until holdUntil, in
	// case a daemon that has a copy comes.
	unusable  string
	holdUntil time.Time

	search      *search
	optimized   bool // since the last event
	committed   time.Time
	nextExpiry  time.Time
	clockIsBack bool
}

// New returns a loop that is not yet serving.
func New(env *Env, options Options) *Loop {
	l := &Loop{
		env: env, options: options, name: options.Name, log: env.Log.With("schedule", options.Name), calls: make(chan func()),
		inbox:         inbox{js: env.JS, name: options.Name, ready: make(chan struct{}, 1)},
		shared:        shared{gone: make(chan struct{}), view: View{Used: time.Now()}},
		optimizations: make(chan struct{}, 1), ticks: make(chan struct{}, 1),
	}
	l.ledger = ledger.New(ledger.Options{
		Name: l.name, Path: options.Path, JS: env.JS, Log: l.log, Run: options.Run, Held: options.Held, Fault: env.Fault,
		Keep: ledger.Retention{Age: time.Duration(env.Config.KeepHistory), Revisions: env.Config.KeepRevisions, Events: env.Config.KeepEvents},
	})
	return l
}

// Serve is one session. It returns nil when the name has no schedule and no events left, and otherwise
// runs until an error, or until ctx ends and the commit in hand is delivered. After an error, call it again.
func (l *Loop) Serve(ctx context.Context) (err error) {
	defer l.endStep()
	defer func() { l.ledger.Close(err) }()
	l.beginStep(max(l.options.Size, l.ledger.Size()))
	if err := l.ledger.Open(ctx); err != nil {
		return err
	}
	if err := l.restore(); err != nil {
		return err
	}
	l.inbox.reset()
	defer l.inbox.close()
	idle := l.ledger.Idle()
	l.optimized = idle != nil && idle.Optimized
	if failure := l.shared.clearFailure(); failure != "" {
		l.log.Info("serving again")
	}
	l.show(nil)
	return l.run(ctx)
}

// run takes one step after another.
func (l *Loop) run(ctx context.Context) (err error) {
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	for idle, retired := false, false; err == nil && !retired; {
		l.endStep()
		step, used := l.await(ctx, ticker.C)
		l.beginStep(l.ledger.Size())
		wasIdle := idle
		switch {
		case ctx.Err() != nil && step == nil:
			l.release(ctx)
			return ctx.Err()
		case step != nil:
			idle, err = false, step()
		case l.ledger.Head().Revision > 0:
			idle, err = l.housekeep(ctx)
		case l.inbox.empty() && !l.inbox.missing(l.cursor()):
			retired, err = true, l.ledger.Retire(ctx)
		}
		if idle && !wasIdle {
			ticker.Stop()
		} else if wasIdle && !idle {
			ticker.Reset(tick)
		}
		l.shared.edit(func(view *View) {
			view.Idle = idle
			if used {
				view.Used = time.Now()
			}
		})
	}
	return err
}

// await returns the next step, which is nil for a tick or the end of ctx, and whether a user asked for it.
func (l *Loop) await(ctx context.Context, ticks <-chan time.Time) (step func() error, used bool) {
	if ctx.Err() != nil {
		return nil, false
	}
	messages := l.inbox.ready
	if l.unusable != "" && time.Now().Before(l.holdUntil) {
		messages = nil
	}
	select {
	case <-messages:
		return func() error { return l.takeNext(ctx) }, true
	case call := <-l.calls:
		return func() error { call(); return l.restore() }, true
	case l.turnToVerify() <- struct{}{}:
		return func() error { return l.verify(ctx) }, false
	case <-l.optimizations:
		if l.engine != nil && !l.manual && l.search == nil {
			return func() error { l.beginSearch(0); return nil }, false
		}
	case l.freeWorker() <- struct{}{}:
		return func() error { return l.dispatch(ctx) }, false
	case slice := <-l.searched():
		return func() error { return l.collect(ctx, slice) }, false
	case <-ticks:
	case <-l.ticks:
	case <-ctx.Done():
	}
	return nil, false
}

func (l *Loop) takeNext(ctx context.Context) error {
	batch, broken := l.inbox.next(ctx, l.cursor())
	if err := l.take(ctx, batch); err != nil {
		return err
	}
	l.show(nil) // only now: after an error, the engine is ahead of what was committed
	_, err := l.ledger.Tend(ctx, false)
	return cmp.Or(broken, err)
}

// Close frees what the loop holds, after its last session. It returns the head of the schedule's file, and the
// last journal entry that the loop saw.
func (l *Loop) Close() (store.Head, ledger.Entry) {
	l.endSearch()
	close(l.shared.gone)
	l.env.Metrics.End(l.name)
	return l.ledger.Left()
}

// Optimize asks for a re-optimisation, if the schedule is on a wall clock and none is under way.
func (l *Loop) Optimize() { signal(l.optimizations) }

// commit makes a change durable and delivers it. Neither is given up when the daemon stops.
func (l *Loop) commit(ctx context.Context, change ledger.Change) error {
	ctx, began := context.WithoutCancel(ctx), time.Now()
	// Only an outline is kept, so that a load's changes can be freed as soon as they are encoded.
	var u *schedule.Update
	var changes int
	if change.Update != nil {
		u, changes = new(*change.Update), len(change.Update.Changes)
		u.Changes = nil
	}
	if err := l.ledger.Commit(ctx, change); err != nil {
		return err
	}
	if u != nil {
		l.env.Metrics.Committed(u, time.Since(began))
	}
	l.committed = time.Now()
	l.show(nil) // whoever has heard of a revision finds it in the status
	if err := l.ledger.Deliver(ctx); err != nil {
		return err
	}
	if u != nil && u.Revision > 0 {
		level := slog.LevelDebug
		if u.Cause == schedule.CauseLoad {
			level = slog.LevelInfo
		}
		l.log.Log(ctx, level, "published", "revision", u.Revision, "cause", u.Cause, "events", len(u.Events),
			"changes", changes, "lost", u.Score.Lost, "took", time.Duration(u.TookMicros)*time.Microsecond)
	}
	return nil
}

// revision returns the change that publishes a plan of the engine's.
func (l *Loop) revision(plan *repair.Plan) ledger.Change {
	u := &plan.Update
	u.Schedule, u.Revision = l.name, l.ledger.Head().Revision+1
	l.mark = ledger.NewMark()
	change := ledger.Change{Mark: l.mark, Delta: plan.Delta, Update: u}
	for _, answer := range u.Events {
		if answer.Status == schedule.Applied && answer.ID != "" {
			change.Applied = append(change.Applied, store.AppliedID{ID: answer.ID, Time: time.Now().Unix()})
		}
	}
	return change
}
