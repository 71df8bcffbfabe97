package store

import (
	"encoding/binary"
	"fmt"
	"maps"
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
	return r.eachEdit(func(t table, key, value []byte) error {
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
