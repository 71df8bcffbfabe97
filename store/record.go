package store

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"maps"
	"math"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/klauspost/compress/s2"

	"reslot/internal/encode"
	"reslot/schedule"
)

// AppliedID is the id of an applied event, and when it was applied, in Unix seconds.
type AppliedID struct {
	ID   string `json:"id"`
	Time int64  `json:"time"`
}

const appliedTimeBytes = 8

func (a AppliedID) encode() []byte { return append(numberKey(uint64(a.Time)), a.ID...) }

func decodeApplied(value []byte) AppliedID {
	return AppliedID{ID: string(value[appliedTimeBytes:]), Time: int64(binary.BigEndian.Uint64(value))}
}

// Record is what one transaction writes.
type Record struct {
	Head Head

	whole bool
	// An edit is a table, a key and a value; an empty value removes the row. Those in blocks, which are
	// compressed, come before those in edits.
	blocks [][]byte
	edits  []byte
	outbox [][]byte // the messages of update Head.Serial, compressed
}

// NewRecord returns the record of a change, with the messages that announce it, if any. It is Whole if
// the delta is, or if the head is not Loaded; applied is then all the ids to remember.
func NewRecord(head Head, delta schedule.Delta, applied []AppliedID, outbox [][]byte) (*Record, error) {
	r := &Record{Head: head, whole: delta.Whole != nil || !head.Loaded}
	for _, message := range outbox {
		r.outbox = append(r.outbox, compress(message))
	}
	if r.whole {
		return r, r.putWhole(delta, applied)
	}
	for _, id := range applied {
		r.edit(appliedTable, nil, id.encode())
	}
	return r, r.putDelta(delta)
}

// Whole reports whether the record replaces all that a store holds, and so needs no record before it.
func (r *Record) Whole() bool { return r.whole }

func (r *Record) putDelta(delta schedule.Delta) error {
	for _, id := range delta.Removed {
		r.edit(jobTable, []byte(id), nil)
		r.edit(standingTable, []byte(id), nil)
	}
	for _, id := range delta.RemovedResources {
		r.edit(resourceTable, []byte(id), nil)
	}
	for _, key := range slices.Sorted(maps.Keys(delta.Memory)) {
		r.edit(memoryTable, []byte(key), []byte(delta.Memory[key]))
	}
	return errors.Join(
		putAll(r, resourceTable, delta.Resources, func(x *schedule.Resource) string { return x.ID }, func(w *encode.Writer, x *schedule.Resource) { w.Value(x) }),
		putAll(r, jobTable, delta.Jobs, func(x *schedule.Job) string { return x.ID }, (*encode.Writer).Job),
		putAll(r, standingTable, delta.Standings, func(x *schedule.Standing) string { return x.Job }, (*encode.Writer).Standing),
	)
}

func putAll[T any](r *Record, t table, items []T, key func(*T) string, write func(*encode.Writer, *T)) error {
	w := encode.Writer{Lenient: true} // a stray byte in a reason must not fail a commit
	for i := range items {
		w.Bytes = w.Bytes[:0]
		write(&w, &items[i])
		if w.Err != nil {
			return cannotEncode(t, key(&items[i]), w.Err)
		}
		r.edit(t, []byte(key(&items[i])), w.Bytes)
	}
	return nil
}

func cannotEncode(t table, key string, err error) error {
	return fmt.Errorf("encoding %q of the %s: %w", key, bucketNames[t], err)
}

func (r *Record) edit(t table, key, value []byte) {
	r.edits = appendField(appendField(append(r.edits, byte(t)), key), value)
	if len(r.edits) >= blockBytes {
		r.closeBlock()
	}
}

func (r *Record) closeBlock() {
	if len(r.edits) > 0 {
		r.blocks, r.edits = append(r.blocks, compress(r.edits)), r.edits[:0]
	}
}

// editBytes returns the size of the edits, uncompressed.
func (r *Record) editBytes() uint64 {
	total := uint64(len(r.edits))
	for _, block := range r.blocks {
		size, _ := binary.Uvarint(block)
		total += size
	}
	return total
}

