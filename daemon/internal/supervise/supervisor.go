// Package supervise decides which schedules a daemon leads, and which of those are open.
//
// A daemon holds one lease, and has two consumers however many schedules there are: one of the events, and one
// of the journal's headers. A schedule belongs to the daemon that its last journal entry names, while that
// daemon holds its lease; otherwise a hash of its name picks one. All of this only keeps daemons from fighting.
// What keeps two from both writing is the journal's fence.
//
// A schedule is open while it has a loop. One that is idle may be closed, and then costs only its last entry.
package supervise

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"golang.org/x/sync/errgroup"

	"reslot/daemon/internal/folder"
	"reslot/daemon/internal/lead"
	"reslot/daemon/internal/ledger"
	"reslot/internal/wire"
	"reslot/schedule"
	"reslot/store"
)

const retryPause = 100 * time.Millisecond

// Supervisor runs a daemon's loops.
type Supervisor struct {
	env    *lead.Env
	folder *folder.Folder

	cancel, endLease context.CancelFunc
	running, leasing sync.WaitGroup
	listening        *nats.Subscription
	// These ask for what is wanted to be opened, for a look at every schedule, and for one at the leases.
	wakeups, rescans, renewals chan struct{}
	events, journal            feed
	strays                     sweeper

	mu      sync.Mutex
	members members
	runners map[string]*runner
	// entries has the last journal entry of each name, files the head of each file that holds a schedule, and
	// unanswered the last event of each name for which the journal shows no answer.
	entries    map[string]ledger.Entry
	files      map[string]store.Head
	unanswered map[string]wire.Cursor
	// urgent and deferred are the names to open: those that an event or a request waits for, and the rest.
	urgent, deferred map[string]bool
	// toOptimize and suspect are the closed schedules that cron has come for, and whose copy in NATS is in doubt.
	toOptimize, suspect map[string]bool
	stalls              map[string]int
	// surveyErr is why the streams could not be looked at last time.
	surveyErr  error
	handedOver time.Time
	newBase    bool // some schedule's checkpoint has changed since the last audit
	// These become true in turn as the daemon starts.
	audited, scanned, wasReady bool
}

// New returns a supervisor that is not yet running.
func New(env *lead.Env, data *folder.Folder) *Supervisor {
	s := &Supervisor{
		env: env, folder: data, wakeups: make(chan struct{}, 1), rescans: make(chan struct{}, 1), renewals: make(chan struct{}, 1),
		runners: map[string]*runner{}, entries: map[string]ledger.Entry{}, unanswered: map[string]wire.Cursor{},
		urgent: map[string]bool{}, deferred: map[string]bool{}, toOptimize: map[string]bool{}, suspect: map[string]bool{}, stalls: map[string]int{},
	}
	s.members = newMembers(data.Run, env.Config.Name, data.Path())
	s.events, s.journal = s.eventFeed(), s.journalFeed()
	return s
}

// Start takes a lease, and begins to lead. The streams must exist.
func (s *Supervisor) Start(ctx context.Context) (err error) {
	if err := s.readFiles(); err != nil {
		return err
	}
	leases, err := s.join(ctx)
	if err != nil {
		return err
	}
	presence := s.env.JS.Named(wire.Presence)
	if s.listening, err = s.env.JS.Conn().Subscribe(presence, s.hear); err != nil {
		return err
	}
	var leasing context.Context
	leasing, s.endLease = context.WithCancel(context.WithoutCancel(ctx))
	s.leasing.Go(func() { s.keepLease(leasing, leases) })
	ctx, s.cancel = context.WithCancel(context.WithoutCancel(ctx))
	for _, task := range []func(context.Context){s.assign, s.events.run, s.journal.run, s.keepSurveying, s.keepAuditing, s.keepGathering} {
		s.running.Go(func() { task(ctx) })
	}
	return nil
}

// readFiles notes where each file stands. One that cannot be read gets a head that matches no journal, so
// that a ledger looks into it.
func (s *Supervisor) readFiles() error {
	if s.files != nil {
		return nil
	}
	names, err := s.folder.Names()
	if err != nil {
		return fmt.Errorf("cannot read the data folder: %w", err)
	}
	heads := make([]store.Head, len(names))
	var group errgroup.Group
	group.SetLimit(2 * runtime.GOMAXPROCS(0))
	for i, name := range names {
		group.Go(func() (err error) {
			if heads[i], err = store.ReadHead(s.folder.File(name)); err != nil {
				heads[i] = store.Head{Loaded: true}
			}
			return nil
		})
	}
	_ = group.Wait() // none fails
	s.files = make(map[string]store.Head, len(names))
	for i, name := range names {
		s.noteFile(name, heads[i])
	}
	return nil
}

// Close lets each loop finish the commit in hand, and gives the lease up.
func (s *Supervisor) Close() {
	if s.cancel == nil {
		return
	}
	_ = s.listening.Unsubscribe()
	s.mu.Lock()
	s.members.unfitUntil = time.Now().Add(time.Hour) // what it releases should go to the others at once
	s.mu.Unlock()
	signal(s.renewals)
	s.cancel()
	s.running.Wait()
	s.endLease()
	s.leasing.Wait()
}

// Optimize asks for a re-optimisation of each open schedule, and of each closed one that has changed since its last.
func (s *Supervisor) Optimize() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, r := range s.runners {
		r.loop.Optimize()
	}
	for name, e := range s.entries {
		if idle := e.Idle; idle != nil && idle.Clock == schedule.WallClock && !idle.Optimized && s.runners[name] == nil && s.owns(name) {
			s.toOptimize[name] = true
		}
	}
}

func signal(to chan<- struct{}) {
	select {
	case to <- struct{}{}:
	default:
	}
}
