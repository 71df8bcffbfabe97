package events

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/nats-io/nats.go/micro"

	"reslot/internal/wire"
	"reslot/schedule"
)

// Status is a schedule in brief.
type Status struct {
	Name     string           `json:"name"`
	Revision uint64           `json:"revision"`
	Now      schedule.Instant `json:"now,omitzero"`
	Clock    schedule.Clock   `json:"clock,omitzero"`
	// Timezone is the problem's, if it has one.
	Timezone string         `json:"timezone,omitzero"`
	Jobs     int            `json:"jobs"`
	Score    schedule.Score `json:"score"`
	// Backlog is the number of events that wait for an answer.
	Backlog    uint64 `json:"backlog"`
	Optimizing bool   `json:"optimizing"`
	// Leader is the name of the daemon that leads the schedule.
	Leader string `json:"leader,omitzero"`
	// Deletions counts the schedules of this name that were deleted before. Revisions start again after each.
	Deletions uint64 `json:"deletions,omitzero"`
	// Trouble, if set, says why the schedule is not being served, and what to do.
	Trouble string `json:"trouble,omitzero"`
}

// Status returns a schedule in brief. It is answered even while the schedule is busy with a load.
func (c *Client) Status(ctx context.Context, name string) (*Status, error) {
	return decode[*Status](c.ask(ctx, name, wire.Status, nil))
}

// List returns the status of every schedule, by name.
func (c *Client) List(ctx context.Context) ([]Status, error) {
	return decode[[]Status](c.request(ctx, c.js.Named(wire.List), nil))
}

// Snapshot returns the schedule now: a problem with its placements, now, revision and score, and the
// reasons of the unscheduled jobs. Load takes it back.
func (c *Client) Snapshot(ctx context.Context, name string) (*schedule.Problem, error) {
	return decode[*schedule.Problem](c.SnapshotJSON(ctx, name))
}

// SnapshotJSON returns what Snapshot does, as a problem file.
func (c *Client) SnapshotJSON(ctx context.Context, name string) ([]byte, error) {
	return c.ask(ctx, name, wire.Snapshot, nil)
}

// OutlineJSON returns a snapshot cut down to what a timeline draws: the resources, and each job's
// priority, placement and reason without its windows and choices.
func (c *Client) OutlineJSON(ctx context.Context, name string) ([]byte, error) {
	return c.ask(ctx, name, wire.Outline, nil)
}

// Resources returns the schedule's resources, with their outages.
func (c *Client) Resources(ctx context.Context, name string) ([]schedule.Resource, error) {
	return decode[[]schedule.Resource](c.ask(ctx, name, wire.Resources, nil))
}

// Explain says why a job is where it is, or nowhere.
func (c *Client) Explain(ctx context.Context, name, job string) (*schedule.Explanation, error) {
	body, err := json.Marshal(map[string]string{"job": job}, jsontext.AllowInvalidUTF8(true))
	if err != nil {
		return nil, err
	}
	return decode[*schedule.Explanation](c.ask(ctx, name, wire.Explain, body))
}

// WhatIf returns the update that the events, each a JSON object, would cause if sent together.
// Nothing is stored or published. The update's revision is the one that it would have.
func (c *Client) WhatIf(ctx context.Context, name string, events ...[]byte) (*schedule.Update, error) {
	texts := make([]any, len(events))
	for i, event := range events {
		texts[i] = string(event) // a malformed event travels as text, to be answered as Send would
		if value := jsontext.Value(event); value.Kind() == '{' && value.IsValid() {
			texts[i] = value
		}
	}
	body, err := json.Marshal(texts, jsontext.AllowInvalidUTF8(true))
	if err != nil {
		return nil, err
	}
	return decode[*schedule.Update](c.ask(ctx, name, wire.WhatIf, body))
}

// WhatIfEvents is WhatIf for events as Send takes them.
func (c *Client) WhatIfEvents(ctx context.Context, name string, events ...schedule.Event) (*schedule.Update, error) {
	texts, err := encodeEvents(events)
	if err != nil {
		return nil, err
	}
	return c.WhatIf(ctx, name, texts...)
}

// Backup returns all that Restore needs: the schedule as stored, and the ids of the applied events.
func (c *Client) Backup(ctx context.Context, name string) ([]byte, error) {
	return c.ask(ctx, name, wire.Backup, nil)
}

func decode[T any](data []byte, err error) (T, error) {
	var value T
	if err != nil {
		return value, err
	}
	if err := json.Unmarshal(data, &value); err != nil {
		return value, fmt.Errorf("cannot read the daemon's answer: %w", err)
	}
	return value, nil
}

func (c *Client) ask(ctx context.Context, name, verb string, body []byte) ([]byte, error) {
	if err := checkName(name); err != nil {
		return nil, err
	}
	return c.request(ctx, c.js.Named(wire.API)+name+"."+verb, body)
}

func (c *Client) request(ctx context.Context, subject string, body []byte) ([]byte, error) {
	const tries = 3
	for try := 1; ; try++ {
		data, err := c.requestOnce(ctx, subject, body)
		if !errors.Is(err, jetstream.ErrObjectNotFound) || try == tries { // a large reply made way for others
			return data, err
		}
	}
}

func (c *Client) requestOnce(ctx context.Context, subject string, body []byte) ([]byte, error) {
	reply, err := c.exchange(ctx, subject, body)
	if err != nil {
		return nil, err
	}
	if reply.Header.Get(micro.ErrorCodeHeader) != "" {
		failure, err := decode[*wire.Error](reply.Data, nil)
		if err != nil {
			return nil, err
		}
		return nil, failure
	}
	object := reply.Header.Get(wire.ObjectHeader)
	if object == "" {
		return reply.Data, nil
	}
	var data []byte
	err = c.persist(ctx, func() (err error) {
		data, _, err = c.js.Transfers().Get(ctx, object, math.MaxInt)
		return err
	})
	return data, err
}

// exchange asks again until a reply comes: a leader may have died with the request in
// hand. No request changes anything, and a slow reply to an earlier asking still counts.
func (c *Client) exchange(ctx context.Context, subject string, body []byte) (*nats.Msg, error) {
	if limit := c.conn.MaxPayload(); int64(len(body)) > limit && limit > 0 {
		return nil, wire.Failf(wire.Refused, "the request has %d bytes, and this NATS server takes %d", len(body), limit)
	}
	sub, err := c.conn.SubscribeSync(c.conn.NewInbox())
	if err != nil {
		return nil, err
	}
	defer func() { _ = sub.Unsubscribe() }()
	began, wait := time.Now(), wire.Patience
	for {
		var reply *nats.Msg
		if err = c.conn.PublishRequest(subject, sub.Subject, body); err == nil {
			attempt, cancel := context.WithTimeout(ctx, wait)
			reply, err = sub.NextMsgWithContext(attempt)
			cancel()
		}
		switch {
		case err == nil:
			return reply, nil
		case errors.Is(err, context.DeadlineExceeded):
			// Within a failover, ask again soon. Past one, the answer is only slow to make.
			wait = wire.Patience / 2
			if time.Since(began) > 2*wire.Patience {
				wait = time.Since(began)
			}
		case errors.Is(err, nats.ErrNoResponders) && time.Since(began) > startup:
			return nil, c.errNoDaemon()
		case !wire.Transient(err):
			return nil, err
		case time.Since(began) > outage:
			return nil, wire.Failf(wire.Unavailable, "NATS does not answer: %v", err)
		}
		if err := wire.Sleep(ctx, 50*time.Millisecond); err != nil {
			return nil, err
		}
	}
}
