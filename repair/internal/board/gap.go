package board

import (
	"reslot/repair/internal/model"
	"reslot/repair/internal/timeline"
)

// Neighbours appends the holds that begin just before and just after [begin, end), if the resource
// asks for gaps beside them.
func (r *Resource) Neighbours(into []timeline.Hold, begin, end int64) []timeline.Hold {
	for _, i := range [...]int{r.From(begin) - 1, r.From(end)} {
		if r.Def.Sequenced && i >= 0 && i < r.Len() {
			into = append(into, r.At(i))
		}
	}
	return into
}

// ReadyAfter is the earliest that a job can begin straight after the resource's i-th hold.
func (b *View) ReadyAfter(r *Resource, i int, jb *Job) int64 {
	if i < 0 {
		return -model.Forever
	}
	b.Steps++
	h := r.At(i)
	return h.End + r.Def.LeastGap(b.Jobs[h.Job].Def.Spec, jb.Def.Spec)
}

// ClearBefore is the latest that a job can finish straight before the resource's i-th hold.
func (b *View) ClearBefore(r *Resource, i int, jb *Job) int64 {
	if i >= r.Len() {
		return model.Forever
	}
	b.Steps++
	h := r.At(i)
	return h.Begin - r.Def.LeastGap(jb.Def.Spec, b.Jobs[h.Job].Def.Spec)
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
	for i := next - 1; ok && i >= 0 && (v.Has(r.At(i).Job) || p.Begin < b.ReadyAfter(r, i, jb)); i-- {
		ok = v.Take(r.At(i).Job)
	}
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
		if jb.Baseline.Begin < b.ReadyAfter(r, i-1, jb) && r.At(i-1).Job != j {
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

// settleGap looks at the two holds that meet at index i, and lifts the less valuable of their jobs
// if they are too close.
func (b *Board) settleGap(r *Resource, i int) {
	if i == 0 || i >= r.Len() {
		return
	}
	first, second := r.At(i-1), r.At(i)
	if second.Begin >= b.ReadyAfter(r, i-1, &b.Jobs[second.Job]) {
		return
	}
	weaker := second.Job
	if b.KeepRank(weaker) > b.KeepRank(first.Job) {
		weaker = first.Job
	}
	b.drop(weaker)
}
