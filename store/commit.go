package store

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	bolt "go.etcd.io/bbolt"
)

// Commit writes records, and syncs them. A Whole one replaces the file. The others must each follow the
// one before, and those that come together share a transaction.
func (s *Store) Commit(records ...*Record) error {
	for i, r := range slices.Backward(records) {
		if r.whole {
			if err := s.replace(r); err != nil {
				return err
			}
			records = records[i+1:]
			break
		}
	}
	if len(records) == 0 {
		return nil
	}
	if s.file == nil {
		return ErrStale
	}
	next, applied := s.meta, map[string]uint64{}
	err := s.file.write(&next, func(w *writer) error {
		for _, r := range records {
			if !r.Head.Follows(next.Head) {
				return fmt.Errorf("%w: step %d after step %d", ErrStale, r.Head.Step, next.Head.Step)
			}
			if err := w.record(r, applied); err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil {
		s.meta = next
		maps.Copy(s.applied, applied)
	}
	return err
}

func (f *file) write(m *meta, change func(*writer) error) error {
	return f.update(func(tx *bolt.Tx) error {
		w, err := newWriter(tx, m)
		if err != nil {
			return err
		}
		if err := change(w); err != nil {
			return err
		}
		return w.finish()
	})
}

func (w *writer) record(r *Record, applied map[string]uint64) error {
	w.meta.Head = r.Head
	for _, message := range r.outboxRows() {
		if err := w.put(outboxTable, message); err != nil {
			return err
		}
	}
	return eachEdit(r.edits, func(t table, key, value []byte) error {
		switch {
		case t == appliedTable:
			ordinal := w.nextOrdinal()
			applied[decodeApplied(value).ID] = ordinal
			return w.put(t, row{key: numberKey(ordinal), value: value, ordinal: ordinal})
		case len(value) == 0:
			return w.remove(t, key)
		default:
			return w.put(t, row{key: key, value: value})
		}
	})
}

func (r *Record) outboxRows() []row {
	rows := make([]row, len(r.outbox))
	for part, message := range r.outbox {
		rows[part] = row{key: binary.BigEndian.AppendUint32(numberKey(r.Head.Serial), uint32(part)), value: message}
	}
	return rows
}

// replace writes a new file and renames it into place. Unlike one vast transaction, that needs little
// memory, gives the old schedule's disk back, and leaves no long list of free pages for each later
// commit to write.
func (s *Store) replace(r *Record) error {
	m := meta{Head: r.Head}
	rows, err := s.wholeRows(r, &m)
	if err != nil {
		return err
	}
	defer os.Remove(s.draftPath())
	if err := writeDraft(s.draftPath(), &m, rows); err != nil {
		return err
	}
	info, err := os.Stat(s.draftPath())
	if err != nil {
		return err
	}
	s.swapping.Lock()
	defer s.swapping.Unlock()
	if s.file != nil {
		_ = s.file.close() // all that it held is superseded
		s.file = nil
	}
	if err := os.Rename(s.draftPath(), s.path); err != nil {
		return err
	}
	if err := syncFolder(filepath.Dir(s.path)); err != nil {
		return err
	}
	return s.attach(info.Size())
}

// wholeRows returns the rows of the file that r makes. The outbox carries over if r continues it.
func (s *Store) wholeRows(r *Record, m *meta) (rows [tables][]row, err error) {
	if r.Head.Follows(s.meta.Head) && r.Head.Life == s.meta.Head.Life {
		err = s.view(func(tx *bolt.Tx, old meta) error {
			kept, err := scan(tx, old, outboxTable)
			for _, message := range kept {
				rows[outboxTable] = append(rows[outboxTable], row{key: bytes.Clone(message.key), value: bytes.Clone(message.value)})
			}
			return err
		})
		if err != nil {
			return rows, err
		}
	}
	rows[outboxTable] = append(rows[outboxTable], r.outboxRows()...)
	err = eachEdit(r.edits, func(t table, key, value []byte) error {
		m.Ordinal++
		if t == appliedTable {
			key = numberKey(m.Ordinal)
		}
		rows[t] = append(rows[t], row{key: key, value: value, ordinal: m.Ordinal})
		return nil
	})
	return rows, err
}

func writeDraft(path string, m *meta, rows [tables][]row) (err error) {
	const rowsAtOnce = 20_000
	draft, err := openFile(path, 0)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, draft.close()) }()
	draft.db.NoSync, draft.db.NoGrowSync = true, true
	err = draft.update(func(tx *bolt.Tx) error {
		for _, name := range append(bucketNames[:], metaBucket) {
			if _, err := tx.CreateBucket(name); err != nil {
				return err
			}
		}
		return (&writer{tx: tx, meta: m}).finish()
	})
	if err != nil {
		return err
	}
	for t := range tables {
		// bbolt takes quadratic time over keys out of order.
		slices.SortFunc(rows[t], func(a, b row) int { return bytes.Compare(a.key, b.key) })
		for share := range slices.Chunk(rows[t], rowsAtOnce) {
			if err := draft.write(m, func(w *writer) error { return w.fill(t, share) }); err != nil {
				return err
			}
		}
	}
	return draft.db.Sync()
}

func (w *writer) fill(t table, rows []row) error {
	w.buckets[t].FillPercent = 0.9
	for _, r := range rows {
		if err := w.put(t, r); err != nil {
			return err
		}
	}
	return nil
}
