package screen

import (
	"fmt"

	"reslot/schedule"
)

// Verdict lists the rules that a problem's placements break, or else gives their score.
func (s *Screen) Verdict(p *schedule.Problem, violations []schedule.Violation, score *schedule.Score) {
	if len(violations) > 0 {
		var rows [][]Span
		for _, violation := range violations {
			rows = append(rows, []Span{Red.On(string(violation.Rule)), Plain(violation.Message)})
		}
		s.Table(0, rows)
		return
	}
	summary := Counted(len(p.Jobs), "job") + " on " + Counted(len(p.Resources), "resource")
	if len(p.Placements) > 0 {
		summary += fmt.Sprintf("; %d placed, %s", len(p.Placements), scoreInWords(*score, p.Start))
	}
	s.Line(Bold.On(p.Name), Plain(" is "), Green.On("valid"), Plain(": "+summary))
}
