package ledger

import (
	"context"
	"time"

	"reslot/internal/wire"
	"reslot/schedule"
	"reslot/store"
)

// Open takes the schedule up: it recovers the file, shuts earlier leaders out, and delivers what they left
// undelivered. It returns ErrHeld if the schedule is another daemon's. Close it even after an error.
//
// If no copy within reach has all that was published, the head is left with a Revision but not Loaded. The
// schedule is then lost, until a daemon with a copy takes it over, or a load continues it.
func (l *Ledger) Open(ctx context.Context) error {
	if err := l.openStore(); err != nil {
		return err
	}
	// In this order, the updates are ahead of the journal only if that has lost something.
	published, err := l.updates.open(ctx)
	if err != nil {
		return err
	}
	if err := l.journal.open(ctx); err != nil {
		return err
	}
	end := l.journal.end
	latest := latestOf(end.Head, published)
	if err := l.recover(ctx, latest); err != nil {
		return err
	}
	head := l.headFrom(latest)
	if head.Cursor, err = l.resumeAt(ctx, wire.Cursor(head.Cursor), wire.Cursor(end.Head.Cursor), published.Cursor); err != nil {
		return err
	}
	if l.damaged && head.Revision == 0 && !head.Deleted {
		l.Log.Error(`NATS has no copy of the schedule either; bring it back with "reslot restore" or "reslot load"`)
	}
	l.damaged = false
	l.updates.noteDelivered(end.Head.Life, end.Delivered)
	if err := l.takeOver(ctx, head); err != nil {
		return err
	}
	l.upkeep = upkeep{weightFloor: l.journal.weightFloor()}
	if l.journal.end.Idle != nil { // the last leader left nothing to trim
		l.upkeep.trimmedBase = l.journal.base.Sequence
	}
	if _, err := l.updates.open(ctx); err != nil { // the last leader may have published since
		return err
	}
	return l.Deliver(ctx)
}

// latestOf returns the latest state that NATS knows of: the journal's, unless the last update is ahead of it.
// It is Loaded only if it is the journal's.
func latestOf(journal store.Head, published wire.Stamp) store.Head {
	sameLife := published.Life == journal.Life && published.Serial > journal.Serial
	laterLife := published.Life > journal.Life && (published.Revision > 0 || published.Deletions > 0 || journal.Life == 0)
	if !sameLife && !laterLife {
		return journal
	}
	return store.Head{
		Mark: published.Mark, Life: published.Life, Serial: published.Serial, Revision: published.Revision, Answered: published.Answered,
		Deletions: published.Deletions, Deleted: published.Deletions > 0 && published.Revision == 0, Cursor: store.Cursor(published.Cursor),
	}
}

// headFrom returns the head to go on from, once the file has been recovered.
func (l *Ledger) headFrom(latest store.Head) store.Head {
	head := l.Head()
	switch sameLife := head.Life == latest.Life; {
	case !head.Loaded && (!sameLife || head.Serial != latest.Serial):
		head = latest
		head.Loaded, head.Command = false, ""
	case sameLife && head.Serial < latest.Serial: // the file missed only rejections
		head.Serial, head.Answered, head.Cursor, head.Command, head.Outcome = latest.Serial, latest.Answered, latest.Cursor, "", nil
	}
	if head.Life == 0 {
		head.Life = later(0)
	}
	return head
}

// resumeAt returns the furthest of the cursors that are of the event stream, or else the file's own. A data
// folder that comes back to a server has its cursor from another one, but this one's journal and updates
// say how far it had got.
func (l *Ledger) resumeAt(ctx context.Context, own wire.Cursor, others ...wire.Cursor) (store.Cursor, error) {
	events, err := l.JS.Events(ctx, l.Name)
	if err != nil {
		return store.Cursor{}, err
	}
	for _, c := range others {
		if events.Holds(c) && (!events.Holds(own) || c.Sequence > own.Sequence && c.Time > own.Time) {
			own = c
		}
	}
	return store.Cursor(own), nil
}

// takeOver writes a term's first record. This one goes to the journal first: in the file alone, it
// would look like a continuation of all that the old leader went on to publish.
func (l *Ledger) takeOver(ctx context.Context, head store.Head) error {
	own, end := l.Head(), l.journal.end
	level := end.Head.Term != 0 && compare(own, end.Head) == 0 && !l.baseGone(ctx, end.Base)
	head.Term, head.Step, head.Parent = later(max(own.Term, end.Head.Term)), head.Step+1, head.Term
	brief, err := store.NewRecord(head, schedule.Delta{}, nil, nil)
	if err != nil {
		return err
	}
	record := brief
	if head.Loaded && !level || !head.Loaded && head.Life == own.Life && head.Serial == own.Serial {
		if record, err = l.store.Checkpoint(); err != nil {
			return err
		}
		record.Head = head
	}
	note := Note{Leader: l.Run, Delivered: l.updates.deliveredOf(head.Life)}
	if level && head.Loaded {
		note.Idle = end.Idle
	}
	if err := l.journal.append(ctx, record, note); err != nil {
		return err
	}
	if head.Loaded {
		return l.write(brief)
	}
	return l.write(record)
}

// later returns a term or a life after the given one. Counting in milliseconds keeps them in order even
// for a daemon that knows of no earlier one.
func later(than uint64) uint64 { return max(than+1, uint64(time.Now().UnixMilli())) }
