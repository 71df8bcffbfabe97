package events

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/go-json-experiment/json"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/nats-io/nuid"

	"reslot/internal/limits"
	"reslot/internal/wire"
	"reslot/schedule"
)

// Receipt is the answer to one event, and where it was given.
type Receipt struct {
	schedule.Answer
	// Revision is that of the update with the answer. It is 0 if the schedule is not loaded.
	Revision uint64 `json:"revision"`
}

// Send publishes events in order, and waits for their answers. A rejected event is no error: see its
// receipt. With an error, the receipts are those of the first events, and the rest may yet be applied:
// send them again if they have ids.
func (c *Client) Send(ctx context.Context, name string, events ...schedule.Event) ([]Receipt, error) {
	texts, err := encodeEvents(events)
	if err != nil {
		return nil, err
	}
	return c.SendRaw(ctx, name, texts...)
}

func encodeEvents(events []schedule.Event) (texts [][]byte, err error) {
	texts = make([][]byte, len(events))
	for i := range events {
		if texts[i], err = json.Marshal(&events[i]); err != nil {
			return nil, wire.Failf(wire.Refused, "cannot encode event %d: %v", i+1, err)
		}
	}
	return texts, nil
}

// SendRaw is Send for events that are JSON already. Those that are malformed or too large are answered
// like any other.
func (c *Client) SendRaw(ctx context.Context, name string, events ...[]byte) ([]Receipt, error) {
	if err := checkName(name); err != nil || len(events) == 0 {
		return nil, err
	}
	updates := &reader{client: c, name: name}
	defer updates.close()
	if _, err := updates.seek(ctx, 0); err != nil {
		return nil, err
	}
	receipts := make([]Receipt, 0, len(events))
	for share := range slices.Chunk(events, 2*wire.BatchMessages) {
		messages := make([]*nats.Msg, len(share))
		for i, event := range share {
			messages[i] = c.envelope(name, event)
		}
		sequences, err := c.publish(ctx, messages)
		if err != nil {
			return receipts, err
		}
		if receipts, err = collect(ctx, updates, sequences, receipts); err != nil {
			return receipts, err
		}
	}
	return receipts, nil
}

// envelope returns the message for an event, or a stand-in that will be rejected in its place.
func (c *Client) envelope(name string, event []byte) *nats.Msg {
	const headerRoom = 128
	m := &nats.Msg{Subject: c.js.Named(wire.Events) + name, Header: nats.Header{}, Data: event}
	if len(event) > min(limits.EventBytes, int(c.conn.MaxPayload())-headerRoom) {
		m.Header.Set(wire.OversizedHeader, strconv.Itoa(len(event)))
		m.Data = []byte(wire.EventID(event))
	}
	return m
}

// publish stores messages in the event stream, once each and in order, and returns their sequences.
func (c *Client) publish(ctx context.Context, messages []*nats.Msg) ([]uint64, error) {
	for _, m := range messages {
		m.Header.Set(jetstream.MsgIDHeader, nuid.Next()) // the stream drops a repeat
	}
	// An election can lose one message and keep the next, so a cluster gets them one at a time.
	window := 128
	if c.conn.ConnectedClusterName() != "" {
		window = 1
	}
	sequences := make([]uint64, 0, len(messages))
	for len(sequences) < len(messages) {
		err := c.persist(ctx, func() (err error) {
			rest := messages[len(sequences):]
			sequences, err = c.publishWindow(ctx, rest[:min(window, len(rest))], sequences)
			return err
		})
		if err != nil {
			return nil, fmt.Errorf("publishing to %s: %w", messages[0].Subject, wire.ExplainFull(c.js.Named(wire.EventStream), err))
		}
	}
	return sequences, nil
}

func (c *Client) publishWindow(ctx context.Context, messages []*nats.Msg, sequences []uint64) ([]uint64, error) {
	var acks []jetstream.PubAckFuture
	var unsent error
	for _, m := range messages {
		if c.conn.IsReconnecting() { // it would be buffered, and overtake those that were lost
			unsent = nats.ErrConnectionReconnecting
			break
		}
		ack, err := c.js.PublishMsgAsync(&nats.Msg{Subject: m.Subject, Header: m.Header, Data: m.Data}, jetstream.WithRetryAttempts(0))
		if err != nil {
			unsent = err
			break
		}
		acks = append(acks, ack)
	}
	for _, ack := range acks {
		select {
		case stored := <-ack.Ok():
			sequences = append(sequences, stored.Sequence)
		case err := <-ack.Err():
			return sequences, err
		case <-ctx.Done():
			return sequences, ctx.Err()
		}
	}
	return sequences, unsent
}

// collect reads updates until the events at the sequences are answered, and appends their receipts.
func collect(ctx context.Context, updates *reader, sequences []uint64, receipts []Receipt) ([]Receipt, error) {
	found := make(map[uint64]*Receipt, len(sequences))
	for _, sequence := range sequences {
		found[sequence] = nil
	}
	for len(sequences) > 0 {
		m, stamp, err := updates.next(ctx)
		if err != nil {
			return receipts, err
		}
		if len(stamp.Answers) > 0 && stamp.Answers[0] > sequences[0] {
			return receipts, fmt.Errorf("%w: event %d or its answer was purged, and later ones have been answered", ErrRevisionGone, len(receipts)+1)
		}
		if announcesDeletion(stamp) && stamp.Cursor.Sequence > sequences[0] {
			return receipts, fmt.Errorf("%w: %w", wire.Failf(wire.NoSchedule, "%s was deleted before the answer to event %d was read", updates.name, len(receipts)+1), ErrRevisionGone)
		}
		if !slices.ContainsFunc(stamp.Answers, func(sequence uint64) bool { _, ours := found[sequence]; return ours }) {
			continue
		}
		var part struct {
			Revision uint64            `json:"revision"`
			Events   []schedule.Answer `json:"events"`
		}
		if err := json.Unmarshal(m.Data, &part); err != nil || len(part.Events) != len(stamp.Answers) {
			return receipts, fmt.Errorf("cannot read the answers in revision %d", stamp.Revision)
		}
		for i, sequence := range stamp.Answers {
			if _, ours := found[sequence]; ours {
				found[sequence] = &Receipt{Answer: part.Events[i], Revision: part.Revision}
			}
		}
		for len(sequences) > 0 && found[sequences[0]] != nil {
			receipts, sequences = append(receipts, *found[sequences[0]]), sequences[1:]
		}
	}
	return receipts, nil
}
