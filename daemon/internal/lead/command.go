package lead

import (
	"context"
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"github.com/nats-io/nats.go/jetstream"

	"reslot/daemon/internal/ledger"
	"reslot/events"
	"reslot/internal/limits"
	"reslot/internal/wire"
	"reslot/repair"
	"reslot/schedule"
)

// obey carries out a command. One that is refused changes only the cursor.
func (l *Loop) obey(ctx context.Context, m wire.Message) error {
	l.board.setLoading(true)
	defer l.board.setLoading(false)
	transfers := l.env.JS.Transfers()
	object := clip(m.Header.Get(wire.CommandHeader), limits.NameBytes)
	var change ledger.Change
	marker, err := countAttempt(ctx, transfers, object)
	if err == nil {
		change, err = l.prepare(ctx, transfers, object)
	}
	if err = l.conclude(ctx, m, object, change, err); err != nil && marker != "" {
		// The daemon is alive, so this was a stop or a full disk, and does not count.
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), wire.Patience)
		defer cancel()
		_ = transfers.Delete(ctx, marker)
	}
	return err
}

// conclude commits what prepare returned, with the outcome for the command's sender.
func (l *Loop) conclude(ctx context.Context, m wire.Message, object string, change ledger.Change, err error) error {
	var outcome wire.Outcome
	if refusal, ok := errors.AsType[*wire.Error](err); ok {
		l.log.Warn("refused a command", "error", refusal)
		outcome.Failure = wire.Failf(refusal.Code, "%s", clip(refusal.Message, errorBytes))
	} else if err != nil {
		return err
	}
	if u := change.Update; u != nil && u.Revision > 0 {
		dryRun := change.Mark == 0
		if outcome.Revision, err = json.Marshal(summarize(u, dryRun)); err != nil {
			return err
		}
		if dryRun {
			change.Update = nil
		}
	}
	if change.Outcome, err = json.Marshal(outcome, jsontext.AllowInvalidUTF8(true)); err != nil {
		return err
	}
	change.Cursor, change.Command = m.Cursor, object
	return l.commit(ctx, change)
}

// summarize returns a load's update as its sender is told of it.
func summarize(u *schedule.Update, dryRun bool) events.Revision {
	summary := events.Revision{Update: *u, Changed: len(u.Changes), DryRun: dryRun}
	summary.Changes, summary.Resources, summary.Jobs = nil, nil, nil
	if !dryRun {
		summary.Published = time.Now().UTC()
	}
	for i := range u.Changes {
		if u.Changes[i].Removed {
			summary.Removed = append(summary.Removed, u.Changes[i].Job)
		}
	}
	return summary
}

// prepare returns a command's change. A *wire.Error refuses the command; any other error only
// puts it off.
func (l *Loop) prepare(ctx context.Context, transfers wire.Bucket, object string) (ledger.Change, error) {
	data, description, err := transfers.Get(ctx, object, limits.FileBytes)
	if errors.Is(err, jetstream.ErrObjectNotFound) || errors.Is(err, jetstream.ErrDigestMismatch) {
		err = wire.Failf(wire.Refused, "the command expired or was lost before its turn came; give it again")
	}
	if err != nil {
		return ledger.Change{}, err
	}
	switch verb, _ := strings.CutSuffix(description, " "+l.name); verb {
	case wire.Load, wire.DryRun + wire.Load:
		return l.load(ctx, data, verb)
	case wire.Restore:
		return l.restoreBackup(data)
	case wire.Delete:
		return l.remove()
	}
	return ledger.Change{}, wire.Failf(wire.Refused, "%.200q is no command for %s", description, l.name)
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

// load returns a load's change. That of a dry run has an update and no mark.
func (l *Loop) load(ctx context.Context, data []byte, verb string) (ledger.Change, error) {
	applied, err := l.ledger.Store().AppliedIDs()
	if err != nil {
		return ledger.Change{}, err
	}
	var p *schedule.Problem
	var engine *repair.Engine
	var plan *repair.Plan
	panicked := l.catch(func() { // the old engine is only read, so it stays good
		if p, err = schedule.Parse(data, l.name); err != nil {
			return
		}
		var now schedule.Instant
		if p.Name = l.name; !p.Manual() {
			now = p.Start.At(l.clock().Unix())
		}
		engine, plan, err = repair.Load(ctx, p, l.engine, now, l.options())
	})
	if ctx.Err() != nil {
		return ledger.Change{}, ctx.Err()
	}
	if err = errors.Join(panicked, err); err != nil {
		return ledger.Change{}, wire.Failf(wire.Refused, "%v", err)
	}
	if strings.HasPrefix(verb, wire.DryRun) {
		plan.Update.Schedule, plan.Update.Revision = l.name, l.ledger.Head().Revision+1
		return ledger.Change{Update: &plan.Update}, nil
	}
	l.install(engine, p)
	change := l.revision(plan)
	change.Applied = applied
	return change, nil
}

func (l *Loop) remove() (ledger.Change, error) {
	if l.ledger.Head().Revision == 0 {
		return ledger.Change{}, l.absence()
	}
	l.log.Info("deleting")
	l.install(nil, nil)
	l.mark = ledger.NewMark()
	return ledger.Change{Mark: l.mark, Delete: true}, nil
}
