// Package supervise decides which schedules a daemon leads. It finds the names that need a leader,
// takes their leases, keeps a loop running for each, and shares them with other daemons.
package supervise

import (
	"context"
	"os"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"reslot/daemon/internal/folder"
	"reslot/daemon/internal/lead"
	"reslot/internal/wire"
)

const (
	retryPause = 100 * time.Millisecond
	// courtesy is how long a daemon leaves a free schedule to one that is before it in line.
	courtesy = 500 * time.Millisecond
	// mostStarting bounds the loops that are not yet serving a schedule, however many names are misspelt.
	mostStarting = 32
)

// Supervisor runs a daemon's loops.
type Supervisor struct {
	env       *lead.Env
	folder    *folder.Folder
	leaseTime time.Duration

	cancel    context.CancelFunc
	running   sync.WaitGroup
	listening *nats.Subscription
	// wakeups ask for schedules to be assigned now, and hunches for a look at the event stream.
	wakeups, hunches chan struct{}

	mu      sync.Mutex
	runners map[string]*runner
	// wanted holds the names that may need a leader, and deleted those whose journal only says that they
	// were deleted.
	wanted  map[string]*want
	deleted map[string]bool
	peers   map[string]peer
	// surveyErr is why the streams could not be looked at last time.
	surveyErr                         error
	announced, handedOver, unfitUntil time.Time
	settled                           bool // whether the daemon has ever been ready
}

// want is a name that may need a leader.
type want struct {
	// freeSince is when it was first seen to have none, and elsewhereSince to have another.
	freeSince, elsewhereSince time.Time
	notBefore                 time.Time
}

// New returns a supervisor that is not yet running.
func New(env *lead.Env, data *folder.Folder) *Supervisor {
	return &Supervisor{
		env: env, folder: data, wakeups: make(chan struct{}, 1), hunches: make(chan struct{}, 1),
		runners: map[string]*runner{}, wanted: map[string]*want{}, deleted: map[string]bool{}, peers: map[string]peer{},
	}
}

// Start looks at the streams, which must exist, and begins to lead.
func (s *Supervisor) Start(ctx context.Context) error {
	leases, err := wire.OpenSubject(ctx, s.env.JS, s.env.JS.Named(wire.LeaseStream), "")
	if err != nil {
		return err
	}
	s.leaseTime = max(leases.Info().Config.MaxAge, 3*retryPause)
	if err := s.survey(ctx); err != nil {
		return err
	}
	if s.listening, err = s.env.JS.Conn().Subscribe(s.env.JS.Named(wire.Presence), s.hear); err != nil {
		return err
	}
	ctx, s.cancel = context.WithCancel(context.WithoutCancel(ctx))
	s.running.Go(func() { s.assign(ctx) })
	s.running.Go(func() { s.keepWatchingEvents(ctx) })
	s.running.Go(func() { s.keepSurveying(ctx) })
	s.running.Go(func() { s.keepTidying(ctx) })
	s.running.Go(func() { s.keepGathering(ctx) })
	return nil
}

// Close lets each loop finish the commit in hand, and gives the leases up.
func (s *Supervisor) Close() {
	if s.cancel == nil {
		return
	}
	_ = s.listening.Unsubscribe()
	s.cancel()
	s.running.Wait()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.announce(time.Now(), true)
}

func (s *Supervisor) wake() { signal(s.wakeups) }

func signal(to chan<- struct{}) {
	select {
	case to <- struct{}{}:
	default:
	}
}

func (s *Supervisor) assign(ctx context.Context) {
	ticker := time.NewTicker(retryPause)
	defer ticker.Stop()
	for ctx.Err() == nil {
		s.mu.Lock()
		now := time.Now()
		s.forgetSilentPeers(now)
		s.takeWhatIsFree(ctx, now)
		s.rebalance(now)
		if now.Sub(s.announced) >= s.leaseTime/4 {
			s.announce(now, false)
		}
		s.mu.Unlock()
		select {
		case <-ctx.Done():
		case <-ticker.C:
		case <-s.wakeups:
		}
	}
}

func (s *Supervisor) takeWhatIsFree(ctx context.Context, now time.Time) {
	room := mostStarting
	for _, r := range s.runners {
		if r.starting() {
			room--
		}
	}
	for name, w := range s.wanted {
		switch {
		case s.runners[name] != nil:
		case s.ledElsewhere(name):
			s.dropStaleFile(name, w, now)
		case room > 0 && now.After(w.notBefore):
			if w.freeSince.IsZero() {
				w.freeSince, w.elsewhereSince = now, time.Time{}
			}
			if s.firstInLine(now) || now.Sub(w.freeSince) > courtesy {
				room--
				s.start(ctx, name)
			}
		}
	}
}

// dropStaleFile removes this daemon's copy of a schedule that another has led for a good while. If NATS
// were to lose everything, nothing would show that the copy is out of date.
func (s *Supervisor) dropStaleFile(name string, w *want, now time.Time) {
	if w.freeSince = (time.Time{}); w.elsewhereSince.IsZero() {
		w.elsewhereSince = now
	}
	if now.Sub(w.elsewhereSince) > 10*s.leaseTime && s.surveyErr == nil {
		w.elsewhereSince = now
		_ = os.Remove(s.folder.File(name))
	}
}

// Optimize asks each loop for a re-optimisation.
func (s *Supervisor) Optimize() {
	for _, loop := range s.loops() {
		loop.Optimize()
	}
}

func (s *Supervisor) loops() []*lead.Loop {
	s.mu.Lock()
	defer s.mu.Unlock()
	var loops []*lead.Loop
	for _, r := range s.runners {
		if r.loop != nil {
			loops = append(loops, r.loop)
		}
	}
	return loops
}
