package search

import (
	"cmp"
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// stretch lengthens a shortened job into the room beside it, if that pays.
func (s *Search) stretch(j model.JobID) {
	jb := &s.Board.Jobs[j]
	if !jb.At.Placed() || jb.Tally.Lost == 0 || s.Board.Locked(jb) {
		return
	}
	was, mark, before := jb.At, len(s.Board.Journal), s.Board.Value()
	missing := jb.Def.Modes[was.Mode].Length - was.Work()
	s.Board.Lift(j)
	limits := s.Board.LinkBounds(jb, board.EveryLink)
	limits.StartWithin(was.Start-missing, model.Forever)
	limits.EndWithin(-model.Forever, was.End+missing)
	if p, ok := s.Placer.Fit(j, limits, cmp.Or(was.Assignment.Mask, model.AnyResource)); ok {
		s.Board.Move(j, p)
		if s.Board.Value().Less(before) {
			return
		}
	}
	s.Board.Undo(mark)
}

// stretchAround stretches the shortened jobs that the attempt placed, or left room beside.
func (s *Search) stretchAround() {
	if s.Board.Shortenable == 0 {
		return
	}
	stamp := s.nextStamp()
	s.queue = s.queue[:0]
	add := func(j model.JobID) {
		if jb := &s.Board.Jobs[j]; jb.Tally.Lost > 0 && jb.At.Placed() && s.notes[j].listed != stamp {
			s.notes[j].listed = stamp
			s.queue = append(s.queue, j)
		}
	}
	for i := range s.Board.Journal {
		j, was := s.Board.Journal[i].Job, &s.Board.Journal[i].Was
		add(j)
		if was.Same(&s.Board.Jobs[j].At) {
			continue
		}
		for _, u := range was.Uses() {
			s.Board.Steps++
			s.holds = s.Board.Resources[u.Resource].Overlapping(s.holds[:0], was.Begin-1, was.Finish+1)
			for _, h := range s.holds {
				add(h.Job)
			}
		}
	}
	for _, j := range s.queue {
		if s.hasRoomToGrow(&s.Board.Jobs[j]) {
			s.stretch(j)
		}
	}
}

// hasRoomToGrow is a quick test that spares lifting a job that is hemmed in.
func (s *Search) hasRoomToGrow(jb *board.Job) bool {
	at := &jb.At
	before, after := true, true
	for _, u := range at.Uses() {
		s.Board.Steps++
		r := &s.Board.Resources[u.Resource]
		_, freeBefore := r.Least(at.Begin-1, at.Begin)
		_, freeAfter := r.Least(at.Finish, at.Finish+1)
		before, after = before && freeBefore >= int64(u.Amount), after && freeAfter >= int64(u.Amount)
	}
	if !before && !after {
		return false
	}
	for _, w := range s.Board.Windows(jb, &jb.Def.Modes[at.Mode], at.Assignment, at.Start-1, at.End+1) {
		if w.Start <= at.Start && at.End <= w.End && (before && w.Start < at.Start || after && at.End < w.End) {
			return true
		}
	}
	return false
}

// StretchInto lengthens the shortened jobs that could use the vacancies, where they are or by moving.
func (s *Search) StretchInto(vacancies []board.Vacancy) {
	var jobs []model.JobID
	for _, v := range vacancies {
		v.Begin = max(v.Begin, s.Board.Earliest)
		if v.Begin >= v.End {
			continue
		}
		// Those beside it can grow where they are. Of the rest, as many are tried as it is long.
		s.holds = s.Board.Resources[v.Resource].Overlapping(s.holds[:0], v.Begin-1, v.End+1)
		for _, h := range s.holds {
			jobs = append(jobs, h.Job)
		}
		most := len(jobs) + waitersPerVacancy + len(s.holds)
		for j := range s.Board.Shortened.Best(v, new(model.Forever)) {
			jobs = append(jobs, j)
			if len(jobs) > most {
				break
			}
		}
	}
	for _, j := range s.Board.Touched {
		if !s.Board.Jobs[j].AtBaseline() {
			jobs = append(jobs, j)
		}
	}
	slices.Sort(jobs)
	for _, j := range slices.Compact(jobs) {
		jb := &s.Board.Jobs[j]
		if jb.Tally.Cut == 0 || s.Board.Locked(jb) {
			continue
		}
		before, totals := s.Board.Value(), s.Board.Totals
		s.newAttempt()
		s.Board.Lift(j)
		valid := s.insertAndSettle(j)
		s.Board.KeepIf(valid && s.Board.Value().Less(before) && !s.Board.Negligible(&s.Board.Totals, &totals))
	}
}
