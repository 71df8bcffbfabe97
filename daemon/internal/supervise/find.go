package supervise

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"time"

	"reslot/daemon/internal/lead"
	"reslot/daemon/internal/ledger"
	"reslot/events"
	"reslot/internal/suggest"
	"reslot/internal/wire"
)

// ErrElsewhere says that another daemon leads the schedule.
var ErrElsewhere = errors.New("another daemon leads the schedule")

// Find returns the loop of a schedule that this daemon leads, waiting through a failover if need be, and
// for as long as it takes to read the schedule back.
func (s *Supervisor) Find(ctx context.Context, name string) (*lead.Loop, error) {
	patience := cmp.Or(s.env.Patience, 15*time.Second+s.leaseTime)
	for began, pause := time.Now(), time.Millisecond; ; pause = min(2*pause, 20*time.Millisecond) {
		lastLook := time.Since(began) > patience && !s.opening(name)
		if loop, err := s.look(ctx, name); loop != nil || err != nil {
			return loop, err
		}
		if lastLook {
			return nil, wire.Failf(wire.Unavailable, "no daemon has been able to take %s up; their logs say why", name)
		}
		if err := wire.Sleep(ctx, pause); err != nil {
			return nil, err
		}
	}
}

// opening reports whether the schedule is this daemon's, and is still being read. If that keeps failing, it
// shows as trouble.
func (s *Supervisor) opening(name string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	r := s.runners[name]
	return r != nil && r.loop != nil && !r.loop.View().Known
}

// look returns neither a loop nor an error if it is too soon to tell.
func (s *Supervisor) look(ctx context.Context, name string) (*lead.Loop, error) {
	var loop *lead.Loop
	s.mu.Lock()
	r, elsewhere := s.runners[name], s.ledElsewhere(name)
	if r != nil {
		loop = r.loop
	}
	s.mu.Unlock()
	if loop != nil {
		switch view := loop.View(); {
		case view.Trouble != "":
			return loop, nil
		case !view.Known || !r.lease.fresh(): // a leader that was paused may not know the latest
			return nil, nil
		case view.Revision == 0:
			return nil, s.absence(name)
		}
		return loop, nil
	}
	if elsewhere {
		return nil, ErrElsewhere
	}
	if _, err := os.Stat(s.folder.File(name)); err == nil {
		return nil, nil
	}
	if exists, err := ledger.Exists(ctx, s.env.JS, name); err == nil && !exists {
		return nil, s.absence(name)
	}
	return nil, nil
}

// absence is the error for a name that has no schedule, with the nearest that may have one.
func (s *Supervisor) absence(name string) error {
	signal(s.hunches) // a client asks about a name right after it has published a load
	s.mu.Lock()
	known := slices.DeleteFunc(slices.Collect(maps.Keys(s.wanted)), func(other string) bool { return other == name })
	s.mu.Unlock()
	if hint := suggest.Hint(name, slices.Values(known)); hint != "" {
		return wire.Failf(wire.NoSchedule, "no schedule %q is loaded%s", name, hint)
	}
	return lead.Absence(name, "")
}

// Names returns the names that may have a schedule, on any daemon, in order.
func (s *Supervisor) Names(ctx context.Context) ([]string, error) {
	names := map[string]bool{}
	for _, status := range s.Statuses() {
		names[status.Name] = true
	}
	// If JetStream is down, the schedules here can still say so.
	if err := s.addSchedules(ctx, names); err != nil && len(names) == 0 {
		return nil, err
	}
	return slices.Sorted(maps.Keys(names)), nil
}

// Statuses returns those of the schedules that this daemon leads.
func (s *Supervisor) Statuses() []events.Status {
	var statuses []events.Status
	for _, loop := range s.loops() {
		if view := loop.View(); view.Revision > 0 || view.Trouble != "" {
			statuses = append(statuses, view.Status)
		}
	}
	return statuses
}

// Ready returns an error unless JetStream answers, and the schedules whose files are here have been
// taken up. One schedule's trouble does not count: the daemon still serves the others.
func (s *Supervisor) Ready() error {
	names, err := s.folder.Names()
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.surveyErr != nil {
		return fmt.Errorf("JetStream does not answer: %w", s.surveyErr)
	}
	for _, name := range names {
		r := s.runners[name]
		if s.ledElsewhere(name) || s.settled {
			continue
		}
		if r == nil || r.loop == nil || !r.loop.View().Known && r.loop.View().Trouble == "" {
			return errors.New("the schedules are being read from disk")
		}
	}
	s.settled = true
	return nil
}
