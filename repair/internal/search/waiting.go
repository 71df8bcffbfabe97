package search

import (
	"cmp"
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// A Waiter is an unscheduled job, and the freed room that it could use.
type Waiter struct {
	Job  model.JobID
	Room Vacated
}

// around returns bounds that keep a job near the room, where moving a few neighbours might let it in.
func (w *Waiter) around(def *model.Job) model.Bounds {
	aside := holdsAside * def.Modes[0].Hold()
	limits := model.Unbounded
	limits.StartWithin(w.Room.Begin-aside, model.Forever)
	limits.EndWithin(-model.Forever, w.Room.End+aside)
	return limits
}

// PlaceWaiters admits each waiter on its own, so that a group or a chain that fails leaves no trace.
func (s *Search) PlaceWaiters(waiters []Waiter) {
	done := map[model.JobID]bool{}
	for i := range waiters {
		s.placeWaiter(&waiters[i], done)
	}
}

// placeWaiter skips the jobs that are done, and adds those that it finds no use in trying again.
func (s *Search) placeWaiter(w *Waiter, done map[model.JobID]bool) {
	jb := &s.Board.Jobs[w.Job]
	if jb.At.Placed() || done[w.Job] {
		return
	}
	done[w.Job] = true
	if slices.ContainsFunc(jb.Leaders, func(l model.Link) bool { return done[l.Job] && !s.Board.Jobs[l.Job].At.Placed() }) {
		return
	}
	before := s.Board.Value()
	s.newAttempt()
	s.admitTo(w.Job, &w.Room)
	s.admitDependents()
	for _, j := range s.stranded {
		done[j] = true
	}
	if len(s.Board.Journal) == 0 {
		return
	}
	kept := s.Board.KeepIfBetter(before)
	if !kept && jb.Group != nil {
		for _, member := range jb.Group.Members {
			done[member] = true
		}
	}
}

// Backfill offers each vacancy to the waiting jobs that are short enough for it, best first. When
// thousands could use it, it stops after a long run of those that do not fit after all.
func (s *Search) Backfill(vacancies []board.Vacancy) {
	b, done := s.Board, map[model.JobID]bool{}
	limit := b.Steps + backfillSteps
	for _, v := range vacancies {
		v.Begin = max(v.Begin, b.Earliest)
		if v.Begin >= v.End || b.Steps > limit {
			continue
		}
		clear(done)
		room := b.LongestRoom(v)
		for j := range b.Waiting.Best(v, &room) {
			b.Steps++
			if b.Steps > limit {
				break
			}
			if jb := &b.Jobs[j]; jb.Def == nil || jb.At.Placed() {
				continue
			}
			s.placeWaiter(&Waiter{j, Vacated{Begin: v.Begin, End: v.End, Mask: model.MaskOf(v.Resource)}}, done)
			if b.Jobs[j].At.Placed() {
				room, limit = b.LongestRoom(v), b.Steps+backfillSteps
			}
		}
	}
}

// WaitingFor returns the best few unscheduled jobs that could use each vacancy, most valuable first,
// and the vacancies that more could use.
func (s *Search) WaitingFor(vacancies []board.Vacancy) (waiters []Waiter, crowded []board.Vacancy) {
	position := map[model.JobID]int{}
	for _, v := range vacancies {
		if v.End <= s.Board.Earliest {
			continue
		}
		ahead, seen := v, 0
		ahead.Begin = max(v.Begin, s.Board.Earliest)
		s.Board.Steps += 4
		for j := range s.Board.Waiting.Best(ahead, new(model.Forever)) {
			seen++
			s.Board.Steps++
			if seen > waitersPerVacancy {
				crowded = append(crowded, v)
				break
			}
			if jb := &s.Board.Jobs[j]; jb.Def == nil || jb.At.Placed() {
				continue
			}
			i, known := position[j]
			if !known {
				i, position[j] = len(waiters), len(waiters)
				waiters = append(waiters, Waiter{j, Vacated{Begin: v.Begin, End: v.End}})
			}
			room := &waiters[i].Room
			room.Begin, room.End, room.Mask = min(room.Begin, v.Begin), max(room.End, v.End), room.Mask|model.MaskOf(v.Resource)
		}
	}
	slices.SortFunc(waiters, func(a, b Waiter) int {
		return cmp.Or(cmp.Compare(s.Board.KeepRank(b.Job), s.Board.KeepRank(a.Job)), cmp.Compare(a.Job, b.Job))
	})
	return waiters, crowded
}

// InviteWaiter puts a waiting job in conflict, to be searched for only near its room.
func (s *Search) InviteWaiter(w *Waiter) {
	s.Classify(w.Job)
	s.note(w.Job).waiter = true
	s.Placer.Memo(w.Job).Focus = new(w.around(s.Board.Jobs[w.Job].Def))
}
