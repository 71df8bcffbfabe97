package board

import "reslot/repair/internal/model"

// FindRoom returns a span within [from, to) in which a lifted job could hold all of an assignment, or none
// if end equals begin. It is the first, unless that is far off and the job is sure of a place after all
// other work. Then only samples are read, twice as far away each time, so that no look reads a whole schedule.
func (b *View) FindRoom(jb *Job, m *model.Mode, assignment *model.Assignment, from, to int64) (begin, end int64) {
	for at, steps := from, nearSteps; ; steps = sampleSteps {
		until := b.ahead(assignment, at, steps)
		if until >= to-m.Hold() || steps == nearSteps && !b.fitsLast(jb, m, assignment) {
			return b.firstRoom(jb, m, assignment, at, to)
		}
		if begin, end = b.firstRoom(jb, m, assignment, at, until+m.Hold()); begin < end {
			return b.firstRoom(jb, m, assignment, begin, to) // all of it
		}
		if until >= b.LastEnd() {
			return b.firstRoom(jb, m, assignment, until, to)
		}
		at = max(until, min(2*until-from, b.lastSample(assignment)))
	}
}

// ahead returns the first time that lies a number of steps on in the profile of one of the resources.
func (b *View) ahead(assignment *model.Assignment, from int64, steps int) int64 {
	first := model.Forever
	for _, u := range assignment.Uses {
		first = min(first, b.Resources[u.Resource].Ahead(from, steps))
	}
	return first
}

// lastSample is where the last few holds begin on the resource that is busy the longest.
func (b *View) lastSample(assignment *model.Assignment) int64 {
	last := -model.Forever
	for _, u := range assignment.Uses {
		if r := &b.Resources[u.Resource]; r.Len() > 0 {
			last = max(last, r.At(max(0, r.Len()-sampleSteps/2)).Begin)
		}
	}
	return last
}

// fitsLast reports whether a job could follow all other work, as far as its windows, its links and the hours go.
func (b *View) fitsLast(jb *Job, m *model.Mode, assignment *model.Assignment) bool {
	if !jb.Def.Plain || jb.Def.UsesSky || jb.Group != nil || len(m.Windows) != 1 {
		return false
	}
	limits := b.LinkBounds(jb, LeaderLinks)
	from, to := b.Span(jb, m, &limits)
	_, open := b.FirstOpen(m, assignment, max(from, b.LastEnd()+m.Hold()), to)
	return open
}
