package model

import (
	"reslot/schedule"
)

// NoMaxGap is past forever, so that a bound worked out from it is no bound.
const NoMaxGap = schedule.Duration(2 * Forever)

// A Link is one end of an "after" relation; job is the other end.
type Link struct {
	Job            JobID
	FromStart      bool
	MinGap, MaxGap int64
}

// Anchor returns the time of the leader from which the gaps count.
func (l *Link) Anchor(leader *Placement) int64 {
	if l.FromStart {
		return leader.Start
	}
	if leader.Suspended() {
		return Forever
	}
	return leader.End
}

// Holds reports whether two placements keep the link.
func (l *Link) Holds(leader, follower *Placement) bool {
	gap := follower.Start - l.Anchor(leader)
	return l.MinGap <= gap && gap <= l.MaxGap
}
