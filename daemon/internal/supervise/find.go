package supervise

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"reslot/daemon/internal/lead"
	"reslot/daemon/internal/ledger"
	"reslot/internal/suggest"
	"reslot/internal/wire"
)

// ErrElsewhere says that another daemon leads the schedule.
var ErrElsewhere = errors.New("another daemon leads the schedule")

// Find returns the loop of a schedule that this daemon leads. It opens one that is closed, and waits for as
// long as it takes to read the schedule back.
func (s *Supervisor) Find(ctx context.Context, name string) (*lead.Loop, error) {
	for began, pause := time.Now(), time.Millisecond; ; pause = min(2*pause, 20*time.Millisecond) {
		late := time.Since(began) > s.env.Wait()
		loop, opening, err := s.look(ctx, name)
		if loop != nil || err != nil {
			return loop, err
		}
		if late && !opening {
			return nil, wire.Failf(wire.Unavailable, "no daemon has been able to take %s up; %s", name, cmp.Or(s.obstacle(), errors.New("their logs say why")))
		}
		if err := wire.Sleep(ctx, pause); err != nil {
			return nil, err
		}
	}
}

// look returns neither a loop nor an error if it is too soon to tell. If an opening keeps failing, that shows
// as trouble.
func (s *Supervisor) look(ctx context.Context, name string) (_ *lead.Loop, opening bool, err error) {
	s.mu.Lock()
	r, owned, fresh := s.runners[name], s.owns(name), s.members.fresh()
	starting, earlierRelease := !s.scanned, s.members.earlierRelease
	exists := s.entries[name].Head.Revision > 0 || s.suspect[name]
	s.mu.Unlock()
	switch {
	case starting:
		return nil, false, nil
	case !owned || r == nil && earlierRelease:
		return nil, false, ErrElsewhere
	case r != nil:
		switch view := r.loop.View(); {
		case view.Trouble != "" && (!view.Serving || !view.Unverified || view.Stalled):
			return r.loop, false, nil
		case !view.Known || !fresh || view.Unverified: // a leader that was paused may not know the latest
			return nil, !view.Known, nil
		case view.Revision == 0:
			return nil, false, s.noSchedule(name)
		}
		return r.loop, false, nil
	}
	if _, err := os.Stat(s.folder.File(name)); err != nil && !exists {
		switch e, err := ledger.LastEntry(ctx, s.env.JS, name); { // another daemon may have loaded it just now
		case err != nil:
			return nil, false, ctx.Err()
		case e.Head.Revision == 0:
			return nil, false, s.noSchedule(name)
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.urgent[name] = true
	signal(s.wakeups)
	return nil, false, nil
}

// noSchedule is the error for a name that has none, with the nearest that has.
func (s *Supervisor) noSchedule(name string) error {
	var known []string
	s.mu.Lock()
	for other, e := range s.entries {
		if e.Head.Revision > 0 && other != name {
			known = append(known, other)
		}
		if len(known) > crowded { // each load of a new name comes here
			known = nil
			break
		}
	}
	s.mu.Unlock()
	if hint := suggest.Hint(name, slices.Values(known)); hint != "" {
		return wire.Failf(wire.NoSchedule, "no schedule %q is loaded%s", name, hint)
	}
	return lead.NoSchedule(name, "")
}

// obstacle returns what keeps this daemon from taking schedules up, if anything does.
func (s *Supervisor) obstacle() error {
	if err := cmp.Or(s.journal.trouble(), s.events.trouble()); err != nil {
		return fmt.Errorf("JetStream gives the daemon no consumer: %w", err)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case s.surveyErr != nil:
		return fmt.Errorf("JetStream does not answer: %w", s.surveyErr)
	case !s.members.fresh():
		return errors.New("NATS does not confirm the daemon's lease")
	case s.members.earlierRelease:
		return errors.New("daemons of an earlier release are leading schedules; stop them")
	}
	return nil
}

// Ready returns an error unless JetStream answers, and the schedules that were to be opened at the start have
// been. One schedule's trouble does not count: the daemon still serves the others.
func (s *Supervisor) Ready() error {
	if err := s.obstacle(); err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.wasReady {
		return nil
	}
	opening := slices.ContainsFunc(s.views(), func(r viewed) bool { return !r.Known && r.Trouble == "" })
	if !s.scanned || !s.events.current.Load() || opening || len(s.deferred) > 0 && len(s.runners) < s.resident() {
		return errors.New("the schedules are being read from disk")
	}
	s.wasReady = true
	return nil
}
