package search

import (
	"cmp"
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// refill places those of the given jobs that fit, in that order, except that leaders go before
// their followers. It also tries the followers and the group of each job that it places.
func (s *Search) refill(jobs []model.JobID) {
	s.dependents = s.dependents[:0]
	if s.Board.Totals.Short > 0 {
		s.admitBelowFloors(jobs)
	}
	for _, j := range jobs {
		if g := s.Board.Jobs[j].Group; g != nil && g.Placed == 0 {
			s.admitGroup(j)
		} else {
			s.admitAll(j)
		}
	}
	s.admitDependents()
	s.admitByStock(jobs)
}

// admitGroup admits a job with the rest of its group, or none of them, so that a group that does not
// fit takes no room from the jobs that come after it.
func (s *Search) admitGroup(j model.JobID) {
	mark, earlier, g := len(s.Board.Journal), s.dependents, s.Board.Jobs[j].Group
	s.dependents = s.dependents[len(earlier):]
	s.admitAll(j)
	s.admitDependents()
	s.dependents = earlier
	if g.Placed < len(g.Members) {
		s.Board.Undo(mark)
	}
}

func (s *Search) admitDependents() {
	for i := 0; i < len(s.dependents); i++ { //nolint:intrange // the list grows
		s.admitAll(s.dependents[i])
	}
	s.dependents = s.dependents[:0]
}

// admitAll admits a job, then the followers that it pushed out, earliest first.
func (s *Search) admitAll(j model.JobID) {
	s.admit(j)
	for len(s.pushed) > 0 {
		next := s.pushed[len(s.pushed)-1]
		s.pushed = s.pushed[:len(s.pushed)-1]
		s.admit(next)
	}
}

// admit places a job where it displaces nobody but its own followers, and reports whether it is placed.
func (s *Search) admit(j model.JobID) bool {
	jb := &s.Board.Jobs[j]
	if jb.At.Placed() || jb.Fixed || s.notes[j].tried == s.attempt {
		return jb.At.Placed()
	}
	s.notes[j].tried = s.attempt
	s.Board.Steps++
	// Placing one leader can push out another, so go round until all stand.
	for !s.Board.LeadersPlaced(jb) {
		for i := range jb.Leaders {
			placed := s.admit(jb.Leaders[i].Job)
			if !placed {
				s.stranded = append(s.stranded, j)
				return false
			}
		}
	}
	p, ok := s.Placer.FitAhead(j, board.EveryLink)
	if !ok && len(jb.Followers) > 0 {
		// Without a place, its followers would lose theirs anyway.
		if p, ok = s.Placer.FitAhead(j, board.LeaderLinks); ok {
			s.pushFollowers(jb, &p)
		}
	}
	if !ok || !s.worthPlacing(jb, &p) {
		return false
	}
	s.Board.Move(j, p)
	s.queueDependents(jb)
	return true
}

func (s *Search) pushFollowers(jb *board.Job, p *model.Placement) {
	for i := range jb.Followers {
		l := &jb.Followers[i]
		follower := &s.Board.Jobs[l.Job]
		if !follower.At.Placed() || s.Board.Started(follower) || l.Holds(p, &follower.At) {
			continue
		}
		at, _ := slices.BinarySearchFunc(s.pushed, follower.At.Start, func(j model.JobID, start int64) int {
			return cmp.Compare(start, s.Placer.Memo(j).LastStart)
		})
		s.evict(l.Job)
		s.pushed = slices.Insert(s.pushed, at, l.Job)
	}
}

// queueDependents lists the waiting jobs that a job's being placed lets in, or calls for.
func (s *Search) queueDependents(jb *board.Job) {
	for i := range jb.Followers {
		if j := jb.Followers[i].Job; !s.Board.Jobs[j].At.Placed() {
			s.dependents = append(s.dependents, j)
		}
	}
	if g := jb.Group; g != nil && g.Placed == 1 {
		s.dependents = append(s.dependents, g.Members...)
	}
}

// worthPlacing is false where lost priority has a price, and the job alone would cost more than that.
func (s *Search) worthPlacing(jb *board.Job, p *model.Placement) bool {
	if !s.Board.Weights.OneLevel || jb.Def.Pinned || jb.Group != nil || len(jb.Followers) > 0 || len(jb.Def.Flows) > 0 || s.Board.BelowFloor(jb) {
		return true
	}
	part := jb.TallyAt(p, s.Board.PenaltyAt(jb, p))
	return s.Board.Weights.ValueOf(&part, 0).Loss <= s.Board.Weights.Lost*float64(jb.Def.Priority)
}
