package screen

import (
	"cmp"
	"fmt"
	"slices"

	"reslot/cmd/reslot/internal/view"
	"reslot/schedule"
)

// Schedule shows the placed jobs in order of start, then the unscheduled ones, dearest first, then what
// they do with resources, stock and owners. The headline and those sums count the jobs filtered out too.
func (s *Screen) Schedule(p *schedule.Problem, filter view.Filter) {
	var standing string
	if p.Revision > 0 {
		standing = fmt.Sprintf(" at revision %d, now %s", p.Revision, s.moment(p.Now))
	}
	if zone := s.zoneName(p.Start); zone != "" {
		standing += ", times in " + zone
	}
	s.Line(Bold.On(p.Name), Plain(standing))
	s.Line(Plain(Summary(p)))

	part := filter.Apply(p)
	if len(part.Jobs) == 0 && !filter.IsZero() {
		s.Line()
		s.Line(Plain("No job matches."))
	}
	s.placed(part, filter)
	s.unscheduled(part)
	if filter.Late || filter.Unscheduled {
		return
	}
	if filter.Owners == nil {
		s.uses(p, filter)
		s.stocks(p, filter)
	}
	if filter.Resources == nil && filter.Period == nil {
		s.shares(p, filter)
	}
}

// Summary counts a schedule's jobs, and gives its score.
func Summary(p *schedule.Problem) string {
	text, late := Counted(len(p.Placements), "job")+" placed", 0
	for i := range p.Jobs {
		if at, placed := p.Placements[p.Jobs[i].ID]; placed && view.Lateness(&at, p.Jobs[i].Due) > 0 {
			late++
		}
	}
	if late > 0 {
		text += fmt.Sprintf(", %d late", late)
	}
	if p.Score != nil {
		text += ", " + scoreInWords(*p.Score, p.Start)
	}
	if p.Score != nil && p.Bound != nil {
		text += "; " + boundInWords(*p.Bound, *p.Score)
	}
	return text
}

// boundInWords says how much better than a score any plan could be.
func boundInWords(bound schedule.Bound, score schedule.Score) string {
	switch {
	case bound.Proved:
		return "proved best"
	case bound.Lost > 0 && bound.Lost < score.Lost:
		return "no plan loses less than " + decimal(bound.Lost)
	case bound.Lost > 0:
		return "no plan loses less"
	case bound.Cost > 0 && score.Lost == 0:
		return fmt.Sprintf("no plan costs less than %s, which is %.1f%% less", decimal(bound.Cost), 100*(1-bound.Cost/score.Cost))
	}
	return "not proved best"
}

// stretch is a row of the schedule: a job, or one piece of it.
type stretch struct {
	schedule.Placement
	job   string
	state Span
}

func (s *Screen) placed(p *schedule.Problem, filter view.Filter) {
	var stretches []stretch
	for i := range p.Jobs {
		job := &p.Jobs[i]
		at, placed := p.Placements[job.ID]
		if !placed {
			continue
		}
		for k, piece := range view.Pieces(at) {
			if filter.HasPiece(job, piece) {
				stretches = append(stretches, stretch{piece, job.ID, stateOf(job, at, k)})
			}
		}
	}
	slices.SortFunc(stretches, func(a, b stretch) int {
		return cmp.Or(cmp.Compare(a.Start.Unix(), b.Start.Unix()), cmp.Compare(a.job, b.job))
	})
	rows := [][]Span{heading("START", "END", "LENGTH", "JOB", "RESOURCES", "STATE")}
	for i, row := range stretches {
		if row.Start.IsDate() && (i == 0 || s.day(row.Start) != s.day(stretches[i-1].Start)) {
			rows = append(rows, []Span{Cyan.On(s.local(row.Start).Format("Mon 2006-01-02"))})
		}
		rows = append(rows, []Span{
			Plain(s.Near(row.Start, row.Start)), Plain(s.Near(row.End, row.Start)), Plain(length(row.Placement)),
			Plain(row.job), Plain(resourcesOf(row.Placement)), row.state,
		})
	}
	s.section(rows)
}

func stateOf(job *schedule.Job, at schedule.Placement, piece int) Span {
	state := Plain(string(at.State))
	if job.Pin != nil && at.State == "" {
		state.text = "pinned"
	}
	if len(at.Pieces) > 0 {
		state.text = joined(", ", fmt.Sprintf("piece %d/%d", piece+1, len(at.Pieces)), state.text)
	}
	if late := view.Lateness(&at, job.Due); late > 0 {
		state = Red.On(joined(", ", state.text, Length(late, at.Start)+" late"))
	}
	return state
}

func (s *Screen) unscheduled(p *schedule.Problem) {
	var waiting []*schedule.Job
	for i := range p.Jobs {
		if _, placed := p.Placements[p.Jobs[i].ID]; !placed {
			waiting = append(waiting, &p.Jobs[i])
		}
	}
	slices.SortStableFunc(waiting, func(a, b *schedule.Job) int { return cmp.Compare(b.Worth(), a.Worth()) })
	rows := [][]Span{heading("UNSCHEDULED", "PRIORITY", "REASON")}
	for _, job := range waiting {
		rows = append(rows, []Span{Plain(job.ID), figure(job.Worth()), Faint.On(s.Sentence(p.Reasons[job.ID], nowOf(p)))})
	}
	s.section(rows)
}

func nowOf(p *schedule.Problem) schedule.Instant { return cmp.Or(p.Now, p.Start) }
