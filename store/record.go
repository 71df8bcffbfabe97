package store

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"maps"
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

func (a AppliedID) encode() []byte { return append(numberKey(uint64(a.Time)), a.ID...) }

func decodeApplied(value []byte) AppliedID {
	return AppliedID{ID: string(value[8:]), Time: int64(binary.BigEndian.Uint64(value))}
}

// Record is what one transaction writes.
type Record struct {
	Head Head

	whole  bool
	edits  []byte   // each a table, a key and a value; an empty value removes the row
	outbox [][]byte // the messages of update Head.Serial, compressed
}

// NewRecord returns the record of a change, with the messages that announce it, if any. It is Whole if
// the delta is, or if the head is not Loaded; applied is then all the ids to remember.
func NewRecord(head Head, delta schedule.Delta, applied []AppliedID, outbox [][]byte) (*Record, error) {
	r := &Record{Head: head, whole: delta.Whole != nil || !head.Loaded}
	for _, message := range outbox {
		r.outbox = append(r.outbox, compress(message))
	}
	if delta.Whole != nil {
		settings := *delta.Whole
		settings.Resources, settings.Jobs, settings.Placements, settings.Reasons, settings.Score, settings.Memory = nil, nil, nil, nil, nil, nil
		if err := r.put(settingsTable, string(onlyKey), &settings); err != nil {
			return nil, err
		}
		delta = schedule.Delta{Resources: delta.Whole.Resources, Jobs: delta.Whole.Jobs, Standings: standings(delta.Whole), Memory: delta.Whole.Memory}
	}
	for _, id := range applied {
		r.edit(appliedTable, nil, id.encode())
	}
	return r, r.putDelta(delta)
}

// Whole reports whether the record replaces all that a store holds, and so needs no record before it.
func (r *Record) Whole() bool { return r.whole }

func standings(p *schedule.Problem) []schedule.Standing {
	all := make([]schedule.Standing, len(p.Jobs))
	for i := range p.Jobs {
		id := p.Jobs[i].ID
		all[i] = schedule.Standing{Job: id, Reason: p.Reasons[id]}
		if placement, placed := p.Placements[id]; placed {
			all[i].Placement = &placement
		}
	}
	return all
}

func (r *Record) putDelta(delta schedule.Delta) error {
	for _, id := range delta.Removed {
		r.edit(jobTable, []byte(id), nil)
		r.edit(standingTable, []byte(id), nil)
	}
	for _, id := range delta.RemovedResources {
		r.edit(resourceTable, []byte(id), nil)
	}
	for _, key := range slices.Sorted(maps.Keys(delta.Memory)) {
		if value := delta.Memory[key]; value != "" || !r.whole {
			r.edit(memoryTable, []byte(key), []byte(value))
		}
	}
	return errors.Join(
		putAll(r, resourceTable, delta.Resources, func(x *schedule.Resource) string { return x.ID }),
		putAll(r, jobTable, delta.Jobs, func(x *schedule.Job) string { return x.ID }),
		putAll(r, standingTable, delta.Standings, func(x *schedule.Standing) string { return x.Job }),
	)
}

func putAll[T any](r *Record, t table, items []T, key func(*T) string) error {
	const atOnce = 8192 // bounds the memory that the encoded copies take
	for chunk := range slices.Chunk(items, atOnce) {
		encoded, err := encode.Each(chunk, lenient)
		if err != nil {
			return fmt.Errorf("encoding the %s: %w", bucketNames[t], err)
		}
		for i := range chunk {
			r.edit(t, []byte(key(&chunk[i])), encoded[i])
		}
	}
	return nil
}

func (r *Record) put(t table, key string, value any) error {
	encoded, err := json.Marshal(value, lenient)
	if err != nil {
		return fmt.Errorf("encoding %q of the %s: %w", key, bucketNames[t], err)
	}
	r.edit(t, []byte(key), encoded)
	return nil
}

func (r *Record) edit(t table, key, value []byte) {
	if size := len(key) + len(value) + 1 + 2*binary.MaxVarintLen64; size > cap(r.edits)-len(r.edits) {
		r.edits = slices.Grow(r.edits, size+len(r.edits)) // append's smaller steps would copy a load five times over
	}
	r.edits = appendField(appendField(append(r.edits, byte(t)), key), value)
}

func eachEdit(edits []byte, visit func(t table, key, value []byte) error) error {
	for len(edits) > 0 {
		t := table(edits[0])
		key, rest, keyOK := cutField(edits[1:])
		value, rest, valueOK := cutField(rest)
		if t >= tables || t == outboxTable || !keyOK || !valueOK || t == appliedTable && len(value) < 8 {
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

// compress returns no more memory than it needs, which s2.Encode does.
func compress(data []byte) []byte { return append([]byte(nil), s2.Encode(nil, data)...) }

// MarshalBinary returns the record for UnmarshalBinary: the format, whether it is whole, the head, the
// edits, each message of the outbox, and a checksum.
func (r *Record) MarshalBinary() ([]byte, error) {
	head, err := json.Marshal(r.Head)
	if err != nil {
		return nil, err
	}
	data := []byte{format, 0}
	if r.whole {
		data[1] = 1
	}
	data = appendField(appendField(data, head), s2.Encode(nil, r.edits))
	for _, message := range r.outbox {
		data = appendField(data, message)
	}
	return binary.BigEndian.AppendUint32(data, crc32.Checksum(data, castagnoli)), nil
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
	return nil
}
