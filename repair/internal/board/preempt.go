package board

import (
	"reslot/repair/internal/model"
)

// MayInterrupt reports whether an urgent job may take the place of a running one.
func (b *View) MayInterrupt(urgent, running *Job) bool {
	return b.MayPreempt && urgent.Def.Spec.Preempts && urgent.Def.Priority > running.Def.Priority &&
		!running.Def.Pinned && !running.Fixed && running.Baseline.Report != model.ReportedFinished && running.Baseline.Finish > b.Now
}

// interruptionsNeeded reports whether each running job that was stopped has an urgent one in its place.
func (b *Board) interruptionsNeeded() bool {
	for _, j := range b.Interrupted {
		if jb := &b.Jobs[j]; !jb.AtBaseline() && b.Interrupter(jb) < 0 {
			return false
		}
	}
	return true
}

// Interrupter returns the urgent job that took a running job's place, or -1.
func (b *View) Interrupter(running *Job) model.JobID {
	baseline := &running.Baseline
	for _, u := range baseline.Uses() {
		r := &b.Resources[u.Resource]
		for i := r.From(b.Now); i < r.Len(); i++ {
			h := r.At(i)
			other := &b.Jobs[h.Job]
			if h.Begin >= baseline.Finish+r.Def.LeastGap(running.Def.Spec, other.Def.Spec) {
				break
			}
			if !other.AtBaseline() && !b.Started(other) && b.MayInterrupt(other, running) {
				return h.Job
			}
		}
	}
	return -1
}
