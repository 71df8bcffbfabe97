// Package ledger makes a schedule's revisions durable, and delivers each exactly once.
//
// A revision is one store.Record. It is written to the daemon's bbolt file and, at the same time, to
// the schedule's journal in NATS. Only when both have it is its update published.
//
// The journal is the fence: an entry is taken only if it follows the last one, and a daemon that takes
// a schedule up writes one first, so a deposed leader never gets as far as publishing. The journal is
// also a copy: the last entry names a checkpoint, which with the entries after it rebuilds the file.
//
// There is one way to recover. After any error, Close the ledger and Open it again: see recover.
package ledger

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"time"

	"reslot/internal/wire"
	"reslot/schedule"
	"reslot/store"
)

var (
	// ErrDisk marks a failure of this daemon's own disk, which another daemon would not have.
	ErrDisk = errors.New("cannot use the schedule's file")
	// ErrFenced says that the journal or the update stream does not end where this daemon left it.
	ErrFenced = errors.New("another daemon has taken the schedule, or its stream was changed")
	// ErrHeld says that the schedule has a leader that is alive.
	ErrHeld = errors.New("another daemon leads the schedule")
)

// Step is a point at which a test can make a ledger fail.
type Step string

// The steps.
const (
	Storing       Step = "storing"
	Stored        Step = "stored"
	Journaling    Step = "journaling"
	Journaled     Step = "journaled"
	Publishing    Step = "publishing"
	Published     Step = "published"
	Reporting     Step = "reporting" // a command's outcome
	Checkpointing Step = "checkpointing"
	Trimming      Step = "trimming"
	Verifying     Step = "verifying"
)

// Options are what a ledger needs.
type Options struct {
	Name, Path string
	JS         wire.Broker
	Log        *slog.Logger
	Keep       Retention
	// Run names this daemon in the journal. Held reports whether another, so named, still has the schedule.
	Run  string
	Held func(ctx context.Context, run string) (bool, error)
	// Fault, if set, is called at each Step, from any goroutine. Its error is that step's.
	Fault func(Step) error
}

// Retention bounds the updates and applied ids that are kept. An Age of 0 is for ever.
type Retention struct {
	Age               time.Duration
	Revisions, Events int
}

// Ledger is one schedule's file, journal and updates. It belongs to one goroutine.
type Ledger struct {
	Options
	store   *store.Store
	filed   store.Head // the head of the store when it was closed
	journal journal
	updates publisher
	upkeep  upkeep
	// damaged lasts from the setting aside of a damaged file until an Open has come past it.
	damaged bool
}

// New returns a ledger that is not yet open.
func New(options Options) *Ledger {
	if options.Fault == nil {
		options.Fault = func(Step) error { return nil }
	}
	l := &Ledger{Options: options}
	l.journal.Options, l.updates.Options = &l.Options, &l.Options
	return l
}

// Store returns the open file, to read.
func (l *Ledger) Store() *store.Store { return l.store }

// Head returns where the schedule stands.
func (l *Ledger) Head() store.Head { return l.store.Head() }

// Idle returns what the journal's last entry says of the schedule at rest, or nil if it is not at rest.
func (l *Ledger) Idle() *Idle { return l.journal.end.Idle }

// Size returns the bytes of the schedule's last checkpoint.
func (l *Ledger) Size() int { return l.journal.base.Bytes }

// Change is one step of a schedule: an update, a command's outcome, or both.
type Change struct {
	// Mark names the state after the change; see NewMark. Zero says that the state is as it was.
	Mark  uint64
	Delta schedule.Delta
	// Applied are the ids to remember; with a whole delta, all of them.
	Applied []store.AppliedID
	// Update, if any, has its revision set: 0, or one after the head's.
	Update *schedule.Update
	// Answers are the sequences of Update.Events in the event stream.
	Answers []uint64
	// Cursor is after the last message dealt with. Zero leaves it as it is.
	Cursor wire.Cursor

	Command string
	Outcome []byte
	Delete  bool

	// Idle, on a change that has nothing else, says that all has been delivered. HandOver names the run that
	// leads from here on, or is empty for none; the ledger has to be closed then.
	Idle     *Idle
	HandOver *string
}

