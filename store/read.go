package store

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/go-json-experiment/json"
	"github.com/klauspost/compress/s2"
	bolt "go.etcd.io/bbolt"

	"reslot/internal/parallel"
	"reslot/schedule"
)

// Read returns the schedule, with its placements, reasons, memory, now, revision and score, and the applied ids,
// oldest first. The problem is nil if none is loaded.
func (s *Store) Read() (p *schedule.Problem, applied []AppliedID, err error) {
	err = s.view(func(tx *bolt.Tx, m meta) error {
		if !m.Head.Loaded {
			return nil
		}
		if p, err = s.file.readProblem(tx, m); err != nil {
			return err
		}
		applied, err = readApplied(tx, m)
		return err
	})
	return p, applied, err
}

// AppliedIDs returns the applied ids alone.
func (s *Store) AppliedIDs() (applied []AppliedID, err error) {
	err = s.view(func(tx *bolt.Tx, m meta) error {
		applied, err = readApplied(tx, m)
		return err
	})
	return applied, err
}

func readApplied(tx *bolt.Tx, m meta) ([]AppliedID, error) {
	rows, err := scan(tx, m, appliedTable)
	applied := make([]AppliedID, len(rows))
	for i, r := range rows {
		applied[i] = decodeApplied(r.value)
	}
	return applied, err
}

func (f *file) readProblem(tx *bolt.Tx, m meta) (*schedule.Problem, error) {
	settings, err := decodeTable[schedule.Problem](f, tx, m, settingsTable)
	if err != nil {
		return nil, err
	}
	if len(settings) != 1 {
		return nil, fmt.Errorf("%w: the settings are missing", ErrCorrupt)
	}
	p := &settings[0]
	p.Now, p.Revision, p.Score = m.Head.Now, m.Head.Revision, &m.Head.Score
	if p.Resources, err = decodeTable[schedule.Resource](f, tx, m, resourceTable); err != nil {
		return nil, err
	}
	if p.Jobs, err = decodeTable[schedule.Job](f, tx, m, jobTable); err != nil {
		return nil, err
	}
	standings, err := decodeTable[schedule.Standing](f, tx, m, standingTable)
	if err != nil {
		return nil, err
	}
	p.Placements, p.Reasons = make(map[string]schedule.Placement, len(standings)), make(map[string]string, len(standings))
	for _, standing := range standings {
		if standing.Placement != nil {
			p.Placements[standing.Job] = *standing.Placement
		}
		if standing.Reason != "" {
			p.Reasons[standing.Job] = standing.Reason
		}
	}
	p.Memory, err = readMemory(tx, m)
	return p, err
}

func readMemory(tx *bolt.Tx, m meta) (map[string]string, error) {
	rows, err := scan(tx, m, memoryTable)
	if len(rows) == 0 {
		return nil, err
	}
	memory := make(map[string]string, len(rows))
	for _, r := range rows {
		memory[string(r.key)] = string(r.value)
	}
	return memory, nil
}

// decodeTable uses every core, since decoding is most of a restart.
func decodeTable[T any](f *file, tx *bolt.Tx, m meta, t table) ([]T, error) {
	const rowsAtOnce = 1024
	rows, err := scan(tx, m, t)
	if err != nil {
		return nil, err
	}
	values := make([]T, len(rows))
	_, err = parallel.Shares(len(rows), rowsAtOnce, func(from, to int) (struct{}, error) {
		return struct{}{}, f.guard(func() error {
			for i := from; i < to; i++ {
				if err := json.Unmarshal(rows[i].value, &values[i]); err != nil {
					return fmt.Errorf("decoding %q of the %s: %w", rows[i].key, bucketNames[t], err)
				}
			}
			return nil
		})
	})
	return values, err
}

// Outbox returns the messages of the update with that serial, or nil if it is not held.
func (s *Store) Outbox(serial uint64) (messages [][]byte, err error) {
	err = s.view(func(tx *bolt.Tx, _ meta) error {
		if messages, err = readOutbox(tx, serial); err != nil {
			return err
		}
		for i := range messages {
			if messages[i], err = s2.Decode(nil, messages[i]); err != nil {
				return fmt.Errorf("%w: %w", ErrCorrupt, err)
			}
		}
		return nil
	})
	return messages, err
}

func readOutbox(tx *bolt.Tx, serial uint64) (messages [][]byte, err error) {
	b, err := bucket(tx, bucketNames[outboxTable])
	if err != nil {
		return nil, err
	}
	cursor, prefix := b.Cursor(), numberKey(serial)
	for key, sealed := cursor.Seek(prefix); bytes.HasPrefix(key, prefix); key, sealed = cursor.Next() {
		r, err := unseal(key, sealed)
		if err != nil {
			return nil, err
		}
		if binary.BigEndian.Uint32(key[len(prefix):]) != uint32(len(messages)) {
			return nil, fmt.Errorf("%w: a part of an update is missing", ErrCorrupt)
		}
		messages = append(messages, bytes.Clone(r.value))
	}
	return messages, nil
}
