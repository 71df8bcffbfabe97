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
	failed := func(l model.Link) bool { return done[l.Job] && !s.Board.Jobs[l.Job].At.Placed() }
	for i := range waiters {
		w := &waiters[i]
		if s.Board.Jobs[w.Job].At.Placed() || done[w.Job] {
			continue
		}
		done[w.Job] = true
		if slices.ContainsFunc(s.Board.Jobs[w.Job].Leaders, failed) {
			continue
		}
		before := s.Board.Value()
		s.newAttempt()
		s.admitTo(w.Job, &w.Room)
		s.admitDependents()
		for _, j := range s.stranded {
			done[j] = true
		}
		if len(s.Board.Journal) == 0 {
			continue
		}
		kept := s.Board.KeepIfBetter(before)
		if !kept && s.Board.Jobs[w.Job].Group != nil {
			for _, member := range s.Board.Jobs[w.Job].Group.Members {
				done[member] = true
			}
		}
	}
}

// WaitingFor returns the unscheduled jobs that could use some of the vacancies, most valuable first.
func (s *Search) WaitingFor(vacancies []board.Vacancy) []Waiter {
	var waiters []Waiter
	var found []model.JobID
	position := map[model.JobID]int{}
	for _, v := range vacancies {
		if v.End <= s.Board.Earliest {
			continue
		}
		found = s.Board.Waiting.Find(found[:0], v.Resource, max(v.Begin, s.Board.Earliest), v.End)
		s.Board.Steps += 1 + int64(len(found))/4
		for _, j := range found {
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
	return waiters
}

// InviteWaiter puts a waiting job in conflict, to be searched for only near its room.
func (s *Search) InviteWaiter(w *Waiter) {
	s.Classify(w.Job)
	s.note(w.Job).waiter = true
	s.Placer.Memo(w.Job).Focus = new(w.around(s.Board.Jobs[w.Job].Def))
}
