package repair

import (
	"fmt"
	"slices"

	"reslot/repair/internal/model"
	"reslot/schedule"
)

// reportOn applies what is reported of a job. A report is a fact: it is booked whatever it breaks.
func (t *turn) reportOn(j model.JobID, event *schedule.Event) error {
	jb := &t.board.Jobs[j]
	was := jb.At
	switch {
	case !was.Placed() && t.records[j].order > t.lastOrder:
		return fmt.Errorf("job %q was added in this same burst and has no place yet; wait for its answer first", event.Job)
	case !was.Placed():
		return fmt.Errorf("job %q has no place, so there is nothing to report on", event.Job)
	case was.Report == model.ReportedFinished && event.Type == schedule.JobFailed:
		return fmt.Errorf("job %q was reported finished, and finished work is never planned again", event.Job)
	case was.Report == model.ReportedFinished:
		return nil
	}
	var fact model.Placement
	switch event.Type {
	case schedule.JobFailed:
	case schedule.JobStarted:
		start := event.Start.Or(t.board.Now)
		fact = jb.Def.Placement(was.Mode, was.Assignment, start, start+was.End-was.Start)
		fact.Report = model.ReportedStarted
	default:
		end := event.End.Or(t.board.Now)
		if end < was.Start {
			return fmt.Errorf("end: job %q cannot end at %s, before its start at %s; report job.started first",
				event.Job, t.board.Instant(end), t.board.Instant(was.Start))
		}
		fact = jb.Def.Placement(was.Mode, was.Assignment, was.Start, end)
		fact.Report = model.ReportedStarted
		if event.Type == schedule.JobFinished {
			fact.Report = model.ReportedFinished
		}
	}
	if fact.End > model.EndOfTime {
		return fmt.Errorf("start: job %q would end after %s", event.Job, t.board.Instant(model.EndOfTime))
	}
	if fact.Begin > was.Begin || fact.Finish < was.Finish || !fact.Placed() {
		t.vacate(&was)
		t.relaxLinks(j)
	}
	// An outage stops a job only if it is announced after the job's last report.
	t.hits = slices.DeleteFunc(t.hits, func(s outageHit) bool { return s.job == j })
	jb.Fixed = fact.Placed()
	t.blame[j] = t.why
	t.board.Move(j, fact)
	t.disturb(j)
	if g := jb.Group; g != nil && g.Placed < len(g.Members) {
		for _, member := range g.Members {
			t.suspects = append(t.suspects, suspect{member, t.why}) // a started member frees the rest
		}
	}
	return nil
}
