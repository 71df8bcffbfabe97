package lead

import (
	"context"
	"sync"

	"reslot/internal/wire"
)

const (
	// inboxMessages and inboxBytes bound what waits in memory for a loop. The rest waits in the stream.
	inboxMessages = 4 * wire.BatchMessages
	inboxBytes    = 4 << 20
	// rereads is how often a message that was heard of and not found is looked for again. A stream's new
	// leader may not have it yet; or else it has been purged.
	rereads = 3
)

// Arrival is a message that the daemon's one consumer of events has received.
type Arrival struct {
	wire.Message
	// Previous is the schedule's message before it, or zero if that is not known.
	Previous wire.Cursor
}

// inbox gives a loop its messages in order. An arrival is taken as it is if it comes right after the loop's
// cursor. In any other case the loop reads the stream itself until it has caught up, so it depends on the
// consumer only to hear that there is something to read.
type inbox struct {
	js   wire.Broker
	name string
	// ready has a value while next may have something to return.
	ready chan struct{}

	mu       sync.Mutex
	queue    []Arrival
	bytes    int
	overflow uint64      // arrivals that found no room
	latest   wire.Cursor // of the last arrival
	rereads  int

	// These belong to the loop's goroutine.
	behind  bool
	subject *wire.Subject // while behind
	tail    *wire.Tail    // while far behind
}

// Receive passes an arrival to the loop. It never waits.
func (l *Loop) Receive(a Arrival) {
	in := &l.inbox
	in.mu.Lock()
	defer in.mu.Unlock()
	in.latest, in.rereads = a.Cursor, rereads
	if len(in.queue) < inboxMessages && in.bytes < inboxBytes {
		in.queue, in.bytes = append(in.queue, a), in.bytes+len(a.Data)
	} else {
		in.overflow++
	}
	signal(in.ready)
}

// reset makes the inbox read the stream, as it must at the start of a session.
func (in *inbox) reset() {
	in.close()
	in.behind = true
	signal(in.ready)
}

func (in *inbox) close() {
	if in.tail != nil {
		in.tail.Close()
	}
	in.subject, in.tail = nil, nil
}

// next returns messages that follow the cursor, which may be none. They are good even with an error.
func (in *inbox) next(ctx context.Context, cursor wire.Cursor) (batch []wire.Message, err error) {
	if !in.behind {
		batch = in.dequeue(cursor)
	}
	if in.behind && len(batch) == 0 {
		batch, err = in.read(ctx, cursor)
	}
	if !in.empty() {
		signal(in.ready)
	}
	return batch, err
}

func (in *inbox) dequeue(cursor wire.Cursor) (batch []wire.Message) {
	in.mu.Lock()
	defer in.mu.Unlock()
	taken := 0
	for _, a := range in.queue {
		if len(batch) == wire.BatchMessages {
			break
		}
		taken, in.bytes = taken+1, in.bytes-len(a.Data)
		if a.Previous.Sequence != 0 && a.Previous.Same(cursor) {
			batch, cursor = append(batch, a.Message), a.Cursor
		} else if a.Cursor.After(cursor) {
			in.behind = true
		}
	}
	clear(in.queue[:taken])
	in.queue = in.queue[taken:]
	if len(in.queue) == 0 && in.overflow > 0 {
		in.behind, in.overflow = true, 0
	}
	return batch
}

// read asks the stream's leader for a few messages, and opens a consumer only if there are more. A cluster
// makes none while it elects its own leader, so it does without if it must.
func (in *inbox) read(ctx context.Context, cursor wire.Cursor) (batch []wire.Message, err error) {
	if in.tail != nil {
		batch, err = in.tail.Next(ctx)
		if err != nil || in.tail.Pending == 0 {
			in.close()
		}
		if wire.Transient(err) {
			err = nil
		}
		return batch, err
	}
	if in.subject == nil {
		if in.subject, err = in.js.Events(ctx, in.name); err != nil {
			return nil, err
		}
	}
	if batch, err = in.subject.Fetch(ctx, cursor); err != nil || len(batch) < wire.FetchMessages {
		in.behind, in.subject = err != nil, nil
		return batch, err
	}
	opening, cancel := context.WithTimeout(ctx, wire.Patience/4)
	defer cancel()
	in.tail, _ = in.subject.Tail(opening, batch[len(batch)-1].Cursor)
	return batch, nil
}

// missing reports whether a message has arrived that the loop has not had, and has it looked for again.
func (in *inbox) missing(cursor wire.Cursor) bool {
	in.mu.Lock()
	defer in.mu.Unlock()
	if in.rereads == 0 || !in.latest.After(cursor) {
		return false
	}
	in.rereads--
	in.behind = true
	signal(in.ready)
	return true
}

func (in *inbox) empty() bool { return !in.behind && in.waiting(wire.Cursor{}) == 0 }

// waiting returns how many arrivals follow the cursor. It may be called from any goroutine.
func (in *inbox) waiting(cursor wire.Cursor) uint64 {
	in.mu.Lock()
	defer in.mu.Unlock()
	had := 0
	for had < len(in.queue) && !in.queue[had].Cursor.After(cursor) {
		had++
	}
	return uint64(len(in.queue)-had) + in.overflow
}

// Missed returns the cursor of the last arrival that the loop has given up looking for, or zero.
func (l *Loop) Missed() wire.Cursor {
	in := &l.inbox
	in.mu.Lock()
	defer in.mu.Unlock()
	if in.rereads > 0 {
		return wire.Cursor{}
	}
	return in.latest
}

func signal(to chan<- struct{}) {
	select {
	case to <- struct{}{}:
	default:
	}
}
