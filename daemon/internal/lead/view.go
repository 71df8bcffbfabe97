package lead

import (
	"cmp"
	"sync"
	"time"

	"reslot/events"
	"reslot/internal/wire"
	"reslot/schedule"
)

const (
	// troubleAfter is how long an interruption lasts before it is called trouble.
	troubleAfter = 10 * time.Second
	// One step of a loop is taken to hang after so many leases, and so much more for each byte of its schedule.
	stallLeases  = 10
	stallPerByte = 10 * time.Microsecond
)

// shared is what a loop shows to other goroutines, so that they need not wait for it.
type shared struct {
	gone chan struct{} // closed after the last session

	mu     sync.Mutex
	view   View
	cursor wire.Cursor
	unread uint64 // messages that the loop's own consumer has yet to deliver
	// failure is why the last session ended, and troubleAt when that becomes trouble.
	failure   string
	troubleAt time.Time
	stallAt   time.Time // zero between steps
	successor string
}

// View is a loop's state.
type View struct {
	events.Status
	// Known is false until a session has opened. With no Revision either, no schedule is loaded.
	Known bool
	// Serving is false between sessions.
	Serving bool
	Loading bool
	// Unverified lasts from a call of Verify until the journal has been looked at.
	Unverified bool
	// Stalled says that the step in hand has taken far too long.
	Stalled bool
	// Idle says that nothing is left to do. Used is the time of the last event or question.
	Idle bool
	Used time.Time
}

// View returns the loop's state, at once.
func (l *Loop) View() View {
	s, now := &l.shared, time.Now()
	s.mu.Lock()
	defer s.mu.Unlock()
	view := s.view
	view.Name, view.Leader, view.Unverified = l.name, l.env.Config.Name, l.doubts.Load() > 0
	view.Backlog += max(s.unread, l.inbox.waiting(s.cursor))
	view.Idle = view.Idle && view.Serving && view.Backlog == 0
	if !now.Before(s.troubleAt) {
		view.Trouble = cmp.Or(s.failure, view.Trouble)
	}
	if !s.stallAt.IsZero() && now.After(s.stallAt) {
		view.Stalled, view.Trouble = true, "its leader has stopped making progress, and events wait; check that daemon's disk, or restart it"
	}
	if trouble := l.env.Trouble.Load(); trouble != nil {
		view.Trouble = *trouble
	}
	return view
}

func (s *shared) edit(change func(*View)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change(&s.view)
}

// show brings the view up to date, given the messages that the loop has in hand.
func (l *Loop) show(inHand []wire.Message) {
	head := l.ledger.Head()
	status := events.Status{Revision: head.Revision, Deletions: head.Deletions, Trouble: l.unusable, Optimizing: l.search != nil, Backlog: uint64(len(inHand))}
	if l.engine != nil {
		status.Now, status.Jobs, status.Score, status.Clock, status.Timezone = l.engine.Now(), l.engine.Jobs(), l.engine.Score(), l.clockKind(), l.timezone
	}
	s := &l.shared
	s.mu.Lock()
	defer s.mu.Unlock()
	s.view.Status, s.view.Known, s.view.Serving = status, true, true
	s.cursor, s.unread = wire.Cursor(head.Cursor), 0
	if len(inHand) > 0 {
		s.cursor = inHand[len(inHand)-1].Cursor
	}
	if l.inbox.tail != nil {
		s.unread = l.inbox.tail.Pending
	}
}

func (l *Loop) clockKind() schedule.Clock {
	if l.manual {
		return schedule.ManualClock
	}
	return schedule.WallClock
}

// beginStep starts the time after which the loop counts as stalled, given the bytes that it has to get through.
func (l *Loop) beginStep(bytes int) {
	allowed := stallLeases*l.env.Lease + 2*time.Duration(l.env.Config.Budget) + time.Duration(bytes)*stallPerByte
	l.shared.mu.Lock()
	defer l.shared.mu.Unlock()
	l.shared.stallAt = time.Now().Add(allowed << min(l.options.Stalls, 10))
}

func (l *Loop) endStep() {
	l.shared.mu.Lock()
	defer l.shared.mu.Unlock()
	l.shared.stallAt = time.Time{}
}

// Failed records why a session ended, and reports whether that is news. Unless the cause is lasting, it
// is called trouble only if no session has opened after a while.
func (l *Loop) Failed(cause string, lasting bool) bool {
	s := &l.shared
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.failure == "" {
		s.troubleAt = time.Now().Add(troubleAfter)
	}
	if lasting {
		s.troubleAt = time.Now()
	}
	news := s.failure != cause
	s.failure, s.view.Serving = cause, false
	return news
}

// clearFailure forgets the failure, and returns it.
func (s *shared) clearFailure() (failure string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	failure, s.failure = s.failure, ""
	return failure
}
