package board

import (
	"reslot/repair/internal/model"
)

// Allowed reports whether a placement suits its job, whatever the other jobs and the outages do.
func (b *View) Allowed(jb *Job, p *model.Placement) bool {
	least, full := jb.Def.Wanted(p)
	if given := jb.Def.Spec.ModeAt(int(p.Mode)).MinDuration; given != nil && *given == 0 && !p.Split() {
		least = 0 // never worth searching for, but a user may give it
	}
	if work := p.Work(); work < least || work > full || jb.Def.StartPinned() && p.Start != jb.Def.PinStart {
		return false
	}
	if p.Split() {
		return b.splitAllowed(jb, p)
	}
	return b.suits(jb, p) && (!p.Paused() || pausesAllowed(p))
}

// suits reports whether one hold keeps the horizon, and its job's needs, pinned resources and windows.
func (b *View) suits(jb *Job, p *model.Placement) bool {
	if p.Begin < b.HorizonStart || p.Finish > min(b.HorizonEnd, model.EndOfTime) {
		return false
	}
	if !jb.Def.PinAllows(p.Assignment) || !jb.Def.Modes[p.Mode].Needs.Suits(p.Assignment) {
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
	ok := b.resolveLinks(jb, p, v) && (jb.Def.Plain || b.resolveQuota(jb, p, v) && b.resolveStocks(jb, p, v))
	if !ok || !p.Split() {
		return ok && b.resolveGaps(jb, p, v)
	}
	return b.ResolvePieces(jb, p.Parts(), v)
}

// ResolvePieces is Resolve for the gaps beside pieces of a split job. A victim of one leaves the others new neighbours.
func (b *View) ResolvePieces(jb *Job, pieces []model.Placement, v Victims) bool {
	ok := true
	for taken := -1; taken < v.Len(); {
		taken = v.Len()
		for i := range pieces {
			ok = ok && b.resolveGaps(jb, &pieces[i], v)
		}
	}
	return ok
}

// FeasibleAlone reports whether a placement would be valid if no other job existed.
func (b *View) FeasibleAlone(jb *Job, p *model.Placement) bool {
	return b.Allowed(jb, p) && b.isOpen(p)
}
