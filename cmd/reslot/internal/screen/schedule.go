package screen

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"reslot/schedule"
)

// Schedule shows the placed jobs in order of start, then the unscheduled ones, dearest first.
func (s Screen) Schedule(p *schedule.Problem) {
	s.Line(Bold.On(p.Name), Plain(Standing(p)))
	ids := slices.SortedFunc(maps.Keys(p.Placements), func(a, b string) int {
		return cmp.Or(cmp.Compare(p.Placements[a].Start.Unix(), p.Placements[b].Start.Unix()), cmp.Compare(a, b))
	})
	rows := [][]Span{heading("START", "END", "LENGTH", "JOB", "RESOURCES", "STATE")}
	for _, id := range ids {
		at := p.Placements[id]
		rows = append(rows, []Span{Plain(Moment(at.Start)), Plain(Moment(at.End)), Plain(length(at)), Plain(id), Plain(resourcesOf(at)), Plain(string(at.State))})
	}
	s.section(rows)

	waiting := slices.DeleteFunc(slices.Clone(p.Jobs), func(job schedule.Job) bool {
		_, placed := p.Placements[job.ID]
		return placed
	})
	slices.SortStableFunc(waiting, func(a, b schedule.Job) int { return cmp.Compare(b.Worth(), a.Worth()) })
	rows = [][]Span{heading("UNSCHEDULED", "PRIORITY", "REASON")}
	for _, job := range waiting {
		rows = append(rows, []Span{Plain(job.ID), figure(job.Worth()), prose(p.Reasons[job.ID])})
	}
	s.section(rows)
}

func Standing(p *schedule.Problem) string {
	var text string
	if p.Revision > 0 {
		text = fmt.Sprintf(" at revision %d, now %s", p.Revision, Moment(p.Now))
	}
	text += ": " + Counted(len(p.Placements), "job") + " placed"
	if p.Score != nil {
		text += ", " + ScoreInWords(*p.Score)
	}
	return text
}

// section shows a table after an empty line, unless it has only its heading.
func (s Screen) section(rows [][]Span) {
	if len(rows) > 1 {
		s.Line()
		s.Table(0, rows)
	}
}
