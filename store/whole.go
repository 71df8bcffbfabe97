package store

import (
	"bytes"
	"errors"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/klauspost/compress/s2"
	bolt "go.etcd.io/bbolt"

	"reslot/internal/encode"
	"reslot/internal/parallel"
	"reslot/schedule"
)

// The edits of a Whole record are the rows of a file: sealed, and in order of table and key. So a record is
// made from a file, and a file from a record, a block at a time. Neither is ever in memory uncompressed.

// A block is compressed once it has this many rows or bytes.
const (
	blockRows  = 2048
	blockBytes = 1 << 20
)

// putWhole makes r the record of a load, or with no Whole in the delta, of a schedule that is not loaded.
func (r *Record) putWhole(delta schedule.Delta, applied []AppliedID) error {
	p := delta.Whole
	if p == nil {
		return r.putApplied(applied)
	}
	settings := *p
	settings.Resources, settings.Jobs, settings.Placements, settings.Reasons, settings.Score, settings.Memory = nil, nil, nil, nil, nil, nil
	resources := sortKeys(len(p.Resources), func(i int) string { return p.Resources[i].ID })
	jobs := sortKeys(len(p.Jobs), func(i int) string { return p.Jobs[i].ID })
	memory := slices.DeleteFunc(slices.Collect(maps.Keys(p.Memory)), func(key string) bool { return p.Memory[key] == "" })
	standing := func(w *encode.Writer, i int) { w.Standing(&delta.Standings[i]) }
	if len(delta.Standings) != len(p.Jobs) {
		standing = func(w *encode.Writer, i int) { w.Standing(new(standingOf(p, p.Jobs[i].ID))) }
	}
	return errors.Join(
		r.putTable(settingsTable, []sortKey{{key: string(onlyKey)}}, func(w *encode.Writer, _ int) { w.Value(&settings) }),
		r.putTable(resourceTable, resources, func(w *encode.Writer, i int) { w.Value(&p.Resources[i]) }),
		r.putTable(jobTable, jobs, func(w *encode.Writer, i int) { w.Job(&p.Jobs[i]) }),
		r.putTable(standingTable, jobs, standing),
		r.putApplied(applied),
		r.putTable(memoryTable, sortKeys(len(memory), func(i int) string { return memory[i] }),
			func(w *encode.Writer, i int) { w.Bytes = append(w.Bytes, p.Memory[memory[i]]...) }),
	)
}

func standingOf(p *schedule.Problem, job string) schedule.Standing {
	standing := schedule.Standing{Job: job, Reason: p.Reasons[job]}
	if placement, placed := p.Placements[job]; placed {
		standing.Placement = &placement
	}
	return standing
}

func (r *Record) putApplied(applied []AppliedID) error {
	keys := sortKeys(len(applied), appliedKey)
	return r.putTable(appliedTable, keys, func(w *encode.Writer, i int) { w.Bytes = append(w.Bytes, applied[i].encode()...) })
}

// appliedKey returns the key of the id at an index, which is its ordinal.
func appliedKey(index int) string { return string(numberKey(uint64(index) + 1)) }

// A sortKey is a row's key, and its index in the order in which rows are read back.
type sortKey struct {
	key   string
	index int
}

func sortKeys(count int, key func(index int) string) []sortKey {
	keys := make([]sortKey, count)
	for i := range keys {
		keys[i] = sortKey{key(i), i}
	}
	slices.SortFunc(keys, func(a, b sortKey) int { return strings.Compare(a.key, b.key) })
	return keys
}

// scratchRecords hold a block's edits until they are compressed.
var scratchRecords = sync.Pool{New: func() any { return new(Record) }}

// putTable encodes and compresses a table's rows on every core.
func (r *Record) putTable(t table, keys []sortKey, content func(w *encode.Writer, index int)) error {
	shares, err := parallel.Shares(len(keys), blockRows, func(from, to int) ([][]byte, error) {
		share, _ := scratchRecords.Get().(*Record)
		defer scratchRecords.Put(share)
		share.blocks, share.edits = nil, share.edits[:0]
		w := encode.Writer{Lenient: true}
		var key, sealed []byte
		for _, k := range keys[from:to] {
			key, w.Bytes = append(key[:0], k.key...), w.Bytes[:0]
			content(&w, k.index)
			if w.Err != nil {
				return nil, cannotEncode(t, k.key, w.Err)
			}
			sealed = row{key: key, value: w.Bytes, ordinal: uint64(k.index) + 1}.appendSealed(sealed[:0])
			share.edit(t, key, sealed)
		}
		share.closeBlock()
		return share.blocks, nil
	})
	r.blocks = append(r.blocks, slices.Concat(shares...)...)
	return err
}

// sortEdits converts a Whole record of format 1 or 2, whose edits had bare contents, in the order of their ordinals.
func (r *Record) sortEdits() error {
	var rows [tables][]row
	err := eachEdit(r.edits, func(t table, key, value []byte) error {
		if t == appliedTable {
			key = []byte(appliedKey(len(rows[t])))
		}
		rows[t] = append(rows[t], row{key: key, value: value})
		return nil
	})
	r.edits = nil
	for t := table(0); t < tables && err == nil; t++ {
		keys := sortKeys(len(rows[t]), func(i int) string { return string(rows[t][i].key) })
		err = r.putTable(t, keys, func(w *encode.Writer, i int) { w.Bytes = append(w.Bytes, rows[t][i].value...) })
	}
	return err
}

// Checkpoint returns a Whole record of what the store holds, with the last update of its outbox.
func (s *Store) Checkpoint() (*Record, error) {
	r := &Record{whole: true}
	err := s.view(func(tx *bolt.Tx, m meta) (err error) {
		r.Head = m.Head
		for t := range tables {
			if t == outboxTable {
				continue
			}
			if err := eachRow(tx, m, t, func(found row, sealed []byte) { r.edit(t, found.key, sealed) }); err != nil {
				return err
			}
		}
		r.outbox, err = readOutbox(tx, m.Head.Serial)
		return err
	})
	return r, err
}

var compressed = sync.Pool{New: func() any { return new([]byte) }}

// compress returns no more memory than it needs, which s2.Encode does.
func compress(data []byte) []byte {
	scratch, _ := compressed.Get().(*[]byte)
	defer compressed.Put(scratch)
	*scratch = s2.Encode((*scratch)[:cap(*scratch)], data)
	return bytes.Clone(*scratch)
}
