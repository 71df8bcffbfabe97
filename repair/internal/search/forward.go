package search

import (
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// BringForward gives each job that is getting its first place the earliest one that is no worse. A
// search leaves jobs anywhere that the score allows, but work that is done early has time left to be
// done again.
func (s *Search) BringForward() {
	var jobs []model.JobID
	for _, j := range s.Board.Touched {
		if jb := &s.Board.Jobs[j]; jb.At.Placed() && !jb.Baseline.Placed() && !s.Board.Immovable(jb) {
			jobs = append(jobs, j)
		}
	}
	s.Order(jobs, func(j model.JobID) (float64, float64) {
		return float64(s.Board.Jobs[j].At.Start), float64(s.Board.Jobs[j].At.End)
	})
	s.NewEpisode()
	limit := min(s.Allowance(len(jobs)/forwardShare), s.Board.Steps+mostForwardSteps)
	for _, j := range jobs {
		if s.Board.Steps > limit {
			return
		}
		jb := &s.Board.Jobs[j]
		was, before := jb.At, s.Board.Value()
		limits := s.Board.LinkBounds(jb, board.EveryLink)
		if !was.Split() { // one piece is better than several, even if it is later
			limits.StartWithin(-model.Forever, was.Start-1)
		}
		if jb.Def.UsesSky {
			limits.StartWithin(was.Start-model.Day/2, model.Forever) // a look at every earlier night would double a load's time
		}
		s.newAttempt()
		s.Board.Lift(j)
		if p, ok := s.Placer.Fit(j, limits, model.AnyResource); ok {
			s.Board.Move(j, p)
			valid := s.Board.Settle()
			fewer := len(p.Parts()) < len(was.Parts())
			s.Board.KeepIf(valid && !before.Less(s.Board.Value()) && (!p.Split() || fewer || len(p.Parts()) == len(was.Parts()) && p.Start < was.Start))
		}
		s.Board.Undo(0)
	}
}
