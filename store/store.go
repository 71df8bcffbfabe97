// Package store keeps one schedule in one bbolt file: its state, the cursor in the event stream, the ids
// of the applied events, and the latest updates (the outbox).
//
// All that a revision changes is one Record, written in one transaction. A record can also be sent
// elsewhere and committed there, which is how a daemon with an empty disk gets a schedule.
//
// bbolt does not notice damage, so every value has a checksum, and every bucket a sum of those.
package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"

	bolt "go.etcd.io/bbolt"

	"reslot/schedule"
)

var (
	// ErrCorrupt says that a file or a record is empty, cut short or altered.
	ErrCorrupt = errors.New("the stored data is damaged")
	// ErrNewer says that a later version of reslot wrote the file or the record.
	ErrNewer = errors.New("the stored data is in a newer format; upgrade reslot")
	// ErrStale says that a record does not follow from what the store holds.
	ErrStale = errors.New("the record does not follow the store's last")
)

// Head is where a schedule stands after a record.
type Head struct {
	// Term rises each time that a daemon takes the schedule up, and Step with each record. Parent is
	// the term of the record before.
	Term   uint64 `json:"term"`
	Step   uint64 `json:"step"`
	Parent uint64 `json:"parent"`
	// Mark is drawn at random for each change of state.
	Mark uint64 `json:"mark"`
	// Life rises when the schedule is deleted. Serial counts the updates of a life, and Revision those
	// that are not mere rejections for a schedule that is not loaded.
	Life     uint64 `json:"life"`
	Serial   uint64 `json:"serial"`
	Revision uint64 `json:"revision"`
	// Answered counts the events answered.
	Answered uint64 `json:"answered"`
	// Deletions counts the schedules of this name that were deleted before.
	Deletions uint64 `json:"deletions,omitzero"`

	Loaded  bool             `json:"loaded,omitzero"`
	Deleted bool             `json:"deleted,omitzero"`
	Now     schedule.Instant `json:"now,omitzero"`
	Score   schedule.Score   `json:"score,omitzero"`
	Cursor  Cursor           `json:"cursor"`
	// Command names the command that the record carried out, and Outcome is what its sender is owed.
	Command string `json:"command,omitzero"`
	Outcome []byte `json:"outcome,omitzero"`
}

// Follows reports whether h is of the record right after that of previous.
func (h Head) Follows(previous Head) bool {
	return h.Step == previous.Step+1 && h.Parent == previous.Term
}

// Cursor is the last message taken from the event stream.
type Cursor struct {
	Stream   string `json:"stream"`
	Sequence uint64 `json:"sequence"`
	Time     int64  `json:"time"` // Unix nanoseconds
}

// Store is one schedule's file. Read, Checkpoint and Outbox may be called from any goroutine; the other
// methods from one at a time.
type Store struct {
	path string

	// swapping is held to read file, and exclusively to put another in its place.
	swapping sync.RWMutex
	file     *file // nil until the first record

	meta    meta
	applied map[string]uint64 // to its ordinal
}

// Open opens the store at path. If there is no file, the store is empty, and the first Commit makes one.
func Open(path string) (*Store, error) {
	s := &Store{path: path}
	_ = os.Remove(s.draftPath()) // left by a crash
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return s, nil
	case err != nil:
		return nil, err
	case info.Size() == 0: // bbolt would take it for a new one
		return nil, fmt.Errorf("%s: %w: the file is empty", path, ErrCorrupt)
	}
	if err := s.attach(info.Size()); err != nil {
		return nil, err
	}
	return s, nil
}

// ReadHead returns the head of the file at path, without reading or checking the rest.
func ReadHead(path string) (head Head, err error) {
	info, err := os.Stat(path)
	if err != nil {
		return head, err
	}
	if info.Size() == 0 {
		return head, fmt.Errorf("%s: %w: the file is empty", path, ErrCorrupt)
	}
	f, err := openFile(path, info.Size())
	if err != nil {
		return head, err
	}
	err = f.view(func(tx *bolt.Tx) error {
		m, err := readMeta(tx)
		head = m.Head
		return err
	})
	return head, errors.Join(err, f.close())
}

// attach opens the file, and reads what is kept in memory.
func (s *Store) attach(size int64) (err error) {
	if s.file, err = openFile(s.path, size); err != nil {
		return err
	}
	err = s.file.view(func(tx *bolt.Tx) error {
		if tx.Size() > size {
			return fmt.Errorf("%w: the file is cut short", ErrCorrupt)
		}
		if s.meta, err = readMeta(tx); err != nil {
			return err
		}
		ids, err := scan(tx, s.meta, appliedTable)
		s.applied = make(map[string]uint64, len(ids))
		for _, id := range ids {
			s.applied[decodeApplied(id.value).ID] = id.ordinal
		}
		return err
	})
	if err != nil {
		_ = s.file.close()
		s.file = nil
	}
	return err
}

// Head returns the head of the last record, or the zero Head if there is none.
func (s *Store) Head() Head { return s.meta.Head }

// Applied reports whether an event with this id is remembered as applied.
func (s *Store) Applied(id string) bool {
	_, ok := s.applied[id]
	return ok
}

// Close closes the file, once those who read it are done.
func (s *Store) Close() error {
	s.swapping.Lock()
	defer s.swapping.Unlock()
	if s.file == nil {
		return nil
	}
	err := s.file.close()
	s.file = nil
	return err
}

// view runs read in a transaction, unless the store is empty or closed.
func (s *Store) view(read func(*bolt.Tx, meta) error) error {
	s.swapping.RLock()
	defer s.swapping.RUnlock()
	if s.file == nil {
		return nil
	}
	return s.file.view(func(tx *bolt.Tx) error {
		m, err := readMeta(tx)
		if err != nil {
			return err
		}
		return read(tx, m)
	})
}

func (s *Store) draftPath() string { return s.path + ".draft" }
