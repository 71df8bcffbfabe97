package events

import (
	"context"
	"errors"
	"fmt"

	"github.com/go-json-experiment/json"

	"reslot/internal/wire"
	"reslot/schedule"
)

// reader reads the messages of a schedule's updates in order, through any interruption.
type reader struct {
	client *Client
	name   string
	cursor wire.Cursor
	tail   *wire.Tail
	batch  []wire.Message
}

// extent is the first message that a seek found, and the last that the stream held. Either may be nil.
type extent struct{ first, last *wire.Message }

// seek puts the reader before the first message of at least that revision, or else at the end, where
// revision 0 puts it too.
func (r *reader) seek(ctx context.Context, revision uint64) (found extent, err error) {
	r.close()
	err = r.client.persist(ctx, func() error {
		subject, err := r.open(ctx)
		if err != nil {
			return err
		}
		end, err := subject.Last(ctx)
		if err != nil {
			return err
		}
		if found.last, _, err = subject.LastUpdate(ctx, end); err != nil || found.last == nil {
			return err
		}
		r.cursor = found.last.Cursor
		if revision == 0 {
			return nil
		}
		found.first, err = subject.SearchUpdates(ctx, found.last, func(_ *wire.Message, stamp wire.Stamp) bool { return stamp.Revision >= revision })
		if found.first != nil {
			r.cursor = subject.Before(found.first.Cursor.Sequence)
		}
		return err
	})
	return found, err
}

func (r *reader) open(ctx context.Context) (*wire.Subject, error) {
	return r.client.js.Updates(ctx, r.name)
}

// next returns the next message that a daemon published.
func (r *reader) next(ctx context.Context) (wire.Message, wire.Stamp, error) {
	for {
		for len(r.batch) > 0 {
			m := r.batch[0]
			r.batch, r.cursor = r.batch[1:], m.Cursor
			if stamp, ok := wire.ReadStamp(m.Header); ok {
				return m, stamp, nil
			}
		}
		if err := r.fill(ctx); err != nil {
			return wire.Message{}, wire.Stamp{}, err
		}
	}
}

func (r *reader) fill(ctx context.Context) error {
	if r.tail == nil {
		err := r.client.persist(ctx, func() error {
			subject, err := r.open(ctx)
			if err == nil {
				r.tail, err = subject.Tail(ctx, r.cursor)
			}
			return err
		})
		if errors.Is(err, ErrUnavailable) {
			return nil // the stream was there at the seek, so it will be back
		}
		if err != nil {
			return err
		}
	}
	batch, err := r.tail.Next(ctx)
	if err != nil {
		r.close()
	}
	r.batch = batch
	if wire.Transient(err) {
		return ctx.Err()
	}
	return err
}

func (r *reader) close() {
	if r.tail != nil {
		r.tail.Close()
	}
	r.tail, r.batch = nil, nil
}

// announcesDeletion reports whether an update is the one that a deletion leaves in place of the history.
func announcesDeletion(stamp wire.Stamp) bool {
	return stamp.Deletions > 0 && stamp.Serial == 1 && stamp.Revision == 0
}

func decodeUpdate(m wire.Message) (*schedule.Update, error) {
	var u schedule.Update
	if err := json.Unmarshal(m.Data, &u); err != nil {
		return nil, fmt.Errorf("cannot read the update at sequence %d: %w", m.Cursor.Sequence, err)
	}
	u.Part, u.Parts = 0, 0
	return &u, nil
}

// join adds a later part to an update.
func join(whole, part *schedule.Update) {
	whole.Events = append(whole.Events, part.Events...)
	whole.Changes = append(whole.Changes, part.Changes...)
	whole.Resources = append(whole.Resources, part.Resources...)
	whole.Jobs = append(whole.Jobs, part.Jobs...)
}
