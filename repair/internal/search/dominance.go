package search

import (
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// Dominated reports whether many jobs wait and, for each resource that this one could use, one of them is
// worth as much and needs no more. A search that could make room for it would have done so for that one.
func (s *Search) Dominated(j model.JobID) bool {
	jb := &s.Board.Jobs[j]
	return s.Placer.Nearby && needsOnlyRoom(jb) && !slices.ContainsFunc(jb.Def.Modes[0].Needs.Resources, func(r model.ResourceID) bool {
		return !s.dominatedOn(r, jb.Def)
	})
}

func (s *Search) dominatedOn(r model.ResourceID, def *model.Job) bool {
	b, m := s.Board, &def.Modes[0]
	span, looks := board.Vacancy{Resource: r, Begin: max(m.Opens, b.Earliest), End: min(m.Closes, b.Latest)}, 0
	for j := range b.Waiting.Best(span, new(m.Least)) {
		b.Steps++
		looks++
		if looks > waitersPerVacancy || b.Resources[r].Def.Sequenced {
			break
		}
		other := &b.Jobs[j]
		if other.Touched || other.At.Placed() || !needsOnlyRoom(other) || other.Def.Priority < def.Priority {
			continue
		}
		its := &other.Def.Modes[0]
		if its.Hold() <= m.Least && its.Needs.List[0].Amount <= m.Needs.List[0].Amount &&
			len(its.Windows) == 1 && its.Opens <= span.Begin && its.Closes >= span.End {
			return true
		}
	}
	return false
}

// needsOnlyRoom reports whether a job wants time on one resource, and neither a rule nor a cost tells one time from another.
func needsOnlyRoom(jb *board.Job) bool {
	def := jb.Def
	if def == nil || !def.Plain || def.Pinned || def.UsesSky || def.Due < model.Forever || jb.Group != nil || len(jb.Leaders)+len(jb.Followers) > 0 {
		return false
	}
	m := &def.Modes[0]
	return len(def.Modes) == 1 && len(m.Needs.List) == 1 && m.Penalty == 0 && !m.Priced
}
