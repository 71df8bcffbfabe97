package supervise

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"reslot/internal/wire"
)

// errResync ends a feed's session, so that the next reads the stream afresh.
var errResync = errors.New("the stream has lost messages")

// feed follows every subject of a stream with one consumer. Each session begins with the last message of each
// subject, so a feed keeps no place that a purge, or a stream that falls back, could make wrong.
type feed struct {
	open        func(context.Context) (*wire.Subject, error)
	headersOnly bool
	// begin is called before a consumer's first message, and caughtUp once it has given the last of each subject.
	begin, caughtUp func()
	// take is given each batch. If it is live, no message of a subject is missing since the last one given
	// after begin.
	take func(batch []wire.Message, live bool)

	cursor  wire.Cursor
	current atomic.Bool // between caughtUp and the end of the session
	stale   atomic.Bool // asks for a new session
	failure atomic.Pointer[feedFailure]
}

type feedFailure struct {
	err   error
	since time.Time
}

func (f *feed) run(ctx context.Context) {
	for pause := time.Duration(0); wire.Sleep(ctx, pause) == nil; pause = retryPause / 2 {
		failure := feedFailure{err: f.session(ctx), since: time.Now()}
		f.current.Store(false)
		if earlier := f.failure.Load(); earlier != nil {
			failure.since = earlier.since
		}
		f.failure.Store(&failure)
	}
}

// trouble returns why there has been no consumer, if that has lasted longer than a reconnection takes.
func (f *feed) trouble() error {
	if failure := f.failure.Load(); failure != nil && time.Since(failure.since) > wire.Patience {
		return failure.err
	}
	return nil
}

func (f *feed) session(ctx context.Context) error {
	f.stale.Store(false)
	subject, err := f.open(ctx)
	if err != nil {
		return err
	}
	tail, err := f.openTail(ctx, subject)
	if err != nil {
		return err
	}
	defer tail.Close()
	// Up to where the stream ended when the consumer was made, that passes over all but a subject's last message.
	since, err := f.open(ctx)
	if err != nil {
		return err
	}
	f.begin()
	for end := since.Info().State.LastSeq; !f.stale.Load(); {
		if !f.current.Load() && (tail.Pending == 0 || tail.Cursor.Sequence >= end) {
			f.caughtUp()
			f.current.Store(true)
			f.failure.Store(nil)
		}
		batch, err := tail.Next(ctx)
		if len(batch) > 0 {
			f.cursor = tail.Cursor
			f.take(batch, batch[0].Cursor.Sequence > end)
		}
		if err != nil {
			return err
		}
	}
	return errResync
}

// openTail makes the consumer. A cluster makes none while it elects its own leader, which takes seconds in which
// the streams may be working. So new messages are fetched meanwhile.
func (f *feed) openTail(ctx context.Context, subject *wire.Subject) (tail *wire.Tail, err error) {
	opened := make(chan struct{})
	go func() {
		defer close(opened)
		tail, err = subject.TailLatest(ctx, f.headersOnly)
	}()
	for {
		select {
		case <-opened:
			if err != nil {
				f.fetch(ctx, subject)
			}
			return tail, err
		case <-time.After(retryPause):
			f.fetch(ctx, subject)
		}
	}
}

func (f *feed) fetch(ctx context.Context, subject *wire.Subject) {
	if f.headersOnly && f.cursor.Sequence == 0 { // that would be the whole journal, bodies and all
		return
	}
	batch, _ := subject.Fetch(ctx, wire.Cursor{Stream: f.cursor.Stream, Sequence: f.cursor.Sequence}) // the session reports a failure
	if len(batch) > 0 {
		f.cursor = batch[len(batch)-1].Cursor
		f.take(batch, false)
	}
}
