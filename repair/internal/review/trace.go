package review

import (
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/history"
	"reslot/repair/internal/model"
	"reslot/schedule"
)

// LeaveTrace notes that an attempt has stopped, and left its resources set up for its job.
func (rev *Review) LeaveTrace(j model.JobID, attempt *model.Placement, stopped int64) {
	if !attempt.BegunBy(rev.board.Now) {
		return
	}
	spec := rev.board.Jobs[j].Def.Spec
	for _, u := range attempt.Uses() {
		r, hold := &rev.board.Resources[u.Resource], attempt.HoldOf(j, u)
		if !r.Def.Sequenced || stopped <= hold.Begin && attempt.Report == model.Unreported { // it never began
			continue
		}
		moment := min(max(stopped, hold.Begin), rev.board.Now)
		if r.From(hold.End) < r.From(moment) { // other work has begun there since
			moment = hold.End
		}
		rev.SetTraces(u.Resource, r.WithTrace(board.Trace{Job: spec, Time: moment}))
		rev.SuspectAround(u.Resource, moment, rev.board.Now)
	}
}

// dropTraces forgets that a job had stopped, now that it turns out to have been at p.
func (rev *Review) dropTraces(j model.JobID, p *model.Placement) {
	untrue := func(trace board.Trace) bool { return trace.Job.ID == rev.name(j) && p.Begin < trace.Time }
	for _, u := range p.Uses() {
		if traces := rev.board.Resources[u.Resource].Traces; slices.ContainsFunc(traces, untrue) {
			rev.SetTraces(u.Resource, slices.DeleteFunc(slices.Clone(traces), untrue))
		}
	}
}

// SetTraces replaces a resource's traces, on the board and in the memory.
func (rev *Review) SetTraces(id model.ResourceID, traces []board.Trace) {
	r := &rev.board.Resources[id]
	old := r.Traces
	rev.undo.Add(func() { rev.board.Resources[id].Traces = old })
	r.Traces = traces
	var stored []history.Trace
	for _, trace := range traces {
		stored = append(stored, history.Trace{Job: trace.Job.ID, Time: trace.Time, Family: trace.Job.Family, Target: trace.Job.Target})
	}
	rev.memory.SetTraces(r.Def.Spec.ID, stored)
}

// RecallTraces puts the remembered traces on a new board.
func RecallTraces(b *board.Board, memory *history.Memory) {
	for id := range b.Resources {
		r := &b.Resources[id]
		for _, trace := range memory.Traces(r.Def.Spec.ID) {
			r.Traces = append(r.Traces, board.Trace{Job: &schedule.Job{ID: trace.Job, Family: trace.Family, Target: trace.Target}, Time: trace.Time})
		}
	}
}

// TraceRemoved leaves the trace of the last job to have begun on a resource of another board, unless
// that job is kept.
func (rev *Review) TraceRemoved(id model.ResourceID, previous *board.Board, old model.ResourceID, kept func(job string) bool) {
	r, was := &rev.board.Resources[id], &previous.Resources[old]
	last := was.From(rev.board.Now) - 1
	if !r.Def.Sequenced || last < 0 {
		return
	}
	if hold := was.At(last); !kept(previous.Jobs[hold.Job].Def.Spec.ID) {
		rev.SetTraces(id, r.WithTrace(board.Trace{Job: previous.Jobs[hold.Job].Def.Spec, Time: min(hold.End, rev.board.Now)}))
	}
}
