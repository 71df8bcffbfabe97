package search

import (
	"cmp"
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/place"
)

// Spread puts the problem's slack between the jobs that this turn placed, where that costs nothing:
// an overrun or a late restart then ends in idle time, not in the next job. It shares the idle time
// of a run of jobs evenly, by asking for a quarter of the slack, then half, then all of it.
func (s *Search) Spread() {
	if s.Board.Slack == 0 {
		return
	}
	var jobs []model.JobID
	for _, j := range s.Board.Touched {
		if jb := &s.Board.Jobs[j]; len(jb.At.Uses()) > 0 && !jb.AtBaseline() && !s.Board.Immovable(jb) {
			jobs = append(jobs, j)
		}
	}
	for _, j := range jobs {
		s.moveToLoosest(j)
	}
	slices.SortFunc(jobs, func(a, b model.JobID) int {
		return cmp.Or(cmp.Compare(s.Board.Jobs[a].At.Start, s.Board.Jobs[b].At.Start), cmp.Compare(a, b))
	})
	origins := make([]int64, len(jobs))
	var won int64
	for _, idle := range [...]int64{s.Board.Slack / 4, s.Board.Slack / 2, s.Board.Slack} {
		// Going back, each job makes all the room that it can without giving up the idle time already
		// won. Going forward, each returns what is not needed.
		for i, j := range slices.Backward(jobs) {
			origins[i] = s.Board.Jobs[j].At.Start
			s.shiftTo(j, s.latestStart(j, longestSpread*idle, won))
		}
		for i, j := range jobs {
			if start := max(origins[i], s.startAfterIdle(j, idle)); start < s.Board.Jobs[j].At.Start {
				s.shiftTo(j, start)
			}
		}
		won = idle
	}
}

// moveToLoosest gives a new job the largest gap that costs no more. A first plan packs its work into the
// earliest stretches, and sliding cannot bring idle time into those.
func (s *Search) moveToLoosest(j model.JobID) {
	b := s.Board
	jb := &b.Jobs[j]
	if jb.Baseline.Placed() || jb.Def.InPieces() || jb.Def.Modes[jb.At.Mode].ManyPlaces {
		return
	}
	before := b.Value()
	s.newAttempt()
	s.Placer.Policy.Tie = place.Loosest
	b.Lift(j)
	p, ok := s.Placer.Fit(j, b.LinkBounds(jb, board.EveryLink), model.AnyResource)
	if ok {
		b.Move(j, p)
		ok = b.Settle()
	}
	b.KeepIf(ok && !before.Less(b.Value()))
}

// latestStart is how late a job can slide, by at most delay, without paying more, and leaving some
// idle time before the next job.
func (s *Search) latestStart(j model.JobID, delay, idle int64) int64 {
	jb := &s.Board.Jobs[j]
	at, m := jb.At, &jb.Def.Modes[jb.At.Mode]
	limits := s.Board.LinkBounds(jb, board.EveryLink)
	end := min(at.End+delay, limits.LastEnd-idle, limits.LastStart+at.End-at.Start-idle, s.Board.Latest-m.Teardown, max(at.End, jb.Def.Due))
	if s.Board.Weights.Makespan > 0 {
		end = min(end, s.Board.LastEnd())
	}
	inWindow, penalty := at.End, jb.Tally.Penalty-m.Penalty
	for _, w := range s.Board.Windows(jb, m, at.Assignment, at.Start, end) {
		if w.Start <= at.Start && w.Penalty <= penalty {
			inWindow = max(inWindow, w.End)
		}
	}
	end = min(end, inWindow)
	for _, u := range at.Uses() {
		r := &s.Board.Resources[u.Resource]
		if r.Def.Sequenced {
			end = min(end, s.Board.ClearBefore(r, r.Index(at.HoldOf(j, u))+1, jb)-m.Teardown-idle)
		}
		for step := range r.Steps(at.Finish, max(at.Finish, end+m.Teardown+idle)) {
			if step.Open-step.Used < int64(u.Amount) {
				end = min(end, step.Begin-m.Teardown-idle*min(1, step.Used))
				break
			}
		}
	}
	return at.Start + max(0, end-at.End)
}

// startAfterIdle is the start that leaves the given idle time after the jobs that this one waits for.
func (s *Search) startAfterIdle(j model.JobID, idle int64) int64 {
	jb := &s.Board.Jobs[j]
	start := s.Board.LinkBounds(jb, board.EveryLink).FirstStart + idle
	for _, u := range jb.At.Uses() {
		if r := &s.Board.Resources[u.Resource]; r.Def.Capacity == 1 {
			start = max(start, s.Board.ReadyAfter(r, r.Index(jb.At.HoldOf(j, u))-1, jb)+idle+jb.At.Start-jb.At.Begin)
		}
	}
	return start
}

// shiftTo slides a job to another start if that is valid and no worse.
func (s *Search) shiftTo(j model.JobID, start int64) {
	jb := &s.Board.Jobs[j]
	if start == jb.At.Start {
		return
	}
	p, before := jb.Def.Placement(jb.At.Mode, jb.At.Assignment, start, start+jb.At.End-jb.At.Start), s.Board.Value()
	s.Board.Move(j, p)
	valid := p.Begin >= s.Board.Earliest && s.Board.Allowed(jb, &p) && s.Board.Consistent(j)
	if valid {
		valid = s.Board.Settle()
	}
	s.Board.KeepIf(valid && !before.Less(s.Board.Value()))
}
