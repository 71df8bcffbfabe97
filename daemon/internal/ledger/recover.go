package ledger

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"reslot/internal/wire"
	"reslot/store"
)

// recover is the one rule of recovery. A journal that can be read wins. A file stands in only for a journal
// that has lost records of that same schedule, and only if it has the latest state that NATS knows of. Any
// other file is set aside. Afterwards the file has that state, or is not Loaded.
func (l *Ledger) recover(ctx context.Context, latest store.Head) error {
	held, err := l.Held(ctx, l.journal.end.Leader)
	if err != nil {
		return err
	}
	if l.standsIn(latest, held) {
		return nil
	}
	if own := l.Head(); own.Loaded && (own.Life != latest.Life || own.Revision > latest.Revision || !l.journal.end.Head.Loaded) {
		if err := l.setAside(unused, latest); err != nil {
			return err
		}
	}
	if held {
		return ErrHeld
	}
	if err := l.rebuild(ctx, latest); errors.Is(err, errUnusable) {
		l.Log.Error("NATS has lost a part of its copy of the schedule", "error", err)
	} else if err != nil {
		return err
	}
	if has(l.store, latest) || latest.Revision == 0 && !l.Head().Loaded {
		return nil
	}
	return l.salvage(ctx, latest)
}

// standsIn reports whether the file has records that the journal lacks. A file that was last used with
// another NATS server takes nothing from a daemon that is serving the schedule.
func (l *Ledger) standsIn(latest store.Head, held bool) bool {
	own := l.Head()
	if !has(l.store, latest) {
		return false
	}
	ahead := own.Revision > latest.Revision || own.Term == latest.Term && own.Step > latest.Step
	return !latest.Loaded || ahead && (!held || own.Cursor.Stream == latest.Cursor.Stream)
}

// has reports whether a store holds the latest state, or one that came of it.
func has(s *store.Store, latest store.Head) bool {
	own := s.Head()
	switch {
	case !own.Loaded:
		return false
	case latest.Revision == 0: // NATS knows of no such schedule, or that it was deleted
		return !latest.Deleted || own.Life == latest.Life
	case own.Life != latest.Life || own.Revision < latest.Revision:
		return false
	case own.Mark == latest.Mark || latest.Mark == 0:
		return true
	}
	if mark := markAt(s, latest.Serial); mark != 0 {
		return mark == latest.Mark
	}
	// The outbox does not go back that far. Within a term there is one writer.
	return own.Revision > latest.Revision && (!latest.Loaded || own.Term == latest.Term)
}

// compare orders heads by age.
func compare(a, b store.Head) int {
	return cmp.Or(cmp.Compare(a.Term, b.Term), cmp.Compare(a.Step, b.Step))
}

// rebuild commits the journal's entries that the file lacks, after the checkpoint if they do not follow from it.
func (l *Ledger) rebuild(ctx context.Context, latest store.Head) error {
	end := l.journal.end
	level := func() bool { return compare(l.Head(), end.Head) == 0 }
	if end.Head.Term == 0 || level() {
		return nil
	}
	if !end.Whole && l.Head().Loaded {
		if err := l.replay(ctx); err != nil || level() {
			return err
		}
	}
	record, err := l.journal.fetch(ctx, end.Base.Object, l.journal.body)
	if err != nil {
		return err
	}
	if end.Head.Loaded {
		l.Log.Info("rebuilding the schedule from NATS", "revision", end.Head.Revision)
	}
	kind := superseded
	if own := l.Head(); compare(own, record.Head) > 0 || own.Cursor.Stream != end.Head.Cursor.Stream {
		kind = unused // it may have what the checkpoint lacks
	}
	if err := l.setAside(kind, latest); err != nil {
		return err
	}
	if err := l.write(record); err != nil || end.Whole {
		return err
	}
	if err := l.replay(ctx); err != nil || level() {
		return err
	}
	return fmt.Errorf("%w: the entry after step %d is missing", errUnusable, l.Head().Step)
}

// replay commits each entry, up to the journal's end, that follows from the file.
func (l *Ledger) replay(ctx context.Context) error {
	tail, err := l.journal.subject.Tail(ctx, wire.Cursor{})
	if err != nil {
		return err
	}
	defer tail.Close()
	for tail.Cursor.Sequence < l.journal.last {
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
			e := ReadEntry(&m)
			if !e.Head.Follows(head) || m.Cursor.Sequence > l.journal.last {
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
