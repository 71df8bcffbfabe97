package board

import (
	"reslot/repair/internal/model"
)

// Allowed reports whether a placement suits its job, whatever the other jobs and the outages do.
func (b *View) Allowed(jb *Job, p *model.Placement) bool {
	m := &jb.Def.Modes[p.Mode]
	least := m.Least
	if given := jb.Def.Spec.ModeAt(int(p.Mode)).MinDuration; given != nil && *given == 0 {
		least = 0 // never worth searching for, but a user may give it
	}
	if length := p.End - p.Start; length < least || length > m.Length || p.Begin < b.HorizonStart || p.Finish > min(b.HorizonEnd, model.EndOfTime) {
		return false
	}
	if jb.Def.StartPinned() && p.Start != jb.Def.PinStart || !jb.Def.PinAllows(p.Assignment) || !m.Needs.Suits(p.Assignment) {
		return false
	}
	_, inside := b.windowPenalty(jb, p)
	return inside
}

// Consistent reports whether a placed job has room and keeps its links with the jobs that are placed.
func (b *View) Consistent(j model.JobID) bool {
	jb := &b.Jobs[j]
	limits := b.LinkBounds(jb, EveryLink)
	return limits.Admits(&jb.At) && b.HasRoom(j, &jb.At)
}

// Victims gathers the jobs that have to give way to a placement.
type Victims interface {
	Len() int
	Has(j model.JobID) bool
	// Take reports false if the job may not give way.
	Take(j model.JobID) bool
}

// Resolve adds to v, which holds the jobs that p overlaps, those that other rules put in its way. It
// reports false if one of them cannot be taken.
func (b *View) Resolve(jb *Job, p *model.Placement, v Victims) bool {
	return b.resolveLinks(jb, p, v) && b.resolveGaps(jb, p, v)
}

// FeasibleAlone reports whether a placement would be valid if no other job existed.
func (b *View) FeasibleAlone(jb *Job, p *model.Placement) bool {
	return b.Allowed(jb, p) && b.isOpen(p)
}
