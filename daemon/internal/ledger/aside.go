package ledger

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"

	"reslot/store"
)

// The endings of the files that are set aside. Only a superseded one is ever overwritten, by the next.
const (
	damaged    = ".damaged"
	unused     = ".aside" // sound, but not the schedule that NATS has
	superseded = ".old"   // an earlier state of the schedule that has just been read from NATS
)

func (l *Ledger) openStore() (err error) {
	l.store, err = store.Open(l.Path)
	if errors.Is(err, store.ErrCorrupt) {
		l.setAsideDamaged(err)
		l.store, err = store.Open(l.Path)
	}
	if err != nil {
		return fmt.Errorf("%w: %w", ErrDisk, err)
	}
	return nil
}

func (l *Ledger) setAsideDamaged(cause error) {
	path := l.freePath(damaged)
	if err := os.Rename(l.Path, path); err == nil {
		l.damaged = true
		l.Log.Warn("the schedule's file is damaged; setting it aside, to rebuild it from NATS", "kept", path, "error", cause)
	}
}

// setAside renames a file that holds a schedule, and opens an empty one.
func (l *Ledger) setAside(kind string, latest store.Head) error {
	own := l.Head()
	if !own.Loaded {
		return nil
	}
	l.closeStore()
	path := l.Path + superseded
	if kind != superseded {
		path = l.freePath(kind)
	}
	if err := os.Rename(l.Path, path); err != nil {
		return fmt.Errorf("%w: %w", ErrDisk, err)
	}
	switch {
	case kind == superseded:
		l.Log.Info("setting an old copy of the schedule aside", "kept", path, "revision", own.Revision)
	case latest.Deleted:
		l.Log.Info("the schedule has been deleted; setting this copy aside", "kept", path, "revision", own.Revision)
	default:
		l.Log.Warn("this copy of the schedule is not the one that NATS has; setting it aside",
			"kept", path, "revision", own.Revision, "revision_in_nats", latest.Revision, "same_origin", own.Life == latest.Life)
	}
	return l.openStore()
}

// asidePath returns the name of the nth file of a kind, from 1.
func (l *Ledger) asidePath(kind string, n int) string {
	if n == 1 {
		return l.Path + kind
	}
	return l.Path + kind + strconv.Itoa(n)
}

func (l *Ledger) freePath(kind string) string {
	for n := 1; ; n++ {
		if _, err := os.Lstat(l.asidePath(kind, n)); err != nil {
			return l.asidePath(kind, n)
		}
	}
}

// salvage looks for the latest state beyond the file and the journal: in the last checkpoint, and in the files
// that were set aside. A checkpoint that falls short is set aside too, for a later load would replace it.
func (l *Ledger) salvage(ctx context.Context, latest store.Head) error {
	if err := l.setAside(unused, latest); err != nil || latest.Revision == 0 {
		return err
	}
	if l.journal.end.Head.Revision == 0 {
		if err := l.readLastCheckpoint(ctx); err != nil || has(l.store, latest) {
			return err
		}
		if err := l.setAside(unused, latest); err != nil {
			return err
		}
	}
	const gaps = 16 // files that were deleted, or brought back
	for n, missing := 1, 0; missing < gaps; n++ {
		path := l.asidePath(unused, n)
		if _, err := os.Stat(path); err != nil {
			missing++
		} else if fileHas(path, latest) {
			return l.bringBack(path)
		}
	}
	return nil
}

func (l *Ledger) readLastCheckpoint(ctx context.Context) error {
	names, err := l.JS.Checkpoints().Names(ctx)
	if err != nil {
		return err
	}
	var last Object
	for _, name := range names {
		if o, ok := ParseObject(name); ok && o.Schedule == l.Name && !o.partial && compare(o.at, last.at) > 0 {
			last = o
		}
	}
	if last.Name == "" {
		return nil
	}
	record, err := l.journal.fetch(ctx, last.Name, nil)
	if errors.Is(err, errUnusable) || err == nil && !record.Whole() {
		return nil
	}
	if err != nil {
		return err
	}
	return l.write(record)
}

func fileHas(path string, latest store.Head) bool {
	s, err := store.Open(path)
	if err != nil {
		return false
	}
	defer s.Close()
	return has(s, latest)
}

func (l *Ledger) bringBack(path string) error {
	l.closeStore()
	if err := os.Rename(path, l.Path); err != nil {
		return fmt.Errorf("%w: %w", ErrDisk, err)
	}
	l.Log.Warn("a file that was set aside has the schedule that NATS has lost; using it", "file", path)
	return l.openStore()
}
