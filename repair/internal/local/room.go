package local

import (
	"cmp"
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/search"
)

// AllVacancies returns the room that events freed and that moved jobs left.
func (rep *Repair) AllVacancies() []board.Vacancy {
	all := slices.Clone(rep.Vacancies)
	for _, j := range rep.board.Touched {
		if jb := &rep.board.Jobs[j]; !jb.AtBaseline() {
			all = rep.board.RoomOf(all, &jb.Baseline, "")
		}
	}
	return all
}

// OfferRoom places every unscheduled job that now fits without moving another, and lengthens the
// shortened ones beside the vacancies. This is how a job that was left out comes back by itself.
func (rep *Repair) OfferRoom(vacancies []board.Vacancy) {
	s := rep.search
	everywhere := search.Vacated{Begin: -model.Forever, End: model.Forever, Mask: model.AnyResource}
	var waiters []search.Waiter
	add := func(j model.JobID) {
		if jb := &rep.board.Jobs[j]; jb.Def != nil && !jb.At.Placed() {
			waiters = append(waiters, search.Waiter{Job: j, Room: everywhere})
		}
	}
	for _, j := range rep.Pending {
		add(j)
	}
	for _, j := range rep.board.Touched {
		if jb := &rep.board.Jobs[j]; jb.Def != nil && !jb.AtBaseline() {
			add(j)
			for _, l := range jb.Followers {
				add(l.Job)
			}
		}
	}
	best, crowded := s.WaitingFor(vacancies)
	waiters = append(waiters, best...)
	slices.SortStableFunc(waiters, func(a, b search.Waiter) int { return cmp.Compare(rep.board.KeepRank(b.Job), rep.board.KeepRank(a.Job)) })
	s.PlaceWaiters(waiters)
	s.Backfill(crowded)
	s.OfferLedgers()
	if rep.board.Shortenable > 0 {
		s.StretchInto(vacancies)
	}
}
