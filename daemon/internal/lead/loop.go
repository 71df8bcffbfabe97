// Package lead runs one schedule: a loop that owns its engine, takes events in batches, commits each plan
// through the ledger, and answers questions in between.
package lead

import (
	"context"
	"errors"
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
	// Patience stands in for how long a request waits for some daemon to take its schedule up.
	Patience time.Duration
}

// Loop leads one schedule. Serve is for one goroutine, and the other methods for any.
type Loop struct {
	env    *Env
	name   string
	log    *slog.Logger
	ledger *ledger.Ledger
	calls  chan func()
	nudges chan struct{}
	board  board

	// engine is nil while no schedule is loaded. It outlasts a session if the ledger turns out to hold the
	// state that mark names.
	engine  *repair.Engine
	mark    uint64
	manual  bool
	weights moveWeights
	// unusable says why a schedule that has revisions has no engine.
	unusable string

	tail        *wire.Tail // nil while a session opens
	search      *search
	nextExpiry  time.Time
	clockIsBack bool
}

// New returns the loop of the schedule whose file is at path.
func New(env *Env, name, path string) *Loop {
	l := &Loop{env: env, name: name, log: env.Log.With("schedule", name), calls: make(chan func()), nudges: make(chan struct{}, 1)}
	l.board.gone = make(chan struct{})
	l.ledger = ledger.New(ledger.Options{
		Name: name, Path: path, JS: env.JS, Log: l.log, Fault: env.Fault,
		Keep: ledger.Retention{Age: time.Duration(env.Config.KeepHistory), Revisions: env.Config.KeepRevisions, Events: env.Config.KeepEvents},
	})
	return l
}

// Serve is one session. It returns nil when the name has no schedule and no events left, and otherwise
// runs until an error, or until ctx ends and the commit in hand is delivered. After an error, call it again.
func (l *Loop) Serve(ctx context.Context) (err error) {
	defer func() { l.ledger.Close(err) }()
	if err := l.ledger.Open(ctx); err != nil {
		return err
	}
	if err := l.restore(); err != nil {
		return err
	}
	if err := l.follow(ctx); err != nil {
		return err
	}
	defer l.tail.Close()
	if l.board.recovered() {
		l.log.Info("serving again")
	}
	l.post(0)
	return l.run(ctx)
}

func (l *Loop) run(ctx context.Context) (err error) {
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	for err == nil && ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case first := <-l.tail.C:
			batch, broken := l.tail.Drain(first)
			if err = l.take(ctx, batch); err == nil { // or else the engine is ahead of what was committed
				l.post(0)
				err = broken
			}
		case call := <-l.calls:
			call()
			err = l.restore()
		case <-l.nudges:
			if l.engine != nil && !l.manual && l.search == nil {
				l.beginSearch(0)
			}
		case l.freeWorker() <- struct{}{}:
			err = l.handOut(ctx)
		case slice := <-l.searched():
			err = l.takeBack(ctx, slice)
		case <-ticker.C:
			if l.ledger.Head().Revision == 0 && l.tail.Pending == 0 && len(l.tail.C) == 0 {
				return l.ledger.Retire(ctx)
			}
			err = l.housekeep(ctx)
		}
	}
	return errors.Join(err, ctx.Err())
}

func (l *Loop) housekeep(ctx context.Context) error {
	if err := l.tail.Check(); err != nil {
		return err
	}
	if err := l.adopt(ctx); err != nil {
		return err
	}
	if err := l.expire(ctx); err != nil {
		return err
	}
	return l.ledger.Tend(ctx)
}

// Close frees what the loop holds, after its last session.
func (l *Loop) Close() {
	l.endSearch()
	close(l.board.gone)
	l.env.Metrics.End(l.name)
}

// Optimize asks for a re-optimisation, if the schedule is on a wall clock and none is under way.
func (l *Loop) Optimize() {
	select {
	case l.nudges <- struct{}{}:
	default:
	}
}

// commit makes a change durable and delivers it. Neither is given up when the daemon stops.
func (l *Loop) commit(ctx context.Context, change ledger.Change) error {
	ctx, began := context.WithoutCancel(ctx), time.Now()
	if err := l.ledger.Commit(ctx, change); err != nil {
		return err
	}
	if change.Update != nil {
		l.env.Metrics.Committed(change.Update, time.Since(began))
	}
	l.post(0) // whoever has heard of a revision finds it in the status
	if err := l.ledger.Deliver(ctx); err != nil {
		return err
	}
	if u := change.Update; u != nil && u.Revision > 0 {
		level := slog.LevelDebug
		if u.Cause == schedule.CauseLoad {
			level = slog.LevelInfo
		}
		l.log.Log(ctx, level, "published", "revision", u.Revision, "cause", u.Cause, "events", len(u.Events),
			"changes", len(u.Changes), "lost", u.Score.Lost, "took", time.Duration(u.TookMicros)*time.Microsecond)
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

// expire forgets old jobs. It looks at every job, so it runs seldom.
func (l *Loop) expire(ctx context.Context) error {
	keep, clock := time.Duration(l.env.Config.KeepJobs), l.clock()
	if l.engine == nil || l.manual || keep == 0 || clock.Before(l.nextExpiry) {
		return nil
	}
	l.nextExpiry = clock.Add(min(keep/10, time.Hour))
	var plan *repair.Plan
	if l.guard(func() { plan = l.engine.Expire(schedule.Date(clock.Add(-keep)), l.now()) }) != nil || plan == nil {
		return l.restore()
	}
	return l.commit(ctx, l.revision(plan))
}
