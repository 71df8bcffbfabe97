package reopt

import (
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// The shop and pack searches each model some of the rules. A job that any other rule binds is not
// eligible for them, and stands still while they search.

// resequenceable reports whether the shop search can model all that binds a job.
func resequenceable(b *board.Board, jb *board.Job) bool {
	if !jb.At.Placed() || b.Immovable(jb) || jb.Def.UsesSky || jb.Tally.Lost > 0 {
		return false
	}
	// Another mode would be another amount of an owner's work, and a calendar is listed only so far ahead.
	if jb.At.Pieces() != nil || len(jb.Def.Flows) > 0 || jb.Def.Owner != nil && len(jb.Def.Modes) > 1 ||
		b.KeepsHours(jb.At.Assignment) && jb.At.Finish > b.Earliest+board.CalendarReach/2 {
		return false
	}
	bounded := func(l model.Link) bool {
		return l.MaxGap < model.Forever && b.Jobs[l.Job].At.Placed() && !b.Immovable(&b.Jobs[l.Job])
	}
	priced := func(m model.Mode) bool { return m.Priced && b.Weights.Penalty > 0 }
	return !slices.ContainsFunc(jb.Leaders, bounded) && !slices.ContainsFunc(jb.Followers, bounded) &&
		!slices.ContainsFunc(jb.Def.Modes, priced)
}

// packable reports whether a job competes for room and nothing else: no link, group or pin ties it,
// it has no published place to keep, and it is out or holds simple resources.
func packable(b *board.Board, jb *board.Job) bool {
	if len(jb.Def.Flows) > 0 || jb.Fixed || jb.Def.Pinned || jb.Def.UsesSky || jb.Baseline.Placed() || jb.Group != nil || len(jb.Leaders)+len(jb.Followers) > 0 {
		return false
	}
	if pieces := jb.At.Pieces(); pieces != nil {
		return jb.At.Split() && len(pieces.List) == 2 && !slices.ContainsFunc(pieces.List, func(piece model.Placement) bool {
			return !halvable(b, jb.Def, &jb.Def.Modes[piece.Mode], piece.Assignment)
		})
	}
	if jb.At.Placed() {
		return len(jb.At.Uses()) > 0 && simple(b, jb.At.Assignment) && jb.At.End-jb.At.Start >= jb.Def.Modes[jb.At.Mode].Least
	}
	return slices.ContainsFunc(jb.Def.Modes, func(m model.Mode) bool {
		return slices.ContainsFunc(m.Needs.Assignments, func(assignment *model.Assignment) bool { return simple(b, assignment) })
	})
}

// halvable reports whether one of a job's two pieces can be packed in this way: on one lane, and in a
// mode that is as long as its first.
func halvable(b *board.Board, def *model.Job, m *model.Mode, assignment *model.Assignment) bool {
	return def.Split.Most > 0 && m.Length >= 2*max(1, def.Split.Least) && m.Length == def.Modes[0].Length && m.Least == def.Modes[0].Least &&
		len(assignment.Uses) == 1 && simple(b, assignment)
}

// simple reports whether an assignment's resources each do one thing at a time, with no gaps between.
func simple(b *board.Board, assignment *model.Assignment) bool {
	return len(assignment.Uses) > 0 && !slices.ContainsFunc(assignment.Uses, func(u model.Use) bool {
		r := &b.Resources[u.Resource]
		return u.Amount != 1 || r.Def.Capacity != 1 || r.Def.Sequenced
	})
}
