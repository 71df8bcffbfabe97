package board

import (
	"cmp"
	"slices"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/model"
	"reslot/repair/internal/timeline"
	"reslot/schedule"
)

// A Resource is a definition and the holds on it.
type Resource struct {
	timeline.Timeline
	Def    *model.Resource
	nights []night
	// Traces are newest first. The list is shared, and never changed.
	Traces []Trace
	// Stock is nil for a resource that never had one.
	Stock *Stock
}

// Define gives a resource a definition that differs from its last, if any, only over [from, to).
func (b *Board) Define(id model.ResourceID, def *model.Resource, from, to int64) {
	r := &b.Resources[id]
	var stock *schedule.Stock
	if r.Def != nil {
		stock = r.Def.Spec.Stock
	}
	r.Def = def
	r.Reopen(from, to)
	b.restock(r, stock)
	b.anyCalendar = b.anyCalendar || def.Calendar != nil
}

// FirstOpen returns the first start within [first, last] at which an assignment is open for the least length.
func (b *View) FirstOpen(m *model.Mode, assignment *model.Assignment, first, last int64) (start int64, ok bool) {
	if m.Length == 0 {
		return first, true
	}
	hold := m.Setup + m.Least + m.Teardown
	begin, end := b.OpenSpan(assignment.Uses, first-m.Setup, last+m.Teardown, hold, hold)
	return begin + m.Setup, begin < end
}

// Reopen works out again what is open over [from, to), from the hours and the outages.
func (r *Resource) Reopen(from, to int64) {
	r.nights = nil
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
	if p.Paused() {
		return b.PausesHold(p)
	}
	for _, u := range p.Uses() {
		h := p.HoldOf(0, u)
		if open, _ := b.Resources[u.Resource].Least(h.Begin, h.End); open < int64(u.Amount) {
			return false
		}
	}
	return true
}

// HasRoom reports whether a job's resources, stocks and quota can take it at p. It may be there already, or nowhere.
func (b *View) HasRoom(j model.JobID, p *model.Placement) bool {
	if !b.Jobs[j].Def.Plain && !b.withinLedgers(j, p) {
		return false
	}
	if p.Split() {
		return !slices.ContainsFunc(p.Parts(), func(piece model.Placement) bool { return !b.holdHasRoom(j, &piece) })
	}
	return b.holdHasRoom(j, p) && (!p.Paused() || b.PausesHold(p))
}

// holdHasRoom reports whether the resources can take a placement that has one hold.
func (b *View) holdHasRoom(j model.JobID, p *model.Placement) bool {
	jb := &b.Jobs[j]
	booked := basic.Btoi(jb.At.Placed())
	for _, u := range p.Uses() {
		r := &b.Resources[u.Resource]
		b.Steps++
		more := int64(u.Amount) * int64(1-booked)
		if _, free := r.Least(p.Begin, p.Finish); free < more && (!p.Paused() || !r.keeps(p.Begin, p.Finish, int64(u.Amount), more)) {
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

// firstRoom returns the first span within [from, to) in which a lifted job could hold all of an assignment.
// There is none if end equals begin.
func (b *View) firstRoom(jb *Job, m *model.Mode, assignment *model.Assignment, from, to int64) (begin, end int64) {
	if !b.anyCalendar {
		return b.roomOnAll(jb, m, assignment, from, to, m.Hold(), false)
	}
	return b.InShift(assignment.Uses, from, to, m.Setup+m.Least+m.Teardown, func(from int64) (int64, int64) {
		return b.roomOnAll(jb, m, assignment, from, to, m.Hold(), false)
	})
}

// FindRoomThrough is firstRoom for a hold that may last through closed time, and is full at the given length.
func (b *View) FindRoomThrough(jb *Job, m *model.Mode, assignment *model.Assignment, from, to, full int64) (begin, end int64) {
	return b.roomOnAll(jb, m, assignment, from, to, full, true)
}

func (b *View) roomOnAll(jb *Job, m *model.Mode, assignment *model.Assignment, from, to, full int64, through bool) (begin, end int64) {
	want := timeline.Want{Least: m.Setup + m.Least + m.Teardown, Full: full}
	begin, end = from, to
	for i := 0; i < len(assignment.Uses); i++ {
		u := assignment.Uses[i]
		want.Amount = int64(u.Amount)
		if through {
			want.Through = b.Resources[u.Resource].Def.Capacity
		}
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

// RoomOn is the profile's room, less the gaps that the neighbours ask for. It knows no calendar.
func (b *View) RoomOn(r *Resource, jb *Job, from, to int64, want timeline.Want) (begin, end int64) {
	for {
		var walked int
		begin, end, walked = r.Room(from, to, want)
		b.Steps += 1 + int64(walked)/walkedPerStep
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
