package ledger

import (
	"context"
	"errors"
	"fmt"
	"time"

	"reslot/store"
)

const (
	// A checkpoint is made when the journal outweighs the last one, so that their cost for each event does not
	// grow with the schedule. Less than busyWeight is not worth one; but thousands of quiet schedules share
	// the journal, so each leaves no more than quietWeight.
	busyWeight  = 1 << 20
	quietWeight = 32 << 10
	// mostUntrimmed keeps a schedule's answered events well within its share of the event stream.
	mostUntrimmed = 4096
	retryAfter    = 5 * time.Second
)

// upkeep is the work that keeps a ledger from growing. One chore runs at a time, off the loop.
type upkeep struct {
	cancel context.CancelFunc
	done   chan chore // nil if none is running

	weightFloor int
	fresh       int    // events, and revisions that had none, since the last trim
	trimmedBase uint64 // the base's sequence at the last trim
	trimmed     time.Time
	restUntil   time.Time
}

// chore is what came of one.
type chore struct {
	checkpoint *Base
	err        error
}

func (u *upkeep) start(ctx context.Context, work func(context.Context) chore) {
	ctx, u.cancel = context.WithCancel(ctx)
	done := make(chan chore, 1)
	u.done = done
	go func() { done <- work(ctx) }()
}

func (u *upkeep) stop() {
	if u.done != nil {
		u.cancel()
		<-u.done
		u.done = nil
	}
}

// Tend takes in the last chore, and starts one that is due. It reports whether one is running. Call it
// often while there are events, and then as quiet until none is.
func (l *Ledger) Tend(ctx context.Context, quiet bool) (running bool, err error) {
	u := &l.upkeep
	if u.done != nil {
		select {
		case result := <-u.done:
			u.cancel()
			u.done = nil
			err = l.takeIn(ctx, result)
		default:
		}
	}
	if err == nil && u.done == nil && l.Head().Revision > 0 && time.Now().After(u.restUntil) {
		err = l.startChore(ctx, quiet)
	}
	return u.done != nil, err
}

func (l *Ledger) startChore(ctx context.Context, quiet bool) error {
	u, now := &l.upkeep, time.Now()
	head, b, last, s := l.Head(), l.journal.base, l.journal.last, l.store
	floor, untrimmed := u.weightFloor, min(l.Keep.Revisions/10, l.Keep.Events/10, mostUntrimmed, u.weightFloor/256)
	if quiet {
		floor, untrimmed = min(floor, quietWeight), 0
	}
	expiring := l.Keep.binds(head, now)
	switch {
	case b.Sequence != u.trimmedBase || u.fresh > untrimmed || expiring && now.Sub(u.trimmed) > l.Keep.interval():
		u.fresh, u.trimmedBase, u.trimmed = 0, b.Sequence, now
		if head.Serial > 1 {
			if err := s.Trim(l.Keep.cutoff(now), l.Keep.Events); err != nil {
				return fmt.Errorf("%w: %w", ErrDisk, err)
			}
		}
		u.start(ctx, func(ctx context.Context) chore { return chore{err: l.trim(ctx, head, b)} })
	case head.Loaded && b.Weight > max(b.Bytes, floor):
		u.start(ctx, func(ctx context.Context) chore { return l.checkpoint(ctx, s, last, b.Weight) })
	}
	return nil
}

func (l *Ledger) takeIn(ctx context.Context, result chore) error {
	switch {
	case errors.Is(result.err, store.ErrCorrupt) || errors.Is(result.err, ErrFenced):
		return result.err
	case result.err != nil && ctx.Err() == nil:
		l.Log.Warn("upkeep failed, and will be tried again", "error", result.err)
		l.upkeep.restUntil, l.upkeep.trimmedBase = time.Now().Add(retryAfter), 0
	case result.checkpoint != nil && result.checkpoint.Sequence > l.journal.base.Sequence: // else a load overtook it
		result.checkpoint.Weight = max(0, l.journal.base.Weight-result.checkpoint.Weight)
		l.journal.base = *result.checkpoint
		return l.Commit(context.WithoutCancel(ctx), Change{})
	}
	return nil
}

// checkpoint copies the file to NATS. The copy covers at least the journal's entries up to last, which
// have the given weight.
func (o *Options) checkpoint(ctx context.Context, s *store.Store, last uint64, weight int) chore {
	record, err := s.Checkpoint()
	if err != nil {
		return chore{err: err}
	}
	pieces, size, err := record.MarshalPieces()
	if err != nil {
		return chore{err: err}
	}
	object, err := o.upload(ctx, record, pieces)
	if err := errors.Join(err, o.Fault(Checkpointing)); err != nil {
		return chore{err: err}
	}
	return chore{checkpoint: &Base{Object: object, Bytes: size, Term: record.Head.Term, Step: record.Head.Step, Sequence: last + 1, Weight: weight}}
}

// Verify returns ErrFenced unless the journal and the updates end where this daemon left them, and the checkpoint is
// there. A quiet schedule would not find that out by writing.
func (l *Ledger) Verify(ctx context.Context) error {
	if err := l.Fault(Verifying); err != nil {
		return err
	}
	end, err := LastEntry(ctx, l.JS, l.Name)
	if err != nil {
		return err
	}
	if compare(end.Head, l.Head()) != 0 || l.baseGone(ctx, l.journal.base) {
		return ErrFenced
	}
	return endsAt(ctx, l.updates.subject, l.updates.last)
}

// binds reports whether a schedule is old or long enough to have an update past retention. A life is the time
// at which it began.
func (r Retention) binds(head store.Head, now time.Time) bool {
	return head.Serial > uint64(r.Revisions) || head.Answered > uint64(r.Events) || int64(head.Life) < r.cutoff(now).UnixMilli()
}

func (r Retention) cutoff(now time.Time) time.Time {
	if r.Age == 0 {
		return time.Unix(0, 0)
	}
	return now.Add(-r.Age)
}

func (r Retention) interval() time.Duration {
	if r.Age == 0 {
		return time.Hour
	}
	return min(r.Age/10, time.Hour)
}
