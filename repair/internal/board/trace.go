package board

import (
	"cmp"
	"slices"

	"reslot/repair/internal/model"
	"reslot/schedule"
)

// A Trace is an attempt that has left the board: from Time on, its resource is still set up for the job.
type Trace struct {
	Job  *schedule.Job
	Time int64
}

// WithTrace returns the resource's traces with one more. Only the newest matters, and the newest with a target.
func (r *Resource) WithTrace(added Trace) []Trace {
	all := append([]Trace{added}, r.Traces...)
	slices.SortStableFunc(all, func(a, b Trace) int { return cmp.Compare(b.Time, a.Time) })
	if i := slices.IndexFunc(all, func(t Trace) bool { return r.Def.Aims(t.Job) }); i > 0 {
		return []Trace{all[0], all[i]}
	}
	return all[:1]
}

// readyAfterTraces is the earliest that a job can begin after the attempts that stopped since the
// resource was last used, or last aimed. A job that a search has interrupted stopped now.
func (b *View) readyAfterTraces(r *Resource, jb *Job, used, aimed int64) int64 {
	ready, spec := -model.Forever, jb.Def.Spec
	count := func(t Trace) {
		if jb.At.Placed() && jb.At.Begin < t.Time {
			return
		}
		if t.Time >= used {
			ready, used = max(ready, t.Time+r.Def.Changeover(t.Job, spec)), model.Forever
		}
		if t.Time >= aimed && r.Def.Aims(t.Job) && r.Def.Aims(spec) {
			ready, aimed = max(ready, r.Def.AimedBy(t.Job, spec, t.Time)), model.Forever
		}
	}
	for _, j := range b.Interrupted {
		other := &b.Jobs[j]
		held := slices.ContainsFunc(other.Baseline.Uses(), func(u model.Use) bool { return &b.Resources[u.Resource] == r })
		if held && !other.AtBaseline() && (other != jb || jb.At.Placed()) {
			count(Trace{other.Def.Spec, b.Now})
		}
	}
	for _, t := range r.Traces {
		count(t)
	}
	return ready
}
