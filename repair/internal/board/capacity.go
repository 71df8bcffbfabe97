package board

import (
	"cmp"
	"slices"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/model"
	"reslot/repair/internal/timeline"
)

// A Resource is a definition and the holds on it.
type Resource struct {
	timeline.Timeline
	Def *model.Resource
}

// FirstOpen returns the first start within [first, last] at which an assignment is open for the least length.
func (b *View) FirstOpen(m *model.Mode, assignment *model.Assignment, first, last int64) (start int64, ok bool) {
	hold := m.Setup + m.Least + m.Teardown
	begin, limit := first-m.Setup, last+m.Teardown
	for i := 0; i < len(assignment.Uses) && m.Length > 0; i++ {
		from := begin
		for step := range b.Resources[assignment.Uses[i].Resource].Steps(begin, limit) {
			if step.Open < int64(assignment.Uses[i].Amount) {
				begin = step.End
			} else if step.End-begin >= hold {
				break
			}
		}
		if begin+hold > limit {
			return 0, false
		}
		if begin > from {
			i = -1
		}
	}
	return begin + m.Setup, true
}

// Reopen works out again what is open over [from, to), from the hours and the outages.
func (r *Resource) Reopen(from, to int64) {
	type edge struct{ time, change int64 }
	edges := []edge{{to, 0}}
	add := func(begin, end, amount int64) {
		if begin < to && end > from && begin < end {
			edges = append(edges, edge{max(begin, from), amount}, edge{min(end, to), -amount})
		}
	}
	first, _ := slices.BinarySearchFunc(r.Def.Hours, from, func(w model.Window, t int64) int { return cmp.Compare(w.End, t) })
	for _, w := range r.Def.Hours[first:] {
		if w.Start >= to {
			break
		}
		add(w.Start, w.End, r.Def.Capacity)
	}
	for _, o := range r.Def.Spec.Outages {
		add(o.Start.Unix(), o.End.Or(model.Forever), -int64(basic.ValueOr(o.Amount, int(r.Def.Capacity))))
	}
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Compare(a.time, b.time) })
	var open int64
	for _, e := range edges {
		r.SetOpen(from, e.time, max(0, open))
		from, open = e.time, open+e.change
	}
}

// isOpen reports whether the placement's resources would have room if no other job used them.
func (b *View) isOpen(p *model.Placement) bool {
	for _, u := range p.Uses() {
		if open, _ := b.Resources[u.Resource].Least(p.Begin, p.Finish); open < int64(u.Amount) {
			return false
		}
	}
	return true
}

// HasRoom reports whether a job's resources can take it at p. It may be there already, or nowhere.
func (b *View) HasRoom(j model.JobID, p *model.Placement) bool {
	jb := &b.Jobs[j]
	booked := basic.Btoi(jb.At.Placed())
	for _, u := range p.Uses() {
		r := &b.Resources[u.Resource]
		b.Steps++
		if _, free := r.Least(p.Begin, p.Finish); free < int64(u.Amount)*int64(1-booked) {
			return false
		}
		if r.Def.Sequenced {
			i := r.Index(p.HoldOf(j, u))
			if p.Begin < b.ReadyAfter(r, i-1, jb) || p.Finish > b.ClearBefore(r, i+booked, jb) {
				return false
			}
		}
	}
	return true
}

// FindRoom returns the first span within [from, to) in which a lifted job could hold all of an assignment.
// There is none if end equals begin.
func (b *View) FindRoom(jb *Job, m *model.Mode, assignment *model.Assignment, from, to int64) (begin, end int64) {
	want := timeline.Want{Least: m.Setup + m.Least + m.Teardown, Full: m.Hold()}
	begin, end = from, to
	for i := 0; i < len(assignment.Uses); i++ {
		u := assignment.Uses[i]
		want.Amount = int64(u.Amount)
		first, last := b.RoomOn(&b.Resources[u.Resource], jb, begin, to, want)
		switch {
		case first == last:
			return to, to
		case first == begin || i == 0:
			begin, end = first, min(end, last)
		default: // the resources before this one have to agree to the later time
			begin, end, i = first, to, -1
		}
	}
	return begin, end
}

// RoomOn is the profile's room, less the gaps that the neighbours ask for.
func (b *View) RoomOn(r *Resource, jb *Job, from, to int64, want timeline.Want) (begin, end int64) {
	for {
		b.Steps++
		begin, end = r.Room(from, to, want)
		if begin == end || !r.Def.Sequenced {
			return begin, end
		}
		from = end
		i := r.From(begin)
		begin, end = max(begin, b.ReadyAfter(r, i-1, jb)), min(end, b.ClearBefore(r, i, jb))
		if end-begin >= want.Least {
			return begin, end
		}
	}
}

// StepAt returns a resource's room from a time until it next changes.
func (b *View) StepAt(id model.ResourceID, time int64) timeline.Step {
	for step := range b.Resources[id].Steps(time, model.Forever) {
		return step
	}
	return timeline.Step{Begin: time, End: model.Forever}
}
