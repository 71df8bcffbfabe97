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

// runner is the goroutine that leads one name. The supervisor's mutex guards it.
type runner struct {
	name     string
	loop     *lead.Loop
	cancel   context.CancelFunc
	stopping bool
	opened   bool
}

func (r *runner) stop() {
	r.stopping = true
	r.cancel()
}

// opening reports whether the loop has yet to serve a schedule, or to find trouble.
func (r *runner) opening() bool {
	if !r.opened {
		view := r.loop.View()
		r.opened = view.Revision > 0 || view.Loading || view.Trouble != ""
	}
	return !r.opened
}

// viewed is a runner with its loop's state.
type viewed struct {
	*runner
	lead.View
}

// views returns the runners that have not been told to stop. It needs s.mu.
func (s *Supervisor) views() []viewed {
	views := make([]viewed, 0, len(s.runners))
	for _, r := range s.runners {
		if !r.stopping {
			views = append(views, viewed{r, r.loop.View()})
		}
	}
	return views
}

// start needs s.mu.
func (s *Supervisor) start(ctx context.Context, name string) {
	r := &runner{name: name, loop: lead.New(s.env, lead.Options{
		Name: name, Path: s.folder.File(name), Run: s.folder.Run, Size: s.entries[name].Base.Bytes, Stalls: s.stalls[name],
		Held: func(ctx context.Context, run string) (bool, error) { return s.held(ctx, run, name) },
	})}
	ctx, r.cancel = context.WithCancel(ctx)
	s.runners[name] = r
	if s.hasEvents(name) {
		r.loop.Receive(lead.Arrival{Message: wire.Message{Cursor: s.unanswered[name]}})
	}
	if s.toOptimize[name] {
		r.loop.Optimize()
	}
	delete(s.toOptimize, name)
	delete(s.suspect, name)
	s.running.Go(func() {
		defer r.cancel()
		err := s.lead(ctx, r)
		file, entry := r.loop.Close()
		s.mu.Lock()
		s.noteFile(name, file)
		s.noteEntry(name, entry)
		if s.unanswered[name] == r.loop.Missed() {
			delete(s.unanswered, name)
		}
		s.mu.Unlock()
		if err != nil { // what made this daemon try may still hold
			_ = wire.Sleep(ctx, retryPause)
		}
		s.mu.Lock()
		defer s.mu.Unlock()
		delete(s.runners, name)
		s.consider(name)
	})
}

// lead runs one session after another. It returns nil if the name needs no leader any more.
func (s *Supervisor) lead(ctx context.Context, r *runner) error {
	for pause := time.Duration(0); wire.Sleep(ctx, pause) == nil; {
		s.mu.Lock()
		fresh := s.members.fresh()
		s.mu.Unlock()
		if !fresh { // a session starts by shutting other leaders out
			r.loop.Failed("NATS does not confirm the lease", false)
			pause = retryPause
			continue
		}
		began := time.Now()
		err := r.loop.Serve(ctx)
		if errors.Is(err, ledger.ErrHeld) && r.loop.View().Known {
			s.env.Log.Warn("another daemon has taken over", "schedule", r.name)
		}
		if err == nil || ctx.Err() != nil || errors.Is(err, ledger.ErrHeld) {
			return err
		}
		ofDisk := s.report(r, err)
		if ofDisk && s.release(r.name) {
			return err
		}
		pause = min(max(2*pause, retryPause/10), time.Second)
		if time.Since(began) > time.Second {
			pause = 0
		}
	}
	return ctx.Err()
}

// report records why a session ended, and returns whether that was for this daemon's own disk.
func (s *Supervisor) report(r *runner, err error) (ofDisk bool) {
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
	switch news := r.loop.Failed(fmt.Sprintf("%v; %s", err, advice), disk || !passing); {
	case !news:
	case passing && !disk:
		s.env.Log.Warn("interrupted; recovering", "schedule", r.name, "error", err)
	default:
		s.env.Log.Error("cannot go on; will keep trying", "schedule", r.name, "error", err, "advice", advice)
	}
	return disk
}

// release gives a schedule up, if another daemon can take it, and reports whether it did.
func (s *Supervisor) release(name string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	defer signal(s.renewals)
	return s.members.release(name)
}
