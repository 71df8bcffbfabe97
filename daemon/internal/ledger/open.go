package ledger

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"reslot/internal/wire"
	"reslot/schedule"
	"reslot/store"
)

// Open takes the schedule up: it brings the file and the journal level, shuts earlier leaders out, and
// delivers what they left undelivered. Close it even after an error.
//
// If neither the file nor the journal has all that was published, the head is left with a Revision
// but not Loaded: the schedule is lost, and a load continues it.
func (l *Ledger) Open(ctx context.Context) error {
	if err := l.openStore(); err != nil {
		return err
	}
	subject, last, err := openJournal(ctx, l.JS, l.Name)
	if err != nil {
		return err
	}
	l.journal = journal{Options: &l.Options, subject: subject}
	var end entry
	if last != nil {
		end, _ = readEntry(last)
		l.journal.last, l.journal.base = last.Cursor.Sequence, end.Base
	}
	head, err := l.catchUp(ctx, last, end)
	if err != nil {
		return err
	}
	published, err := l.updates.open(ctx)
	if err != nil {
		return err
	}
	head = reckon(head, published)
	if head.Cursor, err = l.resumeAt(ctx, wire.Cursor(head.Cursor), wire.Cursor(end.Head.Cursor), published.Cursor); err != nil {
		return err
	}
	if l.wasSetAside && head.Revision == 0 && !head.Deleted {
		l.Log.Error(`NATS has no copy of the schedule either; bring it back with "reslot restore" or "reslot load"`)
	}
	l.wasSetAside, l.rebuilding = false, false
	level := end.Head.Term != 0 && compare(l.Head(), end.Head) == 0 && !l.baseGone(ctx, end.Base)
	head.Term, head.Step, head.Parent = later(max(head.Term, end.Head.Term)), head.Step+1, head.Term
	if err := l.takeOver(ctx, head, level); err != nil {
		return err
	}
	return l.Deliver(ctx)
}

// resumeAt returns the place in the event stream to read on from. A data folder that comes back to a
// server has its cursor from another one, but this one's journal and updates say how far it had got.
func (l *Ledger) resumeAt(ctx context.Context, own wire.Cursor, earlier ...wire.Cursor) (store.Cursor, error) {
	events, err := l.JS.Events(ctx, l.Name)
	if err != nil || events.Holds(own) {
		return store.Cursor(own), err
	}
	for _, c := range earlier {
		if events.Holds(c) && (!events.Holds(own) || c.Sequence > own.Sequence) {
			own = c
		}
	}
	return store.Cursor(own), nil
}

func (l *Ledger) openStore() (err error) {
	if l.store, err = store.Open(l.Path); errors.Is(err, store.ErrCorrupt) {
		l.setAside(err)
		l.store, err = store.Open(l.Path)
	}
	if err != nil {
		return fmt.Errorf("%w: %w", ErrDisk, err)
	}
	return nil
}

// replaceStore sets aside a file that is sound but of no use, and opens an empty one.
func (l *Ledger) replaceStore(why error) error {
	l.Close(nil)
	l.setAside(why)
	return l.openStore()
}

// compare orders heads by age. Within a term there is one writer, so the later head continues the
// earlier; a record that a deposed leader wrote to its file alone is of an older term than the journal.
func compare(a, b store.Head) int {
	return cmp.Or(cmp.Compare(a.Term, b.Term), cmp.Compare(a.Step, b.Step))
}

// catchUp brings the file up to the journal, unless it knows better, and returns the head to go on from.
func (l *Ledger) catchUp(ctx context.Context, last *wire.Message, end entry) (store.Head, error) {
	own := l.Head()
	// A daemon that found nothing in NATS may have written that there is no such schedule.
	if compare(own, end.Head) >= 0 || own.Loaded && !end.Head.Loaded && !end.Head.Deleted {
		return own, nil
	}
	if own.Loaded && end.Head.Loaded && own.Life != end.Head.Life {
		if err := l.replaceStore(fmt.Errorf("it is at revision %d, and NATS has a newer schedule of that name at revision %d", own.Revision, end.Head.Revision)); err != nil {
			return own, err
		}
	}
	err := l.rebuild(ctx, last, end)
	if !errors.Is(err, errUnusable) {
		return l.Head(), err
	}
	l.Log.Error("NATS has lost a part of its copy of the schedule", "error", err)
	if own = l.Head(); own.Life == end.Head.Life && own.Revision == end.Head.Revision {
		return own, nil
	}
	lost := end.Head
	lost.Loaded = false
	return lost, nil
}

