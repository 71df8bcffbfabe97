package lead

import (
	"cmp"
	"sync"
	"time"

	"reslot/events"
	"reslot/schedule"
)

// patience is how long an interruption lasts before it is called trouble.
const patience = 10 * time.Second

// board is what a loop shows to other goroutines, so that they need not wait for it.
type board struct {
	gone chan struct{} // closed after the last session

	mu      sync.Mutex
	view    View
	stored  uint64
	failure string
	// troubleAt is when the failure becomes trouble.
	troubleAt time.Time
}

// View is a loop's state.
type View struct {
	events.Status
	// Known is false until a session has opened. With no Revision either, no schedule is loaded.
	Known bool
	// Serving is false between sessions.
	Serving bool
	Loading bool
}

// View returns the loop's state, at once.
func (l *Loop) View() View {
	b := &l.board
	b.mu.Lock()
	defer b.mu.Unlock()
	view := b.view
	view.Name, view.Leader = l.name, l.env.Config.Name
	if !time.Now().Before(b.troubleAt) {
		view.Trouble = cmp.Or(b.failure, view.Trouble)
	}
	if trouble := l.env.Trouble.Load(); trouble != nil {
		view.Trouble = *trouble
	}
	return view
}

// post brings the board up to date, given how many messages the loop has in hand.
func (l *Loop) post(inHand int) {
	status := events.Status{Revision: l.ledger.Head().Revision, Trouble: l.unusable, Optimizing: l.search != nil, Backlog: uint64(inHand)}
	if l.tail != nil {
		status.Backlog += max(l.tail.Pending, uint64(len(l.tail.C))) // Pending counts some that have since arrived
	}
	if l.engine != nil {
		status.Now, status.Jobs, status.Score, status.Clock = l.engine.Now(), l.engine.Jobs(), l.engine.Score(), schedule.WallClock
		if l.manual {
			status.Clock = schedule.ManualClock
		}
	}
	b := &l.board
	b.mu.Lock()
	defer b.mu.Unlock()
	b.view.Status, b.view.Known, b.view.Serving = status, true, true
}

// Stored tells the loop how many messages its subject holds, answered or not, so that the backlog grows
// even while the loop cannot look.
func (l *Loop) Stored(count uint64) {
	b := &l.board
	b.mu.Lock()
	defer b.mu.Unlock()
	if (b.view.Loading || !b.view.Serving) && count > b.stored {
		b.view.Backlog += count - b.stored
	}
	b.stored = count
}

// Failed records why a session ended, and reports whether that is news. Unless the cause is lasting, it
// is called trouble only if no session has opened after a while.
func (l *Loop) Failed(cause string, lasting bool) bool {
	b := &l.board
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.failure == "" {
		b.troubleAt = time.Now().Add(patience)
	}
	if lasting {
		b.troubleAt = time.Now()
	}
	news := b.failure != cause
	b.failure, b.view.Serving = cause, false
	return news
}

// recovered clears the failure, and reports whether there was one.
func (b *board) recovered() bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	failed := b.failure != ""
	b.failure = ""
	return failed
}

func (b *board) setLoading(loading bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.view.Loading = loading
}
