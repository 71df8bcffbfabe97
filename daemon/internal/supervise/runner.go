package supervise

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"reslot/daemon/internal/lead"
	"reslot/daemon/internal/ledger"
	"reslot/internal/wire"
	"reslot/store"
)

// unfitFor is how long a daemon whose disk failed is passed over.
const unfitFor = time.Minute

// runner is the goroutine that leads one name.
type runner struct {
	name  string
	lease *lease
	stop  context.CancelFunc
	loop  *lead.Loop // nil until the lease is taken; guarded by the supervisor's mutex
}

func (r *runner) starting() bool {
	if r.loop == nil {
		return true
	}
	view := r.loop.View()
	return view.Revision == 0 && !view.Loading && view.Trouble == ""
}

// start needs s.mu.
func (s *Supervisor) start(ctx context.Context, name string) {
	ctx, stop := context.WithCancel(ctx)
	r := &runner{name: name, stop: stop, lease: &lease{Supervisor: s, key: "schedule." + name}}
	s.runners[name] = r
	s.running.Go(func() {
		defer stop()
		next := &want{notBefore: time.Now().Add(retryPause)}
		if r.lease.claim(ctx) == nil {
			r.lease.hold(ctx, func(ctx context.Context) { next = s.lead(ctx, r) })
		} else {
			next.freeSince = time.Now().Add(-courtesy)
		}
		s.mu.Lock()
		defer s.mu.Unlock()
		delete(s.runners, name)
		if s.wanted[name] = next; next == nil {
			delete(s.wanted, name)
		}
		if r.loop != nil {
			s.announced = time.Time{}
			s.wake()
		}
	})
}

// lead runs one session after another. It returns nil if the name needs no leader any more.
func (s *Supervisor) lead(ctx context.Context, r *runner) *want {
	loop := lead.New(s.env, r.name, s.folder.File(r.name))
	defer loop.Close()
	s.mu.Lock()
	r.loop, s.announced = loop, time.Time{}
	s.mu.Unlock()
	s.wake()
	for pause := time.Duration(0); wire.Sleep(ctx, pause) == nil; {
		if !r.lease.fresh() { // a session starts by shutting other leaders out
			loop.Failed("NATS does not confirm the lease", false)
			pause = retryPause
			continue
		}
		began := time.Now()
		err := loop.Serve(ctx)
		if err == nil {
			return nil
		}
		if ctx.Err() != nil || s.giveUp(r, err) {
			break
		}
		if pause = min(max(2*pause, retryPause/10), time.Second); time.Since(began) > time.Second {
			pause = 0
		}
	}
	if errors.Is(context.Cause(ctx), errHeld) {
		s.env.Log.Warn("another daemon has taken over", "schedule", r.name)
	}
	return &want{notBefore: time.Now().Add(courtesy)}
}

// giveUp records why a session ended, and reports whether another daemon should have the schedule.
func (s *Supervisor) giveUp(r *runner, err error) bool {
	disk := errors.Is(err, ledger.ErrDisk) && !errors.Is(err, store.ErrCorrupt)
	passing := wire.Transient(err) || errors.Is(err, ledger.ErrFenced) || errors.Is(err, store.ErrCorrupt) ||
		errors.Is(err, jetstream.ErrStreamNotFound) || errors.Is(err, jetstream.ErrBucketNotFound)
	kind, advice := "nats", "events wait in their stream until NATS can store again"
	switch {
	case errors.Is(err, store.ErrNewer):
		kind, advice = "disk", "events wait in their stream"
	case disk:
		kind, advice = "disk", "events wait in their stream; if the disk is full, make room"
	}
	s.env.Metrics.Fault(r.name, kind)
	if r.loop.Failed(fmt.Sprintf("%v; %s", err, advice), disk || !passing) {
		if passing && !disk {
			s.env.Log.Warn("interrupted; recovering", "schedule", r.name, "error", err)
		} else {
			s.env.Log.Error("cannot go on; will keep trying", "schedule", r.name, "error", err, "advice", advice)
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if run, _ := s.lightest(); !disk || run == "" {
		return false
	}
	s.unfitUntil = time.Now().Add(unfitFor)
	return true
}