// reckon returns the head to go on from, given the last message of the update stream.
func reckon(head store.Head, published wire.Stamp) store.Head {
	ahead := published.Life == head.Life && published.Serial > head.Serial
	if ahead || published.Life > head.Life && (published.Revision > 0 || head.Life == 0) {
		head.Loaded = head.Loaded && ahead && published.Revision == head.Revision // only rejections were missed
		head.Life, head.Serial, head.Revision, head.Answered = published.Life, published.Serial, published.Revision, published.Answered
		head.Cursor, head.Command, head.Outcome = store.Cursor(published.Cursor), "", nil
	}
	if head.Life == 0 {
		head.Life = later(0)
	}
	return head
}

// takeOver writes a term's first record. This one goes to the journal first: in the file alone, it
// would outrank all that the old leader went on to publish.
func (l *Ledger) takeOver(ctx context.Context, head store.Head, level bool) error {
	own := l.Head()
	brief, err := store.NewRecord(head, schedule.Delta{}, nil, nil)
	if err != nil {
		return err
	}
	record := brief
	continues := head.Loaded == own.Loaded && head.Life == own.Life
	if continues && (!level || !head.Loaded) {
		if record, err = l.store.Checkpoint(); err != nil {
			return err
		}
		record.Head = head
	}
	if err := l.journal.append(ctx, record); err != nil {
		return err
	}
	if head.Loaded {
		return l.write(brief)
	}
	if own.Loaded {
		if err := l.replaceStore(fmt.Errorf("it ends at revision %d, and %d was published", own.Revision, head.Revision)); err != nil {
			return err
		}
	}
	return l.write(record)
}

// rebuild commits the entries that the file lacks, after the checkpoint if it is too far behind.
func (l *Ledger) rebuild(ctx context.Context, last *wire.Message, end entry) error {
	if !end.Whole && l.Head().Loaded {
		if err := l.replay(ctx, last); err != nil || compare(l.Head(), end.Head) == 0 {
			return err
		}
	}
	if end.Head.Loaded && !l.rebuilding {
		l.rebuilding = true
		l.Log.Info("rebuilding the schedule from NATS", "revision", end.Head.Revision)
	}
	record, err := l.journal.fetch(ctx, end.Base.Object, last.Data)
	if err != nil {
		return err
	}
	if err := l.write(record); err != nil || end.Whole {
		return err
	}
	if err := l.replay(ctx, last); err != nil || compare(l.Head(), end.Head) == 0 {
		return err
	}
	return fmt.Errorf("%w: the entry after step %d is missing", errUnusable, l.Head().Step)
}

// replay commits each entry, up to last, that follows from the file.
func (l *Ledger) replay(ctx context.Context, last *wire.Message) error {
	tail, err := l.journal.subject.Tail(ctx, wire.Cursor{})
	if err != nil {
		return err
	}
	defer tail.Close()
	for tail.Cursor.Sequence < last.Cursor.Sequence {
		batch, err := tail.Next(ctx)
		if err != nil {
			return err
		}
		if len(batch) == 0 && tail.Pending == 0 {
			return ErrFenced
		}
		var records []*store.Record
		head := l.Head()
		for _, m := range batch {
			e, ok := readEntry(&m)
			if !ok || !e.Head.Follows(head) || m.Cursor.Sequence > last.Cursor.Sequence {
				continue
			}
			record, err := l.journal.fetch(ctx, e.Object, m.Data)
			if err != nil {
				return err
			}
			records, head = append(records, record), e.Head
		}
		if err := l.write(records...); err != nil {
			return err
		}
	}
	return nil
}
