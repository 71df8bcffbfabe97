package repair

import (
	"context"
	"fmt"
	"time"

	"reslot/repair/internal/explain"
	"reslot/repair/internal/history"
	"reslot/schedule"
)

// A Batch is a burst of events to repair together.
type Batch struct {
	// Events are JSON objects, in stream order. One that cannot be read is answered as rejected.
	Events [][]byte
	// Now is the wall clock. Leave it zero on a manual clock, which the events move.
	Now schedule.Instant
	// Sent, if set, is when the stream took each event. On a wall clock, that is the event's time.
	Sent []time.Time
	// Backlog says that more events wait behind these. A report is then not yet called missing if it
	// could have been sent after the last of these.
	Backlog bool
	// Applied reports whether an earlier batch applied an event with this id. Nil is never.
	Applied func(id string) bool
}

// Apply applies the events, repairs the schedule, and returns the revision that answers them.
func (e *Engine) Apply(batch Batch) *Plan {
	t, plan := e.runBatch(batch)
	t.publish(plan)
	return plan
}

// WhatIf returns the plan that Apply would, and leaves the schedule as it is.
func (e *Engine) WhatIf(batch Batch) *Plan {
	t, plan := e.runBatch(batch)
	t.rollBack()
	return plan
}

func (e *Engine) runBatch(batch Batch) (*turn, *Plan) {
	t := e.newTurn(e.clockAt(batch.Now), schedule.CauseRepair)
	plan := &Plan{}
	plan.Update.Events = make([]schedule.Answer, len(batch.Events))
	applied := map[string]bool{}
	for i, data := range batch.Events {
		event, err := schedule.ParseEvent(data)
		answer := &plan.Update.Events[i]
		answer.ID = event.ID
		if event.ID != "" && (applied[event.ID] || batch.Applied != nil && batch.Applied(event.ID)) {
			answer.Status = schedule.Duplicate
			continue
		}
		if i < len(batch.Sent) {
			event.Received = batch.Sent[i]
		}
		if err == nil {
			err = t.applyAt(&event, batch.Now.IsZero())
		}
		if err != nil {
			answer.Status, answer.Error = schedule.Rejected, err.Error()
			continue
		}
		answer.Status, applied[event.ID] = schedule.Applied, true
		answer.Type, answer.Summary, answer.Note, answer.Withdrew = event.Type, explain.Summarise(&event), event.Note, event.Event
		if event.Type == schedule.OptimizeRequested {
			plan.Optimize, plan.Budget = true, max(plan.Budget, event.Budget)
		}
	}
	switch wall := !batch.Now.IsZero(); {
	case wall && batch.Backlog && len(batch.Sent) > 0:
		t.passTime(min(t.board.Now, batch.Sent[len(batch.Sent)-1].Unix()))
	case wall || len(applied) > 0:
		t.passTime(t.board.Now)
	}
	t.mend(context.Background())
	t.describe(plan)
	return t, plan
}

// applyAt applies one event at its own time. Each kind of event checks all that it can fail on
// before it changes anything.
func (t *turn) applyAt(event *schedule.Event, manualClock bool) (err error) {
	before, header := t.board.Now, t.header
	header.Clock = schedule.WallClock
	if manualClock {
		header.Clock = schedule.ManualClock
	}
	if *event, t.at, err = event.Resolve(&header, before); err != nil {
		return err
	}
	event.Respell(func(id string) bool { return t.names().JobOrVisits(id) != nil }, t.hasResource)
	t.setNow(max(before, t.at), t.cause)
	t.review.Why, t.effect = explain.DescribeEvent(event), &history.Event{ID: event.ID, Type: event.Type, Time: t.at}
	if err := t.apply(event); err != nil {
		t.setNow(before, t.cause)
		return err
	}
	if t.review.Why != "" {
		t.review.Whys = append(t.review.Whys, t.review.Why)
		t.memory.Record(t.effect)
	}
	if homes := t.memory.Homes(t.effect); len(homes) > 0 {
		t.homecomings = append(t.homecomings, homecoming{homes, t.review.Why})
	}
	return nil
}

func (t *turn) apply(event *schedule.Event) error {
	switch event.Type {
	case schedule.ResourceFailed:
		return t.failResource(event)
	case schedule.ResourceRestored:
		return t.restoreResource(event)
	case schedule.ResourceAdded, schedule.ResourceUpdated:
		return t.putResource(event.NewResource)
	case schedule.StockDelivered, schedule.StockCounted:
		return t.changeStock(event)
	case schedule.JobAdded:
		return t.addJobs(event.NewJobs)
	case schedule.JobUpdated:
		return t.updateJobs(event.NewJobs)
	case schedule.JobAmended:
		return t.amendJob(event)
	case schedule.JobCancelled:
		if event.Job != "" {
			return t.cancelJobs([]string{event.Job})
		}
		return t.cancelJobs(event.Jobs)
	case schedule.EventWithdrawn:
		return t.withdraw(event.Event)
	case schedule.ClockAdvanced, schedule.OptimizeRequested:
		return nil
	}
	j, err := t.names().Job(event.Job)
	if err != nil {
		return err
	}
	switch event.Type {
	case schedule.JobStarted, schedule.JobDelayed, schedule.JobFinished:
		return t.reportOn(j, event)
	case schedule.JobFailed:
		return t.failJob(j)
	case schedule.JobPinned:
		return t.pinJob(j, event)
	case schedule.JobUnpinned:
		t.setPin(j, nil)
		return nil
	}
	return fmt.Errorf("no event type %q", event.Type)
}
