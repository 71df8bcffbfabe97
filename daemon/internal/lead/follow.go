package lead

import (
	"context"
	"errors"
	"time"

	"reslot/internal/wire"
)

// fetchEvery is how often events are fetched while there is no tail.
const fetchEvery = 100 * time.Millisecond

// follow opens the tail of the events that have no answer. A cluster makes no consumer while it elects its
// own leader, which takes seconds in which the streams may be working. So events are fetched meanwhile.
func (l *Loop) follow(ctx context.Context) error {
	l.tail = nil
	events, err := l.env.JS.Events(ctx, l.name)
	if err != nil {
		return err
	}
	start := wire.Cursor(l.ledger.Head().Cursor)
	if start.Sequence > 0 && !events.Holds(start) {
		l.log.Warn("the event stream has been made anew; reading it from its start")
	}
	var tail *wire.Tail
	var tailErr error
	opened := make(chan struct{})
	go func() {
		defer close(opened)
		tail, tailErr = events.Tail(ctx, start)
	}()
	reached, err := l.fetchUntil(ctx, opened, events, start)
	if <-opened; tailErr != nil {
		return errors.Join(err, tailErr)
	}
	if err != nil {
		tail.Close()
		return err
	}
	if l.tail = tail; reached != start {
		tail.Skip(reached)
	}
	return nil
}

// fetchUntil deals with the events after the cursor until done is closed, and returns how far it got.
func (l *Loop) fetchUntil(ctx context.Context, done <-chan struct{}, events *wire.Subject, cursor wire.Cursor) (wire.Cursor, error) {
	for {
		select {
		case <-done:
			return cursor, nil
		case <-time.After(fetchEvery):
		}
		batch, broken := events.Fetch(ctx, cursor)
		if err := errors.Join(l.take(ctx, batch), broken); err != nil {
			return cursor, err
		}
		if len(batch) > 0 {
			cursor = batch[len(batch)-1].Cursor
		}
	}
}