// NewMark returns a name for a state, by which a caller can tell after an error whether the ledger
// came to hold it.
func NewMark() uint64 { return rand.Uint64()>>12 + 1 }

// Commit makes a change durable. Deliver then tells of it.
func (l *Ledger) Commit(ctx context.Context, change Change) error {
	head := l.headAfter(change)
	var outbox [][]byte
	if change.Update != nil {
		var err error
		if outbox, err = seal(change.Update, change.Answers, head, wire.Room(l.JS.Conn())); err != nil {
			return err
		}
	}
	// A load's change and messages are large, so nothing here keeps them once they are in the record.
	note := Note{Leader: *cmp.Or(change.HandOver, &l.Run), Delivered: l.updates.deliveredOf(head.Life), Idle: change.Idle}
	publishing, fresh := outbox != nil, 0
	if publishing || change.Command != "" {
		fresh = max(1, len(change.Answers))
	}
	var inHand [][]byte
	if len(outbox) == 1 {
		inHand = outbox
	}
	record, err := store.NewRecord(head, change.Delta, change.Applied, outbox)
	if err != nil {
		return err
	}
	// Side by side, these add no wait to the file's.
	others := make(chan error, 2)
	go func() { others <- l.journal.append(ctx, record, note) }()
	go func() { others <- l.updates.confirm(ctx, publishing) }()
	if err := cmp.Or(l.write(record), <-others, <-others); err != nil {
		return err
	}
	l.updates.inHand = inHand
	l.upkeep.fresh += fresh
	return nil
}

func (l *Ledger) headAfter(change Change) store.Head {
	head := l.Head()
	head.Step, head.Parent = head.Step+1, head.Term
	head.Command, head.Outcome = change.Command, change.Outcome
	if change.Mark != 0 {
		head.Mark = change.Mark
	}
	if change.Cursor != (wire.Cursor{}) {
		head.Cursor = store.Cursor(change.Cursor)
	}
	if change.Delete {
		head.Life, head.Serial, head.Revision = later(head.Life), 0, 0
		head.Loaded, head.Deleted, head.Deletions = false, true, head.Deletions+1
	}
	if u := change.Update; u != nil {
		head.Answered += uint64(len(u.Events))
		head.Serial++
		if u.Revision > 0 {
			head.Revision, head.Now, head.Score = u.Revision, u.Now, u.Score
			head.Loaded, head.Deleted = true, false
		}
	}
	return head
}

func (l *Ledger) write(records ...*store.Record) error {
	if err := l.Fault(Storing); err != nil {
		return err
	}
	if err := l.store.Commit(records...); err != nil {
		return fmt.Errorf("%w: %w", ErrDisk, err)
	}
	return l.Fault(Stored)
}

// Deliver publishes what has been committed and is not yet in the update stream, and reports the
// outcome of the last command.
func (l *Ledger) Deliver(ctx context.Context) error {
	head := l.Head()
	if err := l.updates.catchUp(ctx, l.store, &l.journal); err != nil || head.Command == "" {
		return err
	}
	if err := l.Fault(Reporting); err != nil {
		return err
	}
	transfers := l.JS.Transfers()
	_ = transfers.Delete(ctx, head.Command) // it would expire anyway
	name := wire.OutcomeName(head.Command)
	if reported, err := transfers.Has(ctx, name); err != nil || reported {
		return err
	}
	err := transfers.Put(ctx, name, "", head.Outcome)
	if err != nil && !wire.Transient(err) {
		l.Log.Warn("cannot tell a command's sender of its outcome", "error", err) // a full bucket must not stop events
		return nil
	}
	return err
}

// Close ends a session. If that is for damage to the file, the file is set aside, and the next Open
// rebuilds it.
func (l *Ledger) Close(cause error) {
	l.upkeep.stop()
	l.closeStore()
	if errors.Is(cause, store.ErrCorrupt) {
		l.setAsideDamaged(cause)
		l.filed = store.Head{}
	}
}

func (l *Ledger) closeStore() {
	l.filed = store.Head{}
	if l.store != nil {
		l.filed = l.store.Head()
		_ = l.store.Close() // every commit was synced
		l.store = nil
	}
}

// Left returns, after Close, the head of the file and the last journal entry that the ledger saw.
func (l *Ledger) Left() (store.Head, Entry) { return l.filed, l.journal.end }
