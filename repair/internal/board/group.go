package board

import (
	"slices"

	"reslot/repair/internal/model"
)

// A Group is a set of jobs that are all placed, or none.
type Group struct {
	Members []model.JobID
	Placed  int
}

// settleGroup drops a group that is placed only in part.
func (b *Board) settleGroup(g *Group) {
	if b.stuck || g == nil || g.Placed == 0 || g.Placed == len(g.Members) || !b.Binds(g) {
		return
	}
	for _, member := range g.Members {
		b.drop(member)
	}
}

// Binds reports whether a group is still all or none: no member has started.
func (b *View) Binds(g *Group) bool {
	b.Steps += int64(len(g.Members)) / 16
	return !slices.ContainsFunc(g.Members, func(j model.JobID) bool { return b.Started(&b.Jobs[j]) })
}
