package ledger

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/nats-io/nuid"

	"reslot/internal/wire"
	"reslot/store"
)

const (
	entryHeader = "Reslot-Entry"
	// entryWeight is added to each entry's bytes, for the work of reading it back.
	entryWeight = 512
)

// errUnusable says that NATS lacks a part of its copy of the schedule, for good.
var errUnusable = errors.New("the journal cannot rebuild the schedule")

// entry is the header of a journal's message. The body is the record, unless Object holds it.
type entry struct {
	Head   store.Head `json:"head"` // without the outcome
	Whole  bool       `json:"whole,omitzero"`
	Object string     `json:"object,omitzero"`
	Base   base       `json:"base"`
}

// base is the checkpoint from which a rebuild starts.
type base struct {
	Object string `json:"object,omitzero"` // empty while nothing is loaded
	Bytes  int    `json:"bytes,omitzero"`
	Term   uint64 `json:"term"`
	Step   uint64 `json:"step"`
	// Sequence is where in the journal the entries that it does not cover may begin, and Weight how much
	// has been written since.
	Sequence uint64 `json:"sequence"`
	Weight   int    `json:"weight,omitzero"`
}

type journal struct {
	*Options
	subject *wire.Subject
	last    uint64 // the sequence of the last entry, or 0
	base    base
	// confirmed is when this daemon was last sure that it had written the last entry.
	confirmed time.Time
}

func openJournal(ctx context.Context, js wire.Broker, name string) (*wire.Subject, *wire.Message, error) {
	subject, err := js.Journal(ctx, name)
	if err != nil {
		return nil, nil, err
	}
	last, err := subject.Last(ctx)
	return subject, last, err
}

// Exists reports whether the journal knows a schedule of that name, other than as deleted.
func Exists(ctx context.Context, js wire.Broker, name string) (bool, error) {
	_, last, err := openJournal(ctx, js, name)
	if err != nil || last == nil {
		return false, err
	}
	e, _ := readEntry(last)
	return e.Head.Revision > 0, nil
}

func readEntry(m *wire.Message) (e entry, ok bool) {
	if json.Unmarshal([]byte(m.Header.Get(entryHeader)), &e) != nil {
		return entry{}, false
	}
	return e, true
}

// append writes a record, provided that the journal still ends where this daemon left it.
func (j *journal) append(ctx context.Context, record *store.Record) error {
	if err := j.Fault(Journaling); err != nil {
		return err
	}
	data, err := record.MarshalBinary()
	if err != nil {
		return err
	}
	e := entry{Head: record.Head, Whole: record.Whole(), Base: j.base}
	e.Head.Outcome = nil
	e.Base.Weight += len(data) + entryWeight
	m := &nats.Msg{Subject: j.subject.Name, Header: nats.Header{}, Data: data}
	if e.Whole && e.Head.Loaded || len(data) > wire.Room(j.JS.Conn()) {
		if e.Object, err = j.upload(ctx, record.Head, data); err != nil {
			return err
		}
		m.Data = nil
	}
	if e.Whole {
		e.Base = base{Object: e.Object, Bytes: len(data), Term: e.Head.Term, Step: e.Head.Step, Sequence: j.last + 1}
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
	j.base, j.confirmed = e.Base, began
	return j.Fault(Journaled)
}

// publishAfter publishes m if last is still the last sequence of its subject. It never retries: a
// publish that timed out may have been stored, and only reading the subject tells.
func publishAfter(ctx context.Context, js wire.Broker, m *nats.Msg, last uint64) (uint64, error) {
	m.Header.Set(jetstream.ExpectedLastSubjSeqHeader, strconv.FormatUint(last, 10))
	ack, err := wire.Ask(ctx, func(ctx context.Context) (*jetstream.PubAck, error) {
		return js.PublishMsg(ctx, m, jetstream.WithRetryAttempts(0))
	})
	if Conflict(err) || err == nil && ack.Duplicate {
		err = ErrFenced
	}
	if err != nil {
		return 0, fmt.Errorf("publishing to %s: %w", m.Subject, err)
	}
	return ack.Sequence, nil
}

// Conflict reports whether err is the refusal of a compare-and-set, as one replica or several word it.
func Conflict(err error) bool {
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

// objectFormat has the schedule, the term, the step and a random word.
const objectFormat = "%s %d %d %s"

func (o *Options) upload(ctx context.Context, head store.Head, data []byte) (string, error) {
	bucket := o.JS.Checkpoints()
	name := fmt.Sprintf(objectFormat, o.Name, head.Term, head.Step, nuid.Next())
	return name, bucket.Put(ctx, name, "", data)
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
func (o *Options) baseGone(ctx context.Context, b base) bool {
	if b.Object == "" {
		return false
	}
	ctx, cancel := context.WithTimeout(ctx, wire.Patience/4) // an election here need not hold events up
	defer cancel()
	bucket := o.JS.Checkpoints()
	there, err := bucket.Has(ctx, b.Object)
	return err == nil && !there || errors.Is(err, jetstream.ErrStreamNotFound)
}
