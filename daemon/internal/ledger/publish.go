package ledger

import (
	"context"
	"time"

	"github.com/nats-io/nats.go"

	"reslot/internal/wire"
	"reslot/store"
)

// publisher keeps the update stream level with the outbox.
type publisher struct {
	*Options
	subject *wire.Subject
	last    uint64     // the sequence of the subject's last message, or 0
	stamp   wire.Stamp // of the last that a daemon published
	// delivered is the last update that is known to have been published whole. It outlasts a session, and
	// goes into the journal, so that an update is not published again when the stream has dropped it.
	delivered struct{ life, serial uint64 }
	sentAt    time.Time
	// inHand is the outbox of the last commit, if it is one message, to save reading it back.
	inHand [][]byte
}

// open returns the stamp of the last update.
func (p *publisher) open(ctx context.Context) (_ wire.Stamp, err error) {
	p.last, p.stamp, p.inHand = 0, wire.Stamp{}, nil
	if p.subject, err = p.JS.Updates(ctx, p.Name); err != nil {
		return p.stamp, err
	}
	last, err := p.subject.Last(ctx)
	if last != nil {
		p.last = last.Cursor.Sequence
		_, p.stamp, err = p.subject.LastUpdate(ctx, last)
	}
	if p.stamp.Part == p.stamp.Parts {
		p.noteDelivered(p.stamp.Life, p.stamp.Serial)
	}
	return p.stamp, err
}

func (p *publisher) noteDelivered(life, serial uint64) {
	if life != 0 {
		p.delivered.serial, p.delivered.life = max(serial, p.deliveredOf(life)), life
	}
}

func (p *publisher) deliveredOf(life uint64) uint64 {
	if p.delivered.life != life {
		return 0
	}
	return p.delivered.serial
}

// confirm makes sure that the stream will take the next update, unless it has only just taken one. At
// worst, core subscribers hear an update twice.
func (p *publisher) confirm(ctx context.Context, publishing bool) error {
	const onlyJust = 20 * time.Millisecond
	if !publishing || time.Since(p.sentAt) < onlyJust {
		return nil
	}
	return endsAt(ctx, p.subject, p.last)
}

func (p *publisher) catchUp(ctx context.Context, s *store.Store, fence *journal) error {
	head := s.Head()
	if p.stamp.Life != 0 && p.stamp.Life != head.Life { // of a schedule that has been deleted
		if err := p.subject.Purge(ctx, p.last+1); err != nil {
			return err
		}
		p.last, p.stamp = 0, wire.Stamp{}
	}
	serial, done := p.next(head)
	for ; serial <= head.Serial; serial, done = serial+1, 0 {
		messages, late := p.inHand, serial != head.Serial || p.inHand == nil
		if late {
			var err error
			if messages, err = s.Outbox(serial); err != nil {
				return err
			}
		}
		for _, message := range messages[min(done, len(messages)):] {
			if err := p.publish(ctx, message, late, fence); err != nil {
				return err
			}
		}
	}
	p.inHand = nil
	return nil
}

// next returns the first update that the stream lacks, and how many of its parts it has. A stream that
// fell back gets all that it lost, and one that was emptied only what nobody is known to have heard.
func (p *publisher) next(head store.Head) (serial uint64, parts int) {
	switch {
	case p.stamp.Life == head.Life && p.stamp.Part < p.stamp.Parts:
		return p.stamp.Serial, p.stamp.Part
	case p.stamp.Life == head.Life:
		return p.stamp.Serial + 1, 0
	case p.deliveredOf(head.Life) >= head.Serial:
		return head.Serial + 1, 0
	}
	return head.Serial, 0
}

func (p *publisher) publish(ctx context.Context, sealed []byte, late bool, fence *journal) error {
	stamp, body, err := unseal(sealed)
	if err != nil {
		return err
	}
	if late && len(stamp.Answers) > 0 {
		if stamp.Answers, err = p.stillTrue(ctx, stamp); err != nil {
			return err
		}
	}
	if err := fence.confirm(ctx); err != nil {
		return err
	}
	if err := p.Fault(Publishing); err != nil {
		return err
	}
	if p.last, err = publishAfter(ctx, p.JS, &nats.Msg{Subject: p.subject.Name, Header: stamp.Header(), Data: body}, p.last); err != nil {
		return err
	}
	p.stamp, p.sentAt = stamp, time.Now()
	if stamp.Part == stamp.Parts {
		p.noteDelivered(stamp.Life, stamp.Serial)
	}
	return p.Fault(Published)
}

// stillTrue returns a stamp's sequences, unless the event stream has lost those events. It gives their
// sequences to new ones, whose senders would take these answers for theirs.
func (p *publisher) stillTrue(ctx context.Context, stamp wire.Stamp) ([]uint64, error) {
	events, err := p.JS.Events(ctx, p.Name)
	if err != nil {
		return nil, err
	}
	last, err := events.From(ctx, stamp.Cursor.Sequence)
	if err != nil || last == nil || !last.Cursor.Same(stamp.Cursor) {
		return nil, err
	}
	return stamp.Answers, nil
}
