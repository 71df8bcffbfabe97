package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"reslot/bench/internal/referee"
	"reslot/bench/internal/workload"
	"reslot/schedule"
)

const (
	eventSubject  = "reslot.events." + workload.Name
	updateSubject = "reslot.updates." + workload.Name
)

// arrival is a message, and when the client had it.
type arrival struct {
	data []byte
	at   time.Time
}

// session is a plain NATS client of one daemon. It keeps all that it sends and hears, for the referee.
type session struct {
	bench    *bench
	folder   string
	problem  string
	daemon   *process
	conn     *nats.Conn
	arrivals <-chan arrival

	events   [][]byte // the workload's, in order
	loadTime time.Duration

	sent       [][]byte
	sentAt     []time.Time
	answeredAt []time.Time
	heard      [][]byte
	updates    []schedule.Update // of an update in parts, the last part
}

// newSession starts a daemon, and loads the 30,000-job network into it.
func (b *bench) newSession(ctx context.Context, events int) (*session, error) {
	files, err := b.workload(ctx, events)
	if err != nil {
		return nil, err
	}
	return b.loadSession(ctx, files)
}

func (b *bench) loadSession(ctx context.Context, files workload.Files) (s *session, err error) {
	s = &session{bench: b, problem: files.Problem}
	if s.events, err = readRawLines(files.Events); err != nil {
		return nil, err
	}
	if s.folder, err = os.MkdirTemp(b.folder, "daemon-"); err != nil {
		return nil, err
	}
	if err := s.start(ctx); err != nil {
		return nil, err
	}
	if err := s.load(ctx); err != nil {
		s.close()
		return nil, err
	}
	return s, nil
}

func (s *session) start(ctx context.Context) error {
	daemon, conn, err := s.bench.serve(ctx, s.folder)
	if err != nil {
		return err
	}
	s.daemon, s.conn = daemon, conn
	if s.arrivals, err = listen(conn, updateSubject); err != nil {
		s.close()
	}
	return err
}

func (s *session) close() {
	s.conn.Close()
	s.daemon.stop()
}

// restart starts a daemon that was closed, and returns the time to its answer to an event.
func (s *session) restart(ctx context.Context, event []byte) (time.Duration, error) {
	began := time.Now()
	if err := s.start(ctx); err != nil {
		return 0, err
	}
	if err := s.sendOnceStored(ctx, event); err != nil {
		return 0, err
	}
	if err := s.settle(ctx); err != nil {
		return 0, err
	}
	return s.answeredAt[len(s.sent)-1].Sub(began), nil
}

func (s *session) load(ctx context.Context) error {
	if _, err := s.bench.reslot(ctx, "status", "--nats", s.daemon.url); err != nil {
		return err
	}
	if _, err := s.bench.reslot(ctx, "load", s.problem, "--nats", s.daemon.url); err != nil {
		return err
	}
	s.loadTime = s.bench.lastRun
	for len(s.updates) == 0 {
		if err := s.hear(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (s *session) send(event []byte) error {
	s.sent, s.sentAt = append(s.sent, event), append(s.sentAt, time.Now())
	return s.conn.Publish(eventSubject, event)
}

// sendOnceStored is for a daemon that is still starting, whose stream may not be listening yet.
func (s *session) sendOnceStored(ctx context.Context, event []byte) error {
	js, err := jetstream.New(s.conn)
	if err != nil {
		return err
	}
	s.sent, s.sentAt = append(s.sent, event), append(s.sentAt, time.Now())
	_, err = js.Publish(ctx, eventSubject, event, jetstream.WithRetryWait(2*time.Millisecond), jetstream.WithRetryAttempts(2000))
	return err
}

// settle waits until every event that was sent is answered.
func (s *session) settle(ctx context.Context) error {
	for len(s.answeredAt) < len(s.sent) {
		if err := s.hear(ctx); err != nil {
			return fmt.Errorf("%d of %d events were answered: %w", len(s.answeredAt), len(s.sent), err)
		}
	}
	return nil
}

func (s *session) hear(ctx context.Context) error {
	message, err := next(ctx, s.arrivals)
	if err != nil {
		return err
	}
	var update schedule.Update
	if err := json.Unmarshal(message.data, &update); err != nil {
		return err
	}
	if update.Revision <= uint64(len(s.updates)) {
		return nil // a restart publishes again what it cannot know to have gone out
	}
	s.heard = append(s.heard, message.data)
	for range update.Events {
		s.answeredAt = append(s.answeredAt, message.at)
	}
	if update.Part == update.Parts {
		s.updates = append(s.updates, update)
	}
	return nil
}

// roundTrips returns the milliseconds from publishing each event to receiving its answer.
func (s *session) roundTrips() (times sample) {
	for i, at := range s.answeredAt {
		times = append(times, milliseconds(at.Sub(s.sentAt[i])))
	}
	return times
}

// judge has the referee check every revision so far.
func (s *session) judge(ctx context.Context) error {
	events, errEvents := s.bench.save("sent.jsonl", s.sent...)
	updates, errUpdates := s.bench.save("heard.jsonl", s.heard...)
	if err := errors.Join(errEvents, errUpdates); err != nil {
		return err
	}
	_, err := referee.Run(ctx, s.problem, events, updates)
	return err
}

func listen(conn *nats.Conn, subject string) (<-chan arrival, error) {
	arrivals := make(chan arrival, 1<<14) // room for a whole run, so that no arrival is timed late
	subscription, err := conn.Subscribe(subject, func(m *nats.Msg) { arrivals <- arrival{m.Data, time.Now()} })
	if err != nil {
		return nil, err
	}
	return arrivals, errors.Join(subscription.SetPendingLimits(-1, -1), conn.Flush())
}

func next(ctx context.Context, arrivals <-chan arrival) (arrival, error) {
	select {
	case message := <-arrivals:
		return message, nil
	case <-ctx.Done():
		return arrival{}, ctx.Err()
	case <-time.After(patience):
		return arrival{}, fmt.Errorf("no update came for %v", patience)
	}
}
