package repair

import (
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/history"
	"reslot/repair/internal/model"
	"reslot/schedule"
)

// leaveTrace notes that an attempt has stopped, and left its resources set up for its job.
func (t *turn) leaveTrace(j model.JobID, attempt *model.Placement, stopped int64) {
	if !attempt.BegunBy(t.board.Now) {
		return
	}
	spec := t.board.Jobs[j].Def.Spec
	for _, u := range attempt.Uses() {
		r, hold := &t.board.Resources[u.Resource], attempt.HoldOf(j, u)
		if !r.Def.Sequenced {
			continue
		}
		moment := min(max(stopped, hold.Begin), t.board.Now)
		if r.From(hold.End) < r.From(moment) { // other work has begun there since
			moment = hold.End
		}
		t.setTraces(u.Resource, r.WithTrace(board.Trace{Job: spec, Time: moment}))
		t.suspectAround(u.Resource, moment, t.board.Now)
	}
}

// dropTraces forgets that a job had stopped, now that it turns out to have been at p.
func (t *turn) dropTraces(j model.JobID, p *model.Placement) {
	untrue := func(trace board.Trace) bool { return trace.Job.ID == t.records[j].name && p.Begin < trace.Time }
	for _, u := range p.Uses() {
		if traces := t.board.Resources[u.Resource].Traces; slices.ContainsFunc(traces, untrue) {
			t.setTraces(u.Resource, slices.DeleteFunc(slices.Clone(traces), untrue))
		}
	}
}

func (t *turn) setTraces(id model.ResourceID, traces []board.Trace) {
	r := &t.board.Resources[id]
	old := r.Traces
	t.reversals = append(t.reversals, func() { t.board.Resources[id].Traces = old })
	r.Traces = traces
	var stored []history.Trace
	for _, trace := range traces {
		stored = append(stored, history.Trace{Job: trace.Job.ID, Time: trace.Time, Family: trace.Job.Family, Target: trace.Job.Target})
	}
	t.memory.SetTraces(r.Def.Spec.ID, stored)
}

// recallTraces puts the remembered traces on a new board.
func (e *Engine) recallTraces() {
	for id := range e.board.Resources {
		r := &e.board.Resources[id]
		for _, trace := range e.memory.Traces(r.Def.Spec.ID) {
			r.Traces = append(r.Traces, board.Trace{Job: &schedule.Job{ID: trace.Job, Family: trace.Family, Target: trace.Target}, Time: trace.Time})
		}
	}
}
