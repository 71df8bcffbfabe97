package supervise

import (
	"context"
	"errors"
	"maps"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"reslot/daemon/internal/ledger"
	"reslot/daemon/internal/streams"
	"reslot/internal/wire"
)

const (
	glanceEvery = 250 * time.Millisecond
	surveyEvery = time.Second
	tidyEvery   = 10 * time.Minute
)

// keepWatchingEvents finds the names that have events. It polls, for a core subscription would deny
// senders the prompt "no responders" that tells them to try again during an election.
func (s *Supervisor) keepWatchingEvents(ctx context.Context) {
	var strays sweeper
	for wire.Sleep(ctx, time.Millisecond) == nil {
		stored, _ := wire.Counts(ctx, s.env.JS, s.env.JS.Named(wire.EventStream), s.env.JS.Named(wire.Events)+">") // the survey reports a failure
		s.mu.Lock()
		for subject, count := range stored {
			name := strings.TrimPrefix(subject, s.env.JS.Named(wire.Events))
			if r := s.runners[name]; r != nil && r.loop != nil {
				r.loop.Stored(count)
			} else if wire.CheckName(name) == nil {
				s.want(name)
			} else {
				strays.start(ctx, s)
			}
		}
		s.mu.Unlock()
		select {
		case <-ctx.Done():
		case <-s.hunches:
		case <-time.After(glanceEvery):
		}
	}
}

// want needs s.mu.
func (s *Supervisor) want(name string) {
	if s.wanted[name] == nil {
		s.wanted[name] = &want{}
		s.wake()
	}
}

// keepSurveying also makes anew any stream that has been deleted.
func (s *Supervisor) keepSurveying(ctx context.Context) {
	for wire.Sleep(ctx, surveyEvery) == nil {
		err := s.survey(ctx)
		if err == nil || errors.Is(err, jetstream.ErrStreamNotFound) {
			err = streams.Ensure(ctx, s.env.JS, s.env.Config, s.env.Log)
		}
		s.mu.Lock()
		if err != nil && s.surveyErr == nil && ctx.Err() == nil {
			s.env.Log.Warn("JetStream does not answer", "error", err)
		}
		s.surveyErr = err
		s.mu.Unlock()
	}
}

// survey finds the schedules that need a leader even with no events.
func (s *Supervisor) survey(ctx context.Context) error {
	names := map[string]bool{}
	if err := s.addSchedules(ctx, names); err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for name := range s.wanted {
		if !names[name] && s.runners[name] == nil && s.ledElsewhere(name) {
			delete(s.wanted, name)
		}
	}
	for name := range names {
		s.want(name)
	}
	return nil
}

// addSchedules adds the names that have a file here, or a journal that does not end in a deletion.
func (s *Supervisor) addSchedules(ctx context.Context, names map[string]bool) error {
	withFiles, err := s.folder.Names()
	if err != nil {
		return err
	}
	for _, name := range withFiles {
		names[name] = true
	}
	journals, err := wire.Counts(ctx, s.env.JS, s.env.JS.Named(wire.JournalStream), s.env.JS.Named(wire.Journal)+"*")
	if err != nil {
		return err
	}
	s.mu.Lock()
	maps.DeleteFunc(s.deleted, func(name string, _ bool) bool { return journals[s.env.JS.Named(wire.Journal)+name] == 0 })
	s.mu.Unlock()
	for subject := range journals {
		name := strings.TrimPrefix(subject, s.env.JS.Named(wire.Journal))
		s.mu.Lock()
		if names[name] {
			delete(s.deleted, name)
		}
		exists, deleted := names[name] || s.ledElsewhere(name), s.deleted[name]
		s.mu.Unlock()
		if exists || deleted || wire.CheckName(name) != nil {
			names[name] = exists
		} else if names[name], err = ledger.Exists(ctx, s.env.JS, name); err != nil {
			return err
		}
		if !names[name] {
			delete(names, name)
			s.mu.Lock()
			s.deleted[name] = true
			s.mu.Unlock()
		}
	}
	return nil
}

// keepTidying clears away the uploads that a crash cut short. It begins soon, for the crashes may go on.
func (s *Supervisor) keepTidying(ctx context.Context) {
	for pause := surveyEvery; wire.Sleep(ctx, pause) == nil; pause = tidyEvery {
		if err := s.tidy(ctx); err != nil {
			s.env.Log.Debug("cannot tidy JetStream", "error", err)
		}
	}
}

func (s *Supervisor) tidy(ctx context.Context) error {
	checkpoints := s.env.JS.Checkpoints()
	return checkpoints.DropOrphans(ctx, time.Now().Add(-time.Hour))
}
