package ledger

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	"reslot/internal/wire"
	"reslot/store"
)

// trim drops from NATS what is no longer needed as of head, which has been delivered. Each subject is
// opened anew: a sequence from before a stream was remade could name messages that are needed.
func (o *Options) trim(ctx context.Context, head store.Head, b Base) error {
	journal, err := o.ownJournal(ctx, head)
	if err != nil {
		return err
	}
	for _, trim := range []func() error{
		func() error { return journal.Purge(ctx, b.Sequence) },
		func() error { return o.trimUpdates(ctx, head) },
		func() error { return o.trimEvents(ctx, wire.Cursor(head.Cursor)) },
	} {
		if err := o.Fault(Trimming); err != nil {
			return err
		}
		if err := trim(); err != nil {
			return err
		}
	}
	return nil
}

// ownJournal returns the journal, if it has been written in the head's term, and last.
func (o *Options) ownJournal(ctx context.Context, head store.Head) (*wire.Subject, error) {
	j := journal{Options: o}
	if err := j.open(ctx); err != nil {
		return nil, err
	}
	if j.end.Head.Term != head.Term {
		return nil, ErrFenced
	}
	return j.subject, nil
}

// trimUpdates drops whole updates, and never the last: its sequence is the stream's fence.
func (o *Options) trimUpdates(ctx context.Context, head store.Head) error {
	if !o.Keep.binds(head, time.Now()) {
		return nil
	}
	subject, err := o.JS.Updates(ctx, o.Name)
	if err != nil {
		return err
	}
	last, err := subject.Last(ctx)
	if err != nil || last == nil {
		return err
	}
	cutoff := o.Keep.cutoff(time.Now()).UnixNano()
	kept, err := subject.SearchUpdates(ctx, last, func(m *wire.Message, stamp wire.Stamp) bool {
		return stamp.Serial >= head.Serial || m.Cursor.Time >= cutoff &&
			stamp.Serial+uint64(o.Keep.Revisions) > head.Serial && stamp.Answered+uint64(o.Keep.Events) > head.Answered
	})
	if err != nil || kept == nil {
		return err
	}
	oldest, _ := wire.ReadStamp(kept.Header) // the cutoff may have fallen between its parts
	first, err := subject.SearchUpdates(ctx, kept, func(_ *wire.Message, stamp wire.Stamp) bool { return stamp.Serial >= oldest.Serial })
	if err != nil || first == nil {
		return err
	}
	return subject.Purge(ctx, first.Cursor.Sequence)
}

// trimEvents drops the events that have been answered.
func (o *Options) trimEvents(ctx context.Context, cursor wire.Cursor) error {
	subject, err := o.JS.Events(ctx, o.Name)
	if err != nil {
		return err
	}
	at, err := subject.From(ctx, cursor.Sequence)
	if err != nil {
		return err
	}
	if at != nil && at.Cursor.Same(cursor) {
		return subject.Purge(ctx, cursor.Sequence+1)
	}
	if !subject.Holds(cursor) {
		return nil
	}
	// The stream has been trimmed this far already, or has fallen back.
	last, err := subject.Last(ctx)
	if err != nil || last == nil {
		return err
	}
	waiting, err := subject.Search(ctx, last, func(m *wire.Message) bool { return m.Cursor.Follows(cursor) })
	if err != nil {
		return err
	}
	if waiting == nil {
		return subject.Purge(ctx, last.Cursor.Sequence+1)
	}
	return subject.Purge(ctx, waiting.Cursor.Sequence)
}

// Retire clears away a name that has no schedule, and closes the ledger. One that was deleted keeps its
// last journal entry, so that a daemon with an old file does not bring it back.
func (l *Ledger) Retire(ctx context.Context) error {
	l.upkeep.stop()
	head := l.Head()
	if err := l.trim(ctx, head, l.journal.base); err != nil {
		return err
	}
	var err error
	if head.Deleted {
		err = l.Commit(ctx, Change{Idle: &Idle{}, HandOver: new("")})
	} else {
		err = l.journal.subject.Purge(ctx, l.journal.last+1)
	}
	if err != nil {
		return err
	}
	l.Close(nil)
	if err := os.Remove(l.Path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w: %w", ErrDisk, err)
	}
	return nil
}
