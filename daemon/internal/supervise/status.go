package supervise

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"reslot/events"
	"reslot/internal/wire"
)

// Status returns that of a schedule which this daemon leads, without opening one that is idle.
func (s *Supervisor) Status(ctx context.Context, name string) (events.Status, error) {
	s.mu.Lock()
	status, idle := s.idleStatus(name)
	idle = idle && s.owns(name)
	s.mu.Unlock()
	if idle {
		return status, nil
	}
	loop, err := s.Find(ctx, name)
	if err != nil {
		return events.Status{}, err
	}
	return loop.View().Status, nil
}

// idleStatus returns the status of a schedule that no daemon has open, if its last entry tells it. It needs s.mu.
func (s *Supervisor) idleStatus(name string) (status events.Status, ok bool) {
	e := s.entries[name]
	if !e.Head.Loaded || e.Idle == nil || s.runners[name] != nil || s.members.holds(e.Leader, name) ||
		!s.scanned || !s.journal.current.Load() || !s.members.fresh() || s.hasEvents(name) || s.hasOddFile(name) || s.suspect[name] {
		return status, false
	}
	status = events.Status{
		Name: name, Revision: e.Head.Revision, Deletions: e.Head.Deletions, Now: e.Head.Now, Score: e.Head.Score,
		Jobs: e.Idle.Jobs, Clock: e.Idle.Clock, Timezone: e.Idle.Timezone, Leader: s.env.Config.Name,
	}
	if peer, isPeer := s.members.peers[s.owner(name)]; isPeer {
		status.Leader = peer.Name
	}
	return status, true
}

// List returns the statuses that this daemon can tell at once, and the names that have to be asked about.
func (s *Supervisor) List(ctx context.Context) (statuses []events.Status, others []string, err error) {
	if err := s.awaitEntries(ctx); err != nil {
		return nil, nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	names := map[string]bool{}
	for name, e := range s.entries {
		if e.Head.Revision > 0 {
			names[name] = true
		}
	}
	for name := range s.files {
		names[name] = true
	}
	for name := range s.runners {
		names[name] = true
	}
	for name := range names {
		if status, ok := s.idleStatus(name); ok {
			statuses = append(statuses, status)
		} else {
			others = append(others, name)
		}
	}
	return statuses, others, nil
}

// awaitEntries waits until the journal has been read, and for a moment if it is being read again.
func (s *Supervisor) awaitEntries(ctx context.Context) error {
	for began := time.Now(); ; {
		s.mu.Lock()
		scanned := s.scanned
		s.mu.Unlock()
		if scanned && (s.journal.current.Load() || time.Since(began) > wire.Patience) {
			return nil
		}
		if time.Since(began) > s.env.Wait() {
			return cmp.Or(s.obstacle(), errors.New("the daemon is still starting"))
		}
		if err := wire.Sleep(ctx, retryPause/10); err != nil {
			return err
		}
	}
}

// Statuses returns those of the schedules that this daemon leads, by name.
func (s *Supervisor) Statuses() (statuses []events.Status) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, r := range s.views() {
		if r.Revision > 0 || r.Trouble != "" {
			statuses = append(statuses, r.Status)
		}
	}
	for name := range s.entries {
		if status, ok := s.idleStatus(name); ok && s.owns(name) {
			statuses = append(statuses, status)
		}
	}
	slices.SortFunc(statuses, func(a, b events.Status) int { return strings.Compare(a.Name, b.Name) })
	return statuses
}
