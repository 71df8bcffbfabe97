package repair

import (
	"context"
	"fmt"
	"time"

	"reslot/repair/internal/explain"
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
		if err == nil {
			err = t.applyAt(&event, batch.Now.IsZero())
		}
		if err != nil {
			answer.Status, answer.Error = schedule.Rejected, err.Error()
			continue
		}
		answer.Status, applied[event.ID] = schedule.Applied, true
		if event.Type == schedule.OptimizeRequested {
			plan.Optimize, plan.Budget = true, max(plan.Budget, event.Budget)
		}
	}
	t.search.Reset(e.options.Seed, uint64(t.board.Now))
	t.review()
	t.runRepair(context.Background())
	t.describe(plan)
	return t, plan
}

// applyAt applies one event at its own time. Each kind of event checks all that it can fail on
// before it changes anything.
func (t *turn) applyAt(event *schedule.Event, manualClock bool) error {
	before := t.board.Now
	if manualClock {
		t.setNow(max(before, event.At.Or(before)), t.cause)
	}
	event.Conform(t.header.Start)
	t.why = explain.DescribeEvent(event)
	if err := t.apply(event); err != nil {
		t.setNow(before, t.cause)
		return err
	}
	if t.why != "" {
		t.whys = append(t.whys, t.why)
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
	case schedule.JobAdded:
		return t.addJobs(event.NewJobs)
	case schedule.JobUpdated:
		return t.updateJobs(event.NewJobs)
	case schedule.ClockAdvanced, schedule.OptimizeRequested:
		return nil
	}
	j, err := t.findJob(event.Job)
	if err != nil {
		return err
	}
	switch event.Type {
	case schedule.JobCancelled:
		t.removeJob(j)
		return nil
	case schedule.JobStarted, schedule.JobDelayed, schedule.JobFinished, schedule.JobFailed:
		return t.reportOn(j, event)
	case schedule.JobPinned:
		return t.pinJob(j, event)
	case schedule.JobUnpinned:
		t.setPin(j, nil)
		return nil
	}
	return fmt.Errorf("no event type %q", event.Type)
}
