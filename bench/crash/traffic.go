//go:build unix

package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"reslot/bench/internal/workload"
	"reslot/events"
	"reslot/internal/wire"
	"reslot/schedule"
)

// traffic is a sender of the workload's events, and a core subscriber to their updates.
type traffic struct {
	*events.Client
	js      jetstream.JetStream
	folder  string
	problem string
	events  [][]byte

	acknowledged []time.Time   // the sender's own, until finish
	latest       atomic.Uint64 // the highest revision heard
	stopping     atomic.Bool
	stopped      chan error

	mu    sync.Mutex
	heard [][]byte
}

// A pace is the pause between two events, and the pause once several in a row have brought no update.
type pace struct{ usual, stalled time.Duration }

var fiftyASecond = pace{20 * time.Millisecond, 20 * time.Millisecond}

// startTraffic loads the workload, and sends its events until finish.
func (l *lab) startTraffic(ctx context.Context, conn *nats.Conn, jobs, supply int, pause pace) (*traffic, error) {
	files, err := workload.Write(ctx, l.folder, jobs, supply)
	if err != nil {
		return nil, err
	}
	lines, err := os.ReadFile(files.Events)
	if err != nil {
		return nil, err
	}
	t := &traffic{
		Client: events.NewClient(conn), folder: l.folder, problem: files.Problem,
		events: bytes.Split(bytes.TrimSpace(lines), []byte("\n")), stopped: make(chan error, 1),
	}
	if t.js, err = jetstream.New(conn); err != nil {
		return nil, err
	}
	if _, err := conn.Subscribe(wire.Updates+workload.Name, t.hear); err != nil {
		return nil, err
	}
	if err := t.load(ctx); err != nil {
		return nil, err
	}
	go func() { t.stopped <- t.send(ctx, pause) }()
	return t, nil
}

func (t *traffic) load(ctx context.Context) error {
	data, err := os.ReadFile(t.problem)
	if err != nil {
		return err
	}
	p, err := schedule.Parse(data, t.problem)
	if err != nil {
		return err
	}
	if err := await(ctx, "a daemon answers", func() bool { _, err := t.List(ctx); return err == nil }); err != nil {
		return err
	}
	_, err = t.Load(ctx, workload.Name, p)
	return err
}

func (t *traffic) hear(m *nats.Msg) {
	stamp, _ := wire.ReadStamp(m.Header)
	t.latest.Store(max(t.latest.Load(), stamp.Revision))
	t.mu.Lock()
	defer t.mu.Unlock()
	t.heard = append(t.heard, m.Data)
}

// send publishes each event until JetStream acknowledges it, as a careful sender would.
func (t *traffic) send(ctx context.Context, pause pace) error {
	const attemptTime, several = 300 * time.Millisecond, 10
	var revision uint64
	unanswered := 0
	for _, event := range t.events {
		if t.stopping.Load() {
			return nil
		}
		err := await(ctx, "an event is acknowledged", func() bool {
			attempt, cancel := context.WithTimeout(ctx, attemptTime)
			defer cancel()
			_, err := t.js.Publish(attempt, wire.Events+workload.Name, event, jetstream.WithMsgID(wire.EventID(event)), jetstream.WithRetryAttempts(0))
			return err == nil
		})
		if err != nil {
			return err
		}
		t.acknowledged = append(t.acknowledged, time.Now())
		unanswered++
		if latest := t.latest.Load(); latest != revision {
			revision, unanswered = latest, 0
		}
		if unanswered > several {
			time.Sleep(pause.stalled)
		} else {
			time.Sleep(pause.usual)
		}
	}
	return errors.New("the events ran out before the faults did")
}

// awaitRevisions waits until so many more have been published.
func (t *traffic) awaitRevisions(ctx context.Context, more uint64) error {
	goal := t.latest.Load() + more
	err := await(ctx, "updates resume", func() bool { return t.latest.Load() >= goal || len(t.stopped) > 0 })
	if len(t.stopped) > 0 {
		return <-t.stopped
	}
	return err
}

// finish stops sending, and returns the update stream once it has answered the last event.
func (t *traffic) finish(ctx context.Context) ([]wire.Message, error) {
	t.stopping.Store(true)
	if err := <-t.stopped; err != nil {
		return nil, err
	}
	t.events = t.events[:len(t.acknowledged)]
	lastID, err := json.Marshal(wire.EventID(t.events[len(t.events)-1]))
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	var stored []wire.Message
	err = wire.Retry(ctx, patience, func() error {
		subject, err := wire.OpenSubject(ctx, t.js, wire.UpdateStream, wire.Updates+workload.Name)
		if err != nil {
			return err
		}
		tail, err := subject.Tail(ctx, wire.Cursor{})
		if err != nil {
			return err
		}
		defer tail.Close()
		for stored = nil; err == nil && (len(stored) == 0 || !bytes.Contains(stored[len(stored)-1].Data, lastID)); {
			var batch []wire.Message
			batch, err = tail.Next(ctx)
			stored = append(stored, batch...)
		}
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("reading the updates up to the last event's answer: %w", err)
	}
	return stored, nil
}
