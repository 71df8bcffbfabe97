package events

import (
	"context"
	"fmt"
	"iter"

	"reslot/internal/wire"
	"reslot/schedule"
)

// Watch yields a schedule's updates, each whole and once, starting with revision from. With 0 it
// starts with the next one published. To keep a copy, take a Snapshot and watch from its revision + 1.
//
// The schedule need not be loaded yet. Rejections for one that is not have revision 0. So has the update
// that announces a deletion, whose cause is schedule.CauseDelete; a load then starts over at 1. The sequence ends only after an error, such as the
// context's, or ErrRevisionGone. A caller that is slow holds nothing up: updates wait in the stream.
func (c *Client) Watch(ctx context.Context, name string, from uint64) iter.Seq2[*schedule.Update, error] {
	return func(yield func(*schedule.Update, error) bool) {
		w := watcher{reader: reader{client: c, name: name}, expected: from}
		defer w.close()
		err := w.start(ctx)
		for err == nil {
			var update *schedule.Update
			if update, err = w.update(ctx); err == nil && !yield(update, nil) {
				return
			}
		}
		yield(nil, err)
	}
}

type watcher struct {
	reader
	expected uint64     // the next revision; 0 takes any
	seen     wire.Stamp // of the last message taken
}

func (w *watcher) start(ctx context.Context) error {
	if err := checkName(w.name); err != nil {
		return err
	}
	found, err := w.seek(ctx, w.expected)
	if err != nil || found.last == nil {
		return err
	}
	last, _ := wire.ReadStamp(found.last.Header)
	// A status may tell of a revision a moment before it is published.
	if w.expected > last.Revision+2 {
		return fmt.Errorf("%w: %s is only at revision %d", ErrRevisionGone, w.name, last.Revision)
	}
	w.seen.Life = last.Life
	if found.first == nil {
		w.seen = last
	}
	return nil
}

// update returns the next whole update that is due.
func (w *watcher) update(ctx context.Context) (*schedule.Update, error) {
	for {
		u, err := w.assemble(ctx)
		switch {
		case err != nil:
			return nil, err
		case u.Revision == 0:
			return u, nil
		case u.Revision < w.expected:
			continue
		case u.Revision > w.expected && w.expected > 0:
			return nil, fmt.Errorf("%w: %s has revision %d where %d is due", ErrRevisionGone, w.name, u.Revision, w.expected)
		}
		w.expected = u.Revision + 1
		return u, nil
	}
}

// assemble joins the parts of the next update. It passes over one whose first parts are gone, and over
// what the daemon publishes again for a stream that lost it.
func (w *watcher) assemble(ctx context.Context) (*schedule.Update, error) {
	var whole *schedule.Update
	for {
		m, stamp, err := w.next(ctx)
		if err != nil {
			return nil, err
		}
		seen := w.seen
		if stamp.Life != seen.Life && seen.Life != 0 {
			if stamp.Deletions > 0 && !announcesDeletion(stamp) {
				return nil, fmt.Errorf("%w: %s was deleted, and has been loaded again", ErrRevisionGone, w.name)
			}
			seen, w.expected = wire.Stamp{}, 0
		}
		if stamp.Serial < seen.Serial || stamp.Serial == seen.Serial && stamp.Part <= seen.Part {
			continue
		}
		w.seen = stamp
		part, err := decodeUpdate(m)
		switch {
		case err != nil:
			return nil, err
		case stamp.Part == 1:
			whole = part
		case whole != nil && stamp.Serial == seen.Serial && stamp.Part == seen.Part+1:
			join(whole, part)
		default:
			whole = nil
		}
		if whole != nil && stamp.Part == stamp.Parts {
			return whole, nil
		}
	}
}
