package store

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"slices"

	"github.com/go-json-experiment/json"
	bolt "go.etcd.io/bbolt"
)

// format is the version of files and records. testdata keeps a file of each. Format 2 added the table of
// memory, which a file of format 1 gets with its next commit. Format 3 put a Whole record's rows in order.
const format = 3

// table is a bucket of rows. A row's value is a checksum, an ordinal that keeps the order in which
// rows were added, and the content.
type table byte

const (
	settingsTable table = iota // one row: the problem without its resources, jobs and placements
	resourceTable              // by id
	jobTable                   // by id
	standingTable              // by job id
	appliedTable               // by ordinal
	outboxTable                // by serial and part
	memoryTable                // by the engine's key
	tables
)

var (
	bucketNames = [tables][]byte{[]byte("settings"), []byte("resources"), []byte("jobs"), []byte("standings"), []byte("applied"), []byte("outbox"), []byte("memory")}
	metaBucket  = []byte("meta")
	onlyKey     = []byte("only")
	castagnoli  = crc32.MakeTable(crc32.Castagnoli)
)

const (
	sumBytes    = 4
	prefixBytes = sumBytes + 8
)

type row struct {
	key, value []byte
	ordinal    uint64
}

// meta is the one row that every transaction writes.
type meta struct {
	Head    Head   `json:"head"`
	Ordinal uint64 `json:"ordinal"` // the last one given out
	// Sums adds up each table's checksums, which shows a row that is missing or out of date.
	Sums sums `json:"sums"`
}

type sums [tables]uint32

// UnmarshalJSON also reads those of an earlier format, which had fewer tables.
func (s *sums) UnmarshalJSON(data []byte) error {
	var list []uint32
	err := json.Unmarshal(data, &list)
	copy(s[:], list)
	return err
}

func (r row) seal() []byte { return r.appendSealed(make([]byte, 0, prefixBytes+len(r.value))) }

func (r row) appendSealed(to []byte) []byte {
	start := len(to)
	to = append(binary.BigEndian.AppendUint64(append(to, make([]byte, sumBytes)...), r.ordinal), r.value...)
	binary.BigEndian.PutUint32(to[start:], checksum(r.key, to[start:]))
	return to
}

func unseal(key, sealed []byte) (row, error) {
	if len(sealed) < prefixBytes || sumOf(sealed) != checksum(key, sealed) {
		return row{}, fmt.Errorf("%w: a row fails its checksum", ErrCorrupt)
	}
	return row{key: key, value: sealed[prefixBytes:], ordinal: binary.BigEndian.Uint64(sealed[sumBytes:])}, nil
}

func checksum(key, sealed []byte) uint32 {
	return crc32.Update(crc32.Checksum(key, castagnoli), castagnoli, sealed[sumBytes:])
}

func sumOf(sealed []byte) uint32 { return binary.BigEndian.Uint32(sealed) }

func bucket(tx *bolt.Tx, name []byte) (*bolt.Bucket, error) {
	if b := tx.Bucket(name); b != nil {
		return b, nil
	}
	return nil, fmt.Errorf("%w: there is no bucket %q", ErrCorrupt, name)
}

func readMeta(tx *bolt.Tx) (m meta, err error) {
	b, err := bucket(tx, metaBucket)
	if err != nil {
		return m, err
	}
	r, err := unseal(onlyKey, b.Get(onlyKey))
	if err != nil {
		return m, err
	}
	// The ordinal of this row is the format, which is thus known before anything is decoded.
	if r.ordinal > format {
		return m, fmt.Errorf("%w (it has version %d, and this reads up to %d)", ErrNewer, r.ordinal, format)
	}
	return m, json.Unmarshal(r.value, &m)
}

// lacks reports whether the file is of a format before the table's.
func (m *meta) lacks(tx *bolt.Tx, t table) bool {
	return t == memoryTable && m.Sums[t] == 0 && tx.Bucket(bucketNames[t]) == nil
}

