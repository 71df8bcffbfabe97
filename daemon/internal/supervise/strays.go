package supervise

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"github.com/nats-io/nats.go/jetstream"

	"reslot/daemon/internal/lead"
	"reslot/internal/wire"
)

// invalidName stands for a name that is not safe to put in a subject.
const invalidName = "invalid.name"

// sweeper rejects the events under names that no schedule can have. Such a name may hold wildcards, or
// be too long to mention in a request, so the sweeper reads the whole stream and goes by sequence.
type sweeper struct {
	due, busy atomic.Bool
	cursor    wire.Cursor
}

func (w *sweeper) start(ctx context.Context, s *Supervisor) {
	if !w.due.Load() || w.busy.Load() {
		return
	}
	w.due.Store(false)
	w.busy.Store(true)
	s.running.Go(func() {
		defer w.busy.Store(false)
		if err := w.sweep(ctx, s); err != nil && ctx.Err() == nil {
			w.due.Store(true)
			s.env.Log.Warn("cannot reject the events under invalid names", "error", err)
		}
	})
}

func (w *sweeper) sweep(ctx context.Context, s *Supervisor) error {
	events, err := s.env.JS.Events(ctx, ">")
	if err != nil {
		return err
	}
	tail, err := events.Tail(ctx, w.cursor)
	if err != nil {
		return err
	}
	defer tail.Close()
	w.cursor = wire.Cursor{} // unless this sweep finds something and ends well, the next starts over
	found := false
	for tail.Pending > 0 {
		batch, err := tail.Next(ctx)
		if err != nil {
			return err
		}
		for _, m := range batch {
			name := strings.TrimPrefix(m.Subject, s.env.JS.Named(wire.Events))
			if fault := wire.CheckName(name); fault != nil {
				found = true
				if err := s.reject(ctx, events, m, name, fault); err != nil {
					return err
				}
			}
		}
	}
	if found {
		w.cursor = tail.Cursor
	}
	return nil
}

// reject answers an event and then removes it. If the daemon dies between, the update stream knows the
// second answer by its id.
func (s *Supervisor) reject(ctx context.Context, events *wire.Subject, m wire.Message, name string, fault error) error {
	if len(name) > 512 || slices.ContainsFunc(strings.Split(name, "."), func(token string) bool { return token == "" || token == "*" || token == ">" }) {
		name = invalidName
	}
	rejection := lead.Rejection(name, []wire.Message{m}, fault.Error())
	body, err := json.Marshal(rejection, jsontext.AllowInvalidUTF8(true))
	if err != nil {
		return err
	}
	_, err = wire.Ask(ctx, func(ctx context.Context) (*jetstream.PubAck, error) {
		return s.env.JS.Publish(ctx, s.env.JS.Named(wire.Updates)+name, body, jetstream.WithMsgID(fmt.Sprint(m.Cursor)))
	})
	if err != nil {
		return err
	}
	s.env.Metrics.Committed(rejection, 0)
	return events.Remove(ctx, &m)
}
