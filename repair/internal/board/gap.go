package board

import (
	"reslot/repair/internal/model"
	"reslot/repair/internal/timeline"
	"reslot/schedule"
)

// Neighbours appends the holds that begin just before and just after [begin, end), if the resource
// asks for gaps beside them. A slew reaches past the nearest, as far as the longest gap.
func (r *Resource) Neighbours(into []timeline.Hold, begin, end int64) []timeline.Hold {
	if !r.Def.Sequenced {
		return into
	}
	slews, before, after := r.Def.Spec.Slew != nil, r.From(begin)-1, r.From(end)
	for i := before; i >= 0 && (i == before || slews && r.At(i).End+r.Def.LongestGap > begin); i-- {
		into = append(into, r.At(i))
	}
	for i := after; i < r.Len() && (i == after || slews && r.At(i).Begin-r.Def.LongestGap < end); i++ {
		into = append(into, r.At(i))
	}
	return into
}

func (b *View) specAt(r *Resource, i int) *schedule.Job { return b.Jobs[r.At(i).Job].Def.Spec }

// ReadyAfter is the earliest that a job can begin straight after the resource's i-th hold, or with -1
// as its first.
func (b *View) ReadyAfter(r *Resource, i int, jb *Job) int64 {
	ready, spec := -model.Forever, jb.Def.Spec
	// These are when the resource was last used, and last aimed.
	used, aimed := -model.Forever, -model.Forever
	if i >= 0 {
		b.Steps++
		used = r.At(i).End
		ready = used + r.Def.Changeover(b.specAt(r, i), spec)
	}
	for k := i; r.Def.Aims(spec) && k >= 0 && r.At(k).End+r.Def.LongestGap > used; k-- {
		if other := b.specAt(r, k); other.Target != nil {
			b.Steps += stepsPerSlew
			aimed = r.At(k).End
			ready = max(ready, r.Def.AimedBy(other, spec, aimed))
			break
		}
	}
	if len(r.Traces)+len(b.Interrupted) > 0 && r.Def.Sequenced {
		return max(ready, b.readyAfterTraces(r, jb, used, aimed))
	}
	return ready
}

// ClearBefore is the latest that a job can finish straight before the resource's i-th hold.
func (b *View) ClearBefore(r *Resource, i int, jb *Job) int64 {
	if i >= r.Len() {
		return model.Forever
	}
	b.Steps++
	spec, next := jb.Def.Spec, r.At(i).Begin
	last := next - r.Def.Changeover(spec, b.specAt(r, i))
	for k := i; r.Def.Aims(spec) && k < r.Len() && r.At(k).Begin-r.Def.LongestGap < next; k++ {
		if other := b.specAt(r, k); other.Target != nil {
			b.Steps += stepsPerSlew
			return min(last, r.Def.LeaveBy(spec, other, r.At(k).Begin))
		}
	}
	return last
}

// resolveGaps goes round until no neighbour is too close, since each victim leaves new neighbours, on
// its other resources too.
func (b *View) resolveGaps(jb *Job, p *model.Placement, v Victims) bool {
	for taken := -1; taken < v.Len(); {
		taken = v.Len()
		for _, u := range p.Uses() {
			r := &b.Resources[u.Resource]
			if !r.Def.Sequenced {
				continue
			}
			ok := b.takeNeighbours(r, jb, p, v)
			if !ok {
				return false
			}
		}
	}
	return true
}

func (b *View) takeNeighbours(r *Resource, jb *Job, p *model.Placement, v Victims) bool {
	ok, next := true, r.From(p.Begin)
	i := next - 1
	for ; ok && i >= 0 && (v.Has(r.At(i).Job) || p.Begin < b.ReadyAfter(r, i, jb)); i-- {
		// A running job that is interrupted leaves a trace.
		other := &b.Jobs[r.At(i).Job]
		ok = !b.Started(other) || p.Begin >= b.Now+r.Def.LeastGap(other.Def.Spec, jb.Def.Spec)
		if ok {
			ok = v.Take(r.At(i).Job)
		}
	}
	ok = ok && (i >= 0 || p.Begin >= b.ReadyAfter(r, i, jb))
	for i := next; ok && i < r.Len() && (v.Has(r.At(i).Job) || p.Finish > b.ClearBefore(r, i, jb)); i++ {
		ok = v.Take(r.At(i).Job)
	}
	return ok
}

// TooClose appends the holds that would leave a job's old place too little time for a changeover or a slew.
func (b *View) TooClose(j model.JobID, into []timeline.Hold) []timeline.Hold {
	jb := &b.Jobs[j]
	for _, u := range jb.Baseline.Uses() {
		r := &b.Resources[u.Resource]
		if !r.Def.Sequenced {
			continue
		}
		i := r.From(jb.Baseline.Begin)
		if i > 0 && jb.Baseline.Begin < b.ReadyAfter(r, i-1, jb) && r.At(i-1).Job != j {
			into = append(into, r.At(i-1))
		}
		if jb.Baseline.Finish > b.ClearBefore(r, i, jb) && r.At(i).Job != j {
			into = append(into, r.At(i))
		}
	}
	return into
}

// settleGaps looks at the holds that became neighbours when a job left a place.
func (b *Board) settleGaps(j model.JobID, was *model.Placement) {
	for _, u := range was.Uses() {
		if r := &b.Resources[u.Resource]; r.Def.Sequenced && !b.stuck {
			b.settleGap(r, r.Index(was.HoldOf(j, u)))
		}
	}
}

// settleGap looks at the holds that meet at index i, and lifts the less valuable of two jobs that are too close.
func (b *Board) settleGap(r *Resource, i int) {
	for k := i; k < r.Len() && r.At(k).Begin <= r.At(i).Begin+r.Def.LongestGap; k++ {
		second := r.At(k)
		jb := &b.Jobs[second.Job]
		if second.Begin < b.ReadyAfter(r, k-1, jb) {
			weaker := second.Job
			if k > 0 && b.KeepRank(weaker) > b.KeepRank(r.At(k-1).Job) {
				weaker = r.At(k - 1).Job
			}
			if !b.Started(&b.Jobs[weaker]) {
				b.drop(weaker)
				return
			}
		}
		if r.Def.Spec.Slew == nil || jb.Def.Spec.Target != nil {
			break // only a slew reaches further, across jobs with no target
		}
	}
}
