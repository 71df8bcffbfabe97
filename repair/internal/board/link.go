package board

import (
	"reslot/repair/internal/model"
)

// LinkScope says which linked jobs are taken to stay where they are. Locked ones always are.
type LinkScope uint8

// The scopes.
const (
	LockedLinks LinkScope = iota
	LeaderLinks
	EveryLink
)

// LinkBounds returns what a job's pin and its placed leaders and followers leave it.
func (b *View) LinkBounds(jb *Job, scope LinkScope) model.Bounds {
	limits := jb.Def.PinBounds()
	for i := range jb.Leaders {
		l := &jb.Leaders[i]
		if leader := &b.Jobs[l.Job]; leader.At.Placed() && (scope >= LeaderLinks || b.Immovable(leader)) {
			limits.StartWithin(l.Anchor(&leader.At)+l.MinGap, l.Anchor(&leader.At)+l.MaxGap)
		}
	}
	for i := range jb.Followers {
		l := &jb.Followers[i]
		follower := &b.Jobs[l.Job]
		if follower.At.Placed() && !b.Started(follower) && (scope == EveryLink || b.Immovable(follower)) {
			limits.LeadTo(l, follower.At.Start, follower.At.Start)
		}
	}
	b.Steps += int64(len(jb.Leaders)+len(jb.Followers)) / 8
	return limits
}

// LeadersPlaced reports whether all that a job follows have a place.
func (b *View) LeadersPlaced(jb *Job) bool {
	for i := range jb.Leaders {
		if !b.Jobs[jb.Leaders[i].Job].At.Placed() {
			return false
		}
	}
	return true
}

func (b *View) resolveLinks(jb *Job, p *model.Placement, v Victims) bool {
	for i := range jb.Leaders {
		l := &jb.Leaders[i]
		leader := &b.Jobs[l.Job]
		if !leader.At.Placed() || l.Holds(&leader.At, p) {
			continue
		}
		if b.Locked(leader) {
			return false
		}
		taken := v.Take(l.Job)
		if !taken {
			return false
		}
	}
	for i := range jb.Followers {
		l := &jb.Followers[i]
		follower := &b.Jobs[l.Job]
		if !b.Planned(follower) || l.Holds(p, &follower.At) {
			continue
		}
		taken := v.Take(l.Job)
		if !taken {
			return false
		}
	}
	return true
}

// settleLinks drops a job whose leader is out, or the followers of one that is out itself.
func (b *Board) settleLinks(j model.JobID) {
	jb := &b.Jobs[j]
	if jb.At.Placed() {
		if !b.LeadersPlaced(jb) {
			b.drop(j)
		}
		return
	}
	for i := range jb.Followers {
		b.drop(jb.Followers[i].Job)
	}
}
