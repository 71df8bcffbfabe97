package ledger

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/nats-io/nuid"

	"reslot/internal/wire"
	"reslot/schedule"
	"reslot/store"
)

const entryHeader = "Reslot-Entry"

// Entry is the header of a journal's message. The body is the record, unless Object holds it.
type Entry struct {
	Head   store.Head `json:"head"` // without the outcome
	Whole  bool       `json:"whole,omitzero"`
	Object string     `json:"object,omitzero"`
	Base   Base       `json:"base"`
	Note
	// At is the message's place in the journal.
	At wire.Cursor `json:"-"`
}

// Note is what a leader tells every daemon with an entry.
type Note struct {
	// Leader is the run of the daemon that has the schedule for as long as it holds its lease, if any has.
	Leader string `json:"leader,omitzero"`
	// Delivered is the serial of the last update that is known to have been published.
	Delivered uint64 `json:"delivered,omitzero"`
	// Idle is set if nothing is left to deliver, so that no daemon need open the schedule.
	Idle *Idle `json:"idle,omitzero"`
}

// Idle is what has to be known of a schedule that is not open.
type Idle struct {
	Jobs     int            `json:"jobs,omitzero"`
	Clock    schedule.Clock `json:"clock,omitzero"`
	Timezone string         `json:"timezone,omitzero"`
	// Wake is when, in Unix seconds, the passing of time gives it something to do. Zero is never.
	Wake int64 `json:"wake,omitzero"`
	// Optimized says that nothing has happened to it since its last re-optimisation.
	Optimized bool `json:"optimized,omitzero"`
}

// Base is the checkpoint from which a rebuild starts.
type Base struct {
	Object string `json:"object,omitzero"` // empty while nothing is loaded
	Bytes  int    `json:"bytes,omitzero"`
	Term   uint64 `json:"term"`
	Step   uint64 `json:"step"`
	// Sequence is where in the journal the entries that it does not cover may begin, and Weight how much
	// has been written since.
	Sequence uint64 `json:"sequence"`
	Weight   int    `json:"weight,omitzero"`
}

// ReadEntry returns the entry of a journal's message. That of a stray message has only its place.
func ReadEntry(m *wire.Message) (e Entry) {
	if json.Unmarshal([]byte(m.Header.Get(entryHeader)), &e) != nil {
		e = Entry{}
	}
	e.At = m.Cursor
	return e
}

// LastEntry returns the last entry of a schedule's journal, which is zero if there is none.
func LastEntry(ctx context.Context, js wire.Broker, name string) (Entry, error) {
	j := journal{Options: &Options{JS: js, Name: name}}
	err := j.open(ctx)
	return j.end, err
}

// Object is a checkpoint, or a record too large for a message, as its name describes it.
type Object struct {
	Name, Schedule string
	at             store.Head // its life, term and step; the first release left the life out
	partial        bool
}

// objectFormat has the schedule, the term, the step and a word: the life, whether it is whole, and a random part.
const objectFormat = "%s %d %d %s"

func objectName(schedule string, record *store.Record) string {
	return fmt.Sprintf(objectFormat, schedule, record.Head.Term, record.Head.Step, fmt.Sprintf("%d.%t.%s", record.Head.Life, record.Whole(), nuid.Next()))
}

// ParseObject reads the name of an object in the bucket of checkpoints.
func ParseObject(name string) (o Object, ok bool) {
	var word string
	if _, err := fmt.Sscanf(name, objectFormat, &o.Schedule, &o.at.Term, &o.at.Step, &word); err != nil {
		return Object{}, false
	}
	if parts := strings.Split(word, "."); len(parts) == 3 {
		o.at.Life, _ = strconv.ParseUint(parts[0], 10, 64)
		o.partial = parts[1] == "false"
	}
	o.Name = name
	return o, wire.CheckName(o.Schedule) == nil
}

// Supersedes reports whether the entry makes one of its schedule's objects needless: because its checkpoint is
// a later state of that same schedule, or because that schedule was deleted.
func (e Entry) Supersedes(o Object) bool {
	if o.Name == e.Base.Object || compare(o.at, store.Head{Term: e.Base.Term, Step: e.Base.Step}) > 0 {
		return false
	}
	deleted := (e.Head.Deleted || e.Head.Deletions > 0) && o.at.Life < e.Head.Life
	return deleted || e.Head.Loaded && (o.at.Life == e.Head.Life || o.at.Life == 0)
}