// scan returns a table's rows, checked, in the order of their ordinals. They last as long as tx.
func scan(tx *bolt.Tx, m meta, t table) (rows []row, err error) {
	if err := eachRow(tx, m, t, func(r row, _ []byte) { rows = append(rows, r) }); err != nil {
		return nil, err
	}
	slices.SortFunc(rows, func(a, b row) int { return cmp.Compare(a.ordinal, b.ordinal) })
	return rows, nil
}

// eachRow visits a table's rows in the order of their keys. Only if it returns nil were they all there, and sound.
func eachRow(tx *bolt.Tx, m meta, t table, visit func(r row, sealed []byte)) error {
	if m.lacks(tx, t) {
		return nil
	}
	b, err := bucket(tx, bucketNames[t])
	if err != nil {
		return err
	}
	var last []byte
	var sum uint32
	cursor := b.Cursor()
	for key, sealed := cursor.First(); key != nil; key, sealed = cursor.Next() {
		r, err := unseal(key, sealed)
		if err != nil {
			return err
		}
		if last != nil && bytes.Compare(last, key) >= 0 {
			return fmt.Errorf("%w: the %s are out of order", ErrCorrupt, bucketNames[t])
		}
		visit(r, sealed)
		last, sum = key, sum+sumOf(sealed)
	}
	if sum != m.Sums[t] {
		return fmt.Errorf("%w: some of the %s are missing", ErrCorrupt, bucketNames[t])
	}
	return nil
}

// writer changes tables in a transaction, and keeps the sums.
type writer struct {
	tx      *bolt.Tx
	meta    *meta
	buckets [tables]*bolt.Bucket
}

func newWriter(tx *bolt.Tx, m *meta) (w *writer, err error) {
	w = &writer{tx: tx, meta: m}
	for t := range tables {
		if m.lacks(tx, t) {
			w.buckets[t], err = tx.CreateBucket(bucketNames[t])
		} else {
			w.buckets[t], err = bucket(tx, bucketNames[t])
		}
		if err != nil {
			return nil, err
		}
	}
	w.buckets[appliedTable].FillPercent, w.buckets[outboxTable].FillPercent = 1, 1 // they only grow at the end
	return w, nil
}

func (w *writer) nextOrdinal() uint64 {
	w.meta.Ordinal++
	return w.meta.Ordinal
}

// put replaces a row, which keeps its ordinal, or adds one, which gets the next if it has none.
func (w *writer) put(t table, r row) error {
	old, err := w.forget(t, r.key)
	if err != nil {
		return err
	}
	r.ordinal = cmp.Or(old.ordinal, r.ordinal)
	if r.ordinal == 0 {
		r.ordinal = w.nextOrdinal()
	}
	return w.putSealed(t, r.key, r.seal())
}

// putSealed adds a row that is not there, or has been forgotten.
func (w *writer) putSealed(t table, key, sealed []byte) error {
	w.meta.Sums[t] += sumOf(sealed)
	return w.buckets[t].Put(key, sealed)
}

func (w *writer) remove(t table, key []byte) error {
	if _, err := w.forget(t, key); err != nil {
		return err
	}
	return w.buckets[t].Delete(key)
}

// forget takes a row, if it is there, out of its table's sum.
func (w *writer) forget(t table, key []byte) (row, error) {
	sealed := w.buckets[t].Get(key)
	if sealed == nil {
		return row{}, nil
	}
	old, err := unseal(key, sealed)
	if err == nil {
		w.meta.Sums[t] -= sumOf(sealed)
	}
	return old, err
}

func (w *writer) finish() error {
	value, err := json.Marshal(w.meta)
	if err != nil {
		return err
	}
	b, err := bucket(w.tx, metaBucket)
	if err != nil {
		return err
	}
	return b.Put(onlyKey, row{key: onlyKey, value: value, ordinal: format}.seal())
}

func numberKey(n uint64) []byte { return binary.BigEndian.AppendUint64(nil, n) }
