package lead

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"reslot/daemon/internal/ledger"
	"reslot/internal/limits"
	"reslot/internal/wire"
	"reslot/repair"
	"reslot/schedule"
)

// take deals with messages in order: each run of events as one burst, and each command alone.
func (l *Loop) take(ctx context.Context, batch []wire.Message) (err error) {
	for len(batch) > 0 && err == nil && ctx.Err() == nil {
		l.optimized = false
		l.show(batch)
		switch n := slices.IndexFunc(batch, isCommand); n {
		case 0:
			err, batch = l.execute(ctx, batch[0]), batch[1:]
		case -1:
			err, batch = l.answer(ctx, batch, false), nil
		default:
			err, batch = l.answer(ctx, batch[:n], true), batch[n:]
		}
	}
	return err
}

func isCommand(m wire.Message) bool { return m.Header.Get(wire.CommandHeader) != "" }

// answer publishes the update for a burst. If the engine panics, the burst is halved until the event at
// fault is alone, and that one is rejected. more says that other messages of its batch follow.
func (l *Loop) answer(ctx context.Context, burst []wire.Message, more bool) error {
	if l.engine == nil {
		return l.publish(ctx, burst, ledger.Change{Update: Rejection(l.name, burst, l.noSchedule().Error())})
	}
	var plan *repair.Plan
	failure := l.guard(func() { plan = l.apply(burst, more) })
	if failure != nil {
		if err := l.restore(); err != nil {
			return err
		}
		if half := len(burst) / 2; half > 0 || l.engine == nil {
			return l.answerHalves(ctx, burst[:half], burst[half:])
		}
		plan = l.emptyPlan()
		plan.Update.Events = Rejection(l.name, burst, failure.Error()).Events
	}
	if err := l.publish(ctx, burst, l.revision(plan)); err != nil {
		return err
	}
	if plan.Optimize {
		l.beginSearch(plan.Budget)
	}
	return nil
}

// emptyPlan returns the plan that changes nothing, without the search that has just failed.
func (l *Loop) emptyPlan() *repair.Plan {
	p := l.engine.Snapshot()
	return &repair.Plan{Update: schedule.Update{Cause: schedule.CauseRepair, Now: p.Now, Score: schedule.Evaluate(p, nil)}}
}

func (l *Loop) answerHalves(ctx context.Context, halves ...[]wire.Message) error {
	for _, half := range halves {
		if len(half) == 0 {
			continue
		}
		if err := l.answer(ctx, half, true); err != nil {
			return err
		}
	}
	return nil
}

func (l *Loop) apply(burst []wire.Message, more bool) *repair.Plan {
	batch := repair.Batch{Events: make([][]byte, len(burst)), Now: l.now(), Applied: l.ledger.Store().Applied}
	batch.Backlog = more || !l.inbox.empty()
	for i, m := range burst {
		batch.Sent = append(batch.Sent, l.env.sent(m))
		if m.Header.Get(wire.OversizedHeader) == "" { // a stand-in is rejected as empty, and reworded below
			batch.Events[i] = m.Data
		}
	}
	if l.env.Applying != nil {
		l.env.Applying(batch.Events)
	}
	plan := l.engine.Apply(batch)
	for i, m := range burst {
		if size := m.Header.Get(wire.OversizedHeader); size != "" {
			limit := min(limits.EventBytes, l.env.JS.Conn().MaxPayload())
			plan.Update.Events[i].ID = idOf(m)
			plan.Update.Events[i].Error = fmt.Sprintf("the event has %.20s bytes, and the limit is %d with its headers; send it as several", size, limit)
		}
	}
	return plan
}

func (l *Loop) publish(ctx context.Context, burst []wire.Message, change ledger.Change) error {
	change.Cursor = burst[len(burst)-1].Cursor
	for i, m := range burst {
		change.Answers = append(change.Answers, m.Cursor.Sequence)
		answer := &change.Update.Events[i]
		answer.ID, answer.Error = clip(answer.ID, limits.IDBytes), clip(answer.Error, errorBytes)
	}
	if err := l.commit(ctx, change); err != nil || change.Update.Revision == 0 {
		return err
	}
	for _, m := range burst {
		l.env.Metrics.Answered(l.name, time.Since(time.Unix(0, m.Cursor.Time)))
	}
	return nil
}

// noSchedule says why there is no engine.
func (l *Loop) noSchedule() error { return NoSchedule(l.name, l.unusable) }

// NoSchedule returns the error for a name that has no schedule, or one that is unusable for the reason given.
func NoSchedule(name, unusable string) error {
	return wire.Failf(wire.NoSchedule, "%s", cmp.Or(unusable, fmt.Sprintf(`no schedule %q is loaded; "reslot status" lists those that are`, name)))
}

// Rejection returns an update of revision 0 that rejects the events for one reason.
func Rejection(name string, burst []wire.Message, reason string) *schedule.Update {
	u := &schedule.Update{Schedule: name, Cause: schedule.CauseRepair}
	for _, m := range burst {
		u.Events = append(u.Events, schedule.Answer{ID: idOf(m), Status: schedule.Rejected, Error: reason})
	}
	return u
}

func idOf(m wire.Message) string {
	if m.Header.Get(wire.OversizedHeader) != "" {
		return clip(string(m.Data), limits.IDBytes)
	}
	return wire.EventID(m.Data)
}

// errorBytes keeps an answer well within a message, whatever it quotes.
const errorBytes = 8 << 10

func clip(text string, size int) string {
	if len(text) <= size {
		return text
	}
	return strings.ToValidUTF8(text[:size], "") + "…"
}
