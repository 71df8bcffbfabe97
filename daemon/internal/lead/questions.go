package lead

import (
	"cmp"
	"context"
	"errors"
	"time"

	"reslot/internal/wire"
	"reslot/repair"
	"reslot/schedule"
)

// ErrGone says that the loop stopped before it could answer. Look for the leader again.
var ErrGone = errors.New("this daemon no longer leads the schedule")

// call runs ask on the loop, between batches, if there is an engine.
func (l *Loop) call(ctx context.Context, ask func() error) error {
	done := make(chan error, 1)
	call := func() {
		err := l.noSchedule()
		if l.engine != nil {
			panicked := l.guard(func() { err = ask() })
			err = cmp.Or(panicked, err)
		}
		done <- err
	}
	for {
		select {
		case l.calls <- call:
			return <-done
		case <-l.shared.gone:
			return ErrGone
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(tick):
			if view := l.View(); (!view.Serving || view.Stalled) && view.Trouble != "" {
				return wire.Failf(wire.Unavailable, "%s", view.Trouble)
			}
		}
	}
}

// Snapshot returns the schedule, to be encoded off the loop.
func (l *Loop) Snapshot(ctx context.Context) (p *schedule.Problem, err error) {
	err = l.call(ctx, func() error {
		p = l.engine.Snapshot()
		p.Revision = l.ledger.Head().Revision
		return nil
	})
	return p, err
}

// Resources returns the schedule's resources.
func (l *Loop) Resources(ctx context.Context) (resources []schedule.Resource, err error) {
	err = l.call(ctx, func() error {
		resources = l.engine.Resources()
		return nil
	})
	return resources, err
}

// Explain says why a job is where it is.
func (l *Loop) Explain(ctx context.Context, job string) (explanation *schedule.Explanation, err error) {
	err = l.call(ctx, func() (err error) {
		if explanation, err = l.engine.Explain(job, l.now()); errors.Is(err, repair.ErrNoJob) {
			return wire.Failf(wire.NoJob, "%s", clip(err.Error(), errorBytes))
		}
		return err
	})
	return explanation, err
}

// WhatIf returns the update that the events would cause.
func (l *Loop) WhatIf(ctx context.Context, events [][]byte) (u *schedule.Update, err error) {
	err = l.call(ctx, func() error {
		u = &l.engine.WhatIf(repair.Batch{Events: events, Now: l.now(), Applied: l.ledger.Store().Applied}).Update
		u.Schedule, u.Revision = l.name, l.ledger.Head().Revision+1
		return nil
	})
	return u, err
}

// Free waits until the loop can take a question.
func (l *Loop) Free(ctx context.Context) error { return l.call(ctx, func() error { return nil }) }