// eachEdit visits the edits in order. A key and a value last only as long as their visit.
func (r *Record) eachEdit(visit func(t table, key, value []byte) error) (err error) {
	var edits []byte
	for _, block := range r.blocks {
		if edits, err = s2.Decode(edits[:cap(edits)], block); err != nil {
			return err
		}
		if err := eachEdit(edits, visit); err != nil {
			return err
		}
	}
	return eachEdit(r.edits, visit)
}

func eachEdit(edits []byte, visit func(t table, key, value []byte) error) error {
	for len(edits) > 0 {
		t := table(edits[0])
		key, rest, keyOK := cutField(edits[1:])
		value, rest, valueOK := cutField(rest)
		if t >= tables || t == outboxTable || !keyOK || !valueOK || t == appliedTable && len(value) < appliedTimeBytes {
			return fmt.Errorf("%w: a record has a malformed edit", ErrCorrupt)
		}
		if err := visit(t, key, value); err != nil {
			return err
		}
		edits = rest
	}
	return nil
}

func appendField(data, field []byte) []byte {
	return append(binary.AppendUvarint(data, uint64(len(field))), field...)
}

func cutField(data []byte) (field, rest []byte, ok bool) {
	size, n := binary.Uvarint(data)
	if n <= 0 || size > uint64(len(data)-n) {
		return nil, nil, false
	}
	return data[n:][:size], data[n:][size:], true
}

// MarshalBinary returns the record for UnmarshalBinary: the format, whether it is whole, the head, the
// edits, each message of the outbox, and a checksum.
func (r *Record) MarshalBinary() ([]byte, error) {
	pieces, _, err := r.MarshalPieces()
	return bytes.Join(pieces, nil), err
}

// MarshalPieces returns what MarshalBinary does, in pieces that share the record's memory, and its size.
func (r *Record) MarshalPieces() (pieces [][]byte, size int, err error) {
	head, err := json.Marshal(r.Head)
	if err != nil {
		return nil, 0, err
	}
	if r.editBytes() > math.MaxUint32 {
		return nil, 0, fmt.Errorf("the schedule takes %d bytes, and a record holds %d", r.editBytes(), uint64(math.MaxUint32))
	}
	// Blocks of s2 join into one, if their lengths give way to the sum.
	edits := [][]byte{binary.AppendUvarint(nil, r.editBytes())}
	for _, block := range append(slices.Clip(r.blocks), compress(r.edits)) {
		_, lengthBytes := binary.Uvarint(block)
		edits = append(edits, block[lengthBytes:])
	}
	opening := []byte{format, 0}
	if r.whole {
		opening[1] = 1
	}
	pieces = append([][]byte{binary.AppendUvarint(appendField(opening, head), uint64(totalBytes(edits)))}, edits...)
	for _, message := range r.outbox {
		pieces = append(pieces, binary.AppendUvarint(nil, uint64(len(message))), message)
	}
	var sum uint32
	for _, piece := range pieces {
		sum = crc32.Update(sum, castagnoli, piece)
	}
	pieces = append(pieces, binary.BigEndian.AppendUint32(nil, sum))
	return pieces, totalBytes(pieces), nil
}

func totalBytes(list [][]byte) (total int) {
	for _, data := range list {
		total += len(data)
	}
	return total
}

// UnmarshalBinary reads what MarshalBinary wrote. The record keeps using data.
func (r *Record) UnmarshalBinary(data []byte) error {
	end := len(data) - sumBytes
	if end < 2 || sumOf(data[end:]) != crc32.Checksum(data[:end], castagnoli) {
		return fmt.Errorf("%w: a record fails its checksum", ErrCorrupt)
	}
	if data[0] > format {
		return ErrNewer
	}
	var fields [][]byte
	for rest := data[2:end]; len(rest) > 0 || len(fields) < 2; {
		field, after, ok := cutField(rest)
		if !ok {
			return fmt.Errorf("%w: a record is cut short", ErrCorrupt)
		}
		fields, rest = append(fields, field), after
	}
	*r = Record{whole: data[1] == 1, outbox: fields[2:]}
	err := json.Unmarshal(fields[0], &r.Head)
	if err == nil {
		r.edits, err = s2.Decode(nil, fields[1])
	}
	if err != nil {
		return fmt.Errorf("%w: %w", ErrCorrupt, err)
	}
	if r.whole && data[0] < 3 {
		return r.sortEdits()
	}
	return nil
}
