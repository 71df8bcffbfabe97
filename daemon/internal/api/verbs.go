package api

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"golang.org/x/sync/errgroup"

	"reslot/daemon/internal/lead"
	"reslot/daemon/internal/outline"
	"reslot/events"
	"reslot/internal/wire"
)

const mostWhatIfEvents = 10_000

// ask puts a question to a schedule's loop, and encodes the answer off it.
func ask[T any](ctx context.Context, s *Service, name string, question func(*lead.Loop) (T, error)) ([]byte, error) {
	loop, err := s.supervisor.Find(ctx, name)
	if err != nil {
		return nil, err
	}
	answer, err := question(loop)
	if encoded, ok := any(answer).([]byte); ok || err != nil {
		return encoded, err
	}
	return json.Marshal(answer, lenient, json.Deterministic(true))
}

func (s *Service) status(ctx context.Context, name string, _ []byte) ([]byte, error) {
	status, err := s.supervisor.Status(ctx, name)
	if err != nil {
		return nil, err
	}
	return json.Marshal(status, lenient)
}

// list asks for the status of each open schedule as a client would, since other daemons may lead some.
func (s *Service) list(ctx context.Context, _ string, _ []byte) ([]byte, error) {
	idle, names, err := s.supervisor.List(ctx)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, 3*wire.Patience)
	defer cancel()
	statuses := make([]*events.Status, len(names))
	var group errgroup.Group
	group.SetLimit(32)
	for i, name := range names {
		group.Go(func() (err error) {
			if statuses[i], err = s.client.Status(ctx, name); err != nil && !errors.Is(err, events.ErrNoSchedule) {
				statuses[i] = &events.Status{Name: name, Trouble: fmt.Sprintf("no daemon answers for it: %v", err)}
			}
			return nil
		})
	}
	_ = group.Wait() // none fails
	for i := range idle {
		statuses = append(statuses, &idle[i])
	}
	statuses = slices.DeleteFunc(statuses, func(status *events.Status) bool { return status == nil })
	slices.SortFunc(statuses, func(a, b *events.Status) int { return strings.Compare(a.Name, b.Name) })
	return json.Marshal(statuses, lenient)
}

func (s *Service) snapshot(ctx context.Context, name string, _ []byte) ([]byte, error) {
	return s.copyOf(ctx, name, func(loop *lead.Loop) ([]byte, error) {
		p, err := loop.Snapshot(ctx)
		if err != nil {
			return nil, err
		}
		return json.Marshal(p, lenient, json.Deterministic(true))
	})
}

func (s *Service) outline(ctx context.Context, name string, _ []byte) ([]byte, error) {
	return s.copyOf(ctx, name, func(loop *lead.Loop) ([]byte, error) {
		p, err := loop.Snapshot(ctx)
		if err != nil {
			return nil, err
		}
		return json.Marshal(outline.Of(p), lenient)
	})
}

func (s *Service) backup(ctx context.Context, name string, _ []byte) ([]byte, error) {
	return s.copyOf(ctx, name, func(loop *lead.Loop) ([]byte, error) { return loop.Backup(ctx) })
}

// copyOf takes its turn to encode a whole schedule. It first waits out a load, so that it does not keep
// other schedules from theirs meanwhile.
func (s *Service) copyOf(ctx context.Context, name string, encode func(*lead.Loop) ([]byte, error)) ([]byte, error) {
	return ask(ctx, s, name, func(loop *lead.Loop) ([]byte, error) {
		if err := loop.Free(ctx); err != nil {
			return nil, err
		}
		select {
		case s.copies <- struct{}{}:
			defer func() { <-s.copies }()
			return encode(loop)
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	})
}

func (s *Service) resources(ctx context.Context, name string, _ []byte) ([]byte, error) {
	return ask(ctx, s, name, func(loop *lead.Loop) (any, error) { return loop.Resources(ctx) })
}

func (s *Service) explain(ctx context.Context, name string, request []byte) ([]byte, error) {
	job, err := jobOf(request)
	if err != nil {
		return nil, err
	}
	return ask(ctx, s, name, func(loop *lead.Loop) (any, error) { return loop.Explain(ctx, job) })
}

// jobOf reads {"job": ID}, or the id alone, with or without quotes.
func jobOf(request []byte) (string, error) {
	var fields struct {
		Job string `json:"job"`
	}
	var err error
	switch value := jsontext.Value(bytes.TrimSpace(request)); value.Kind() {
	case '{':
		err = json.Unmarshal(value, &fields, json.RejectUnknownMembers(true))
	case '"':
		err = json.Unmarshal(value, &fields.Job)
	default:
		fields.Job = string(value)
	}
	if err != nil || fields.Job == "" {
		return "", wire.Failf(wire.Refused, `name the job to explain, as in {"job": "m31"}`)
	}
	return fields.Job, nil
}

func (s *Service) whatIf(ctx context.Context, name string, request []byte) ([]byte, error) {
	return ask(ctx, s, name, func(loop *lead.Loop) (any, error) {
		select {
		case s.whatIfs <- struct{}{}:
			defer func() { <-s.whatIfs }()
		default:
			return nil, wire.Failf(wire.Busy, "%d what-if calls are in hand, which is the limit; try again shortly", cap(s.whatIfs))
		}
		events, err := eventsOf(request)
		if err != nil {
			return nil, err
		}
		return loop.WhatIf(ctx, events)
	})
}

// eventsOf reads one event, several after another, or a list. In a list, a string is an event's text.
func eventsOf(request []byte) ([][]byte, error) {
	decoder := jsontext.NewDecoder(bytes.NewBuffer(request), jsontext.AllowDuplicateNames(true))
	listed := decoder.PeekKind() == '['
	if listed {
		_, _ = decoder.ReadToken() // the bracket just seen
	}
	var events [][]byte
	for !listed || decoder.PeekKind() != ']' {
		value, err := decoder.ReadValue()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, wire.Failf(wire.Refused, "event %d is not JSON: %.300v", len(events)+1, err)
		}
		if len(events) == mostWhatIfEvents {
			return nil, wire.Failf(wire.Refused, "a what-if takes at most %d events", mostWhatIfEvents)
		}
		event := bytes.Clone(value)
		if listed && value.Kind() == '"' {
			event, _ = jsontext.AppendUnquote(nil, value) // the decoder has checked it
		}
		events = append(events, event)
	}
	if len(events) == 0 {
		return nil, wire.Failf(wire.Refused, "a what-if needs at least one event")
	}
	return events, nil
}
