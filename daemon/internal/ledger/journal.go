package ledger

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"reslot/internal/wire"
	"reslot/store"
)

// entryWeight is added to each entry's bytes, for its header and the work of reading it back.
const entryWeight = 1024

// errUnusable says that NATS lacks a part of its copy of the schedule, for good.
var errUnusable = errors.New("the journal cannot rebuild the schedule")

type journal struct {
	*Options
	subject *wire.Subject
	last    uint64 // the sequence of the last entry, or 0
	end     Entry  // the last entry
	body    []byte // of the entry that was the last at open
	base    Base
	// confirmed is when this daemon was last sure that it had written the last entry.
	confirmed time.Time
}

func (j *journal) open(ctx context.Context) (err error) {
	*j = journal{Options: j.Options}
	if j.subject, err = j.JS.Journal(ctx, j.Name); err != nil {
		return err
	}
	last, err := j.subject.Last(ctx)
	if last != nil {
		j.end = ReadEntry(last)
		j.last, j.body, j.base = last.Cursor.Sequence, last.Data, j.end.Base
	}
	return err
}

// weightFloor returns how much journal is not worth a checkpoint, which is less in a small stream.
func (j *journal) weightFloor() int {
	if limit := j.subject.Info().Config.MaxBytes; limit > 0 {
		return int(min(busyWeight, limit/16))
	}
	return busyWeight
}

// append writes a record, provided that the journal still ends where this daemon left it.
func (j *journal) append(ctx context.Context, record *store.Record, note Note) error {
	if err := j.Fault(Journaling); err != nil {
		return err
	}
	pieces, size, err := record.MarshalPieces()
	if err != nil {
		return err
	}
	e := Entry{Head: record.Head, Whole: record.Whole(), Base: j.base, Note: note}
	e.Head.Outcome = nil
	e.Base.Weight += size + entryWeight
	m := &nats.Msg{Subject: j.subject.Name, Header: nats.Header{}}
	if e.Whole && e.Head.Loaded || size > wire.Room(j.JS.Conn()) {
		if e.Object, err = j.upload(ctx, record, pieces); err != nil {
			return err
		}
	} else {
		m.Data = bytes.Join(pieces, nil)
	}
	if e.Whole {
		e.Base = Base{Object: e.Object, Bytes: size, Term: e.Head.Term, Step: e.Head.Step, Sequence: j.last + 1}
	}
	header, err := json.Marshal(e)
	if err != nil {
		return err
	}
	m.Header.Set(entryHeader, string(header))
	began := time.Now()
	if j.last, err = publishAfter(ctx, j.JS, m, j.last); err != nil {
		return wire.ExplainFull(j.JS.Named(wire.JournalStream), err)
	}
	e.At = j.subject.Before(j.last + 1)
	j.end, j.body, j.base, j.confirmed = e, nil, e.Base, began
	return j.Fault(Journaled)
}

// publishAfter publishes m if last is still the last sequence of its subject. It never retries: a
// publish that timed out may have been stored, and only reading the subject tells.
func publishAfter(ctx context.Context, js wire.Broker, m *nats.Msg, last uint64) (uint64, error) {
	m.Header.Set(jetstream.ExpectedLastSubjSeqHeader, strconv.FormatUint(last, 10))
	ack, err := wire.Ask(ctx, func(ctx context.Context) (*jetstream.PubAck, error) {
		return js.PublishMsg(ctx, m, jetstream.WithRetryAttempts(0))
	})
	if conflict(err) || err == nil && ack.Duplicate {
		err = ErrFenced
	}
	if err != nil {
		return 0, fmt.Errorf("publishing to %s: %w", m.Subject, err)
	}
	return ack.Sequence, nil
}

// conflict reports whether err is the refusal of a compare-and-set, as one replica or several word it.
func conflict(err error) bool {
	const wrongLastSequence, wrongLastSequenceInFlight = 10071, 10164
	api, ok := errors.AsType[*jetstream.APIError](err)
	return ok && (api.ErrorCode == wrongLastSequence || api.ErrorCode == wrongLastSequenceInFlight)
}

// endsAt asks what publishAfter would check. Updates need that beforehand, since core subscribers hear
// even a message that the stream refuses.
func endsAt(ctx context.Context, subject *wire.Subject, sequence uint64) error {
	last, err := subject.Last(ctx)
	if err == nil && (last == nil && sequence != 0 || last != nil && last.Cursor.Sequence != sequence) {
		return ErrFenced
	}
	return err
}

// confirm makes sure that this daemon still leads, if it has been a while since it knew.
func (j *journal) confirm(ctx context.Context) error {
	const while = 250 * time.Millisecond // less than any lease
	if time.Since(j.confirmed) < while {
		return nil
	}
	began := time.Now()
	if err := endsAt(ctx, j.subject, j.last); err != nil {
		return err
	}
	j.confirmed = began
	return nil
}

func (o *Options) upload(ctx context.Context, record *store.Record, pieces [][]byte) (string, error) {
	name := objectName(o.Name, record)
	return name, o.JS.Checkpoints().Put(ctx, name, "", pieces...)
}

// fetch returns the record in the object, if one is named, or else in data.
func (j *journal) fetch(ctx context.Context, object string, data []byte) (*store.Record, error) {
	if object != "" {
		bucket := j.JS.Checkpoints()
		var err error
		data, _, err = bucket.Get(ctx, object, math.MaxInt)
		if errors.Is(err, jetstream.ErrObjectNotFound) || errors.Is(err, jetstream.ErrDigestMismatch) {
			return nil, fmt.Errorf("%w: %w", errUnusable, err)
		}
		if err != nil {
			return nil, err
		}
	}
	record := new(store.Record)
	err := record.UnmarshalBinary(data)
	if errors.Is(err, store.ErrCorrupt) { // which must not be taken for damage to the file
		return nil, fmt.Errorf("%w: an entry is damaged", errUnusable)
	}
	return record, err
}

// baseGone reports whether the checkpoint is known to be missing.
func (o *Options) baseGone(ctx context.Context, b Base) bool {
	if b.Object == "" {
		return false
	}
	ctx, cancel := context.WithTimeout(ctx, wire.Patience/4) // an election here need not hold events up
	defer cancel()
	bucket := o.JS.Checkpoints()
	there, err := bucket.Has(ctx, b.Object)
	return err == nil && !there || errors.Is(err, jetstream.ErrStreamNotFound)
}
