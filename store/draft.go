package store

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	bolt "go.etcd.io/bbolt"
)

// replace writes a new file and renames it into place. Unlike one vast transaction, that needs little
// memory, gives the old schedule's disk back, and leaves no long list of free pages for each later
// commit to write.
func (s *Store) replace(r *Record) error {
	outbox, err := s.outboxAfter(r)
	if err != nil {
		return err
	}
	defer os.Remove(s.draftPath())
	if err := writeDraft(s.draftPath(), r, outbox); err != nil {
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

// outboxAfter returns the outbox of the file that r makes. The present one carries over if r continues it.
func (s *Store) outboxAfter(r *Record) (rows []row, err error) {
	if r.Head.Follows(s.meta.Head) && r.Head.Life == s.meta.Head.Life {
		err = s.view(func(tx *bolt.Tx, old meta) error {
			return eachRow(tx, old, outboxTable, func(message row, _ []byte) {
				rows = append(rows, row{key: bytes.Clone(message.key), value: bytes.Clone(message.value)})
			})
		})
	}
	return append(rows, r.outboxRows()...), err
}

// A draft is a file that is being filled, a few megabytes to a transaction.
type draft struct {
	*file
	meta meta
	// waiting are the rows of the next transaction, whose keys and values lie in buffer.
	waiting []sealedRow
	buffer  []byte
}

type sealedRow struct {
	table       table
	key, sealed []byte
}

func writeDraft(path string, r *Record, outbox []row) (err error) {
	d := draft{meta: meta{Head: r.Head}}
	if d.file, err = openFile(path, int64(r.editBytes())); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, d.close()) }()
	d.db.NoSync, d.db.NoGrowSync = true, true
	err = d.update(func(tx *bolt.Tx) error {
		for _, name := range append(bucketNames[:], metaBucket) {
			if _, err := tx.CreateBucket(name); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	if err := r.eachEdit(d.add); err != nil {
		return err
	}
	var sealed []byte
	for _, message := range outbox {
		message.ordinal = d.meta.Ordinal + 1
		sealed = message.appendSealed(sealed[:0])
		if err := d.add(outboxTable, message.key, sealed); err != nil {
			return err
		}
	}
	if err := d.flush(); err != nil {
		return err
	}
	return d.db.Sync()
}

func (d *draft) add(t table, key, sealed []byte) error {
	const bytesAtOnce = 4 << 20
	r, err := unseal(key, sealed)
	if err != nil {
		return err
	}
	if t == appliedTable && len(r.value) < appliedTimeBytes {
		return fmt.Errorf("%w: a record has a malformed edit", ErrCorrupt)
	}
	d.meta.Ordinal = max(d.meta.Ordinal, r.ordinal)
	d.waiting = append(d.waiting, sealedRow{t, d.keep(key), d.keep(sealed)})
	if len(d.buffer) < bytesAtOnce {
		return nil
	}
	return d.flush()
}

func (d *draft) keep(data []byte) []byte {
	d.buffer = append(d.buffer, data...)
	return slices.Clip(d.buffer[len(d.buffer)-len(data):])
}

func (d *draft) flush() error {
	err := d.write(&d.meta, func(w *writer) error {
		for _, b := range w.buckets {
			b.FillPercent = 0.9
		}
		for i, r := range d.waiting {
			// Rows come in order, so only a twin of the last can be there already.
			if i == 0 || bytes.Equal(r.key, d.waiting[i-1].key) {
				if _, err := w.forget(r.table, r.key); err != nil {
					return err
				}
			}
			if err := w.putSealed(r.table, r.key, r.sealed); err != nil {
				return err
			}
		}
		return nil
	})
	d.waiting, d.buffer = d.waiting[:0], d.buffer[:0]
	return err
}
