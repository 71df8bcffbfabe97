package lead

import (
	"context"
	"errors"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"github.com/nats-io/nats.go/jetstream"

	"reslot/daemon/internal/ledger"
	"reslot/internal/heap"
	"reslot/internal/limits"
	"reslot/internal/wire"
	"reslot/schedule"
)

// execute carries out a command. One that is refused changes only the cursor.
func (l *Loop) execute(ctx context.Context, m wire.Message) error {
	l.shared.edit(func(view *View) { view.Loading = true })
	defer l.shared.edit(func(view *View) { view.Loading = false })
	transfers := l.env.JS.Transfers()
	object := clip(m.Header.Get(wire.CommandHeader), limits.NameBytes)
	var load heap.Load
	defer load.End()
	var done result
	marker, err := countAttempt(ctx, transfers, object)
	if err == nil {
		done, err = l.prepare(ctx, transfers, object, &load)
	}
	err = l.commitOutcome(ctx, m, object, done, err)
	if err != nil && marker != "" {
		// The daemon is alive, so this was a stop or a full disk, and does not count.
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), wire.Patience)
		defer cancel()
		_ = transfers.Delete(ctx, marker)
	}
	return err
}

// commitOutcome commits what prepare returned, with the outcome for the command's sender.
func (l *Loop) commitOutcome(ctx context.Context, m wire.Message, object string, done result, err error) error {
	var outcome wire.Outcome
	if refusal, ok := errors.AsType[*wire.Error](err); ok {
		l.log.Warn("refused a command", "error", refusal)
		outcome.Failure = wire.Failf(refusal.Code, "%s", clip(refusal.Message, errorBytes))
	} else if err != nil {
		return err
	}
	if done.update != nil {
		if outcome.Revision, err = json.Marshal(done.summarize(), jsontext.AllowInvalidUTF8(true)); err != nil {
			return err
		}
	}
	change := done.change
	if change.Outcome, err = json.Marshal(outcome, jsontext.AllowInvalidUTF8(true)); err != nil {
		return err
	}
	change.Cursor, change.Command = m.Cursor, object
	return l.commit(ctx, change)
}

// prepare returns a command's result. A *wire.Error refuses the command; any other error only
// puts it off.
func (l *Loop) prepare(ctx context.Context, transfers wire.Bucket, object string, load *heap.Load) (result, error) {
	data, description, err := transfers.Get(ctx, object, limits.FileBytes)
	if errors.Is(err, jetstream.ErrObjectNotFound) || errors.Is(err, jetstream.ErrDigestMismatch) {
		err = wire.Failf(wire.Refused, "the command expired or was lost before its turn came; give it again")
	}
	if err != nil {
		return result{}, err
	}
	l.beginStep(l.ledger.Size() + len(data))
	switch verb, _ := strings.CutSuffix(description, " "+l.name); verb {
	case wire.Load, wire.Merge, wire.DryRun + wire.Load, wire.DryRun + wire.Merge:
		load.Begin()
		return l.load(ctx, data, verb)
	case wire.Restore:
		change, err := l.restoreBackup(data)
		return result{change: change, update: change.Update}, err
	case wire.Delete:
		change, err := l.remove()
		return result{change: change}, err
	}
	return result{}, wire.Failf(wire.Refused, "%.200q is no command for %s", description, l.name)
}

// countAttempt refuses a large load that daemons keep dying of, which would else be the first thing that
// each met on its restart. It comes before the load is read, for that alone may take too much memory.
// It returns the name of the object that marks this attempt, if any does.
func countAttempt(ctx context.Context, transfers wire.Bucket, object string) (marker string, err error) {
	const large, attempts = 32 << 20, 3
	if size, err := transfers.Size(ctx, object); err != nil || size < large {
		return "", err
	}
	for attempt := range attempts {
		marker := object + ".attempt" + strconv.Itoa(attempt)
		if made, err := transfers.Has(ctx, marker); err != nil {
			return "", err
		} else if !made {
			return marker, transfers.Put(ctx, marker, "", nil)
		}
	}
	return "", wire.Failf(wire.Refused, "the daemon died %d times during this load; see whether it has the memory for it, then give the load again", attempts)
}

func (l *Loop) remove() (ledger.Change, error) {
	if l.ledger.Head().Revision == 0 {
		return ledger.Change{}, l.noSchedule()
	}
	l.log.Info("deleting")
	l.install(nil, nil)
	l.mark = ledger.NewMark()
	return ledger.Change{Mark: l.mark, Delete: true, Update: &schedule.Update{Schedule: l.name, Cause: schedule.CauseDelete}}, nil
}
