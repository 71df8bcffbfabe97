package repair

import (
	"fmt"

	"reslot/repair/internal/fact"
	"reslot/repair/internal/model"
	"reslot/schedule"
)

// reportOn applies what is reported of a job. A report is a fact: it is booked whatever it breaks.
func (t *turn) reportOn(j model.JobID, event *schedule.Event) error {
	jb := &t.board.Jobs[j]
	if jb.At.Report == model.ReportedFinished {
		return nil
	}
	report := fact.Report{Event: event, Time: t.at, Attempt: t.recall(j, t.memory.Attempt(event.Job))}
	for _, name := range event.Resources {
		r, err := t.names().Resource(name)
		if err != nil {
			return fmt.Errorf("resources: %w", err)
		}
		report.On = append(report.On, r)
	}
	stated, err := fact.Read(&t.board.View, jb, &report)
	if err != nil {
		return err
	}
	t.effect.NoteReport(event.Job, t.board.Written(&jb.At))
	t.review.Book(j, stated)
	return nil
}

func (t *turn) failJob(j model.JobID) error {
	jb, name := &t.board.Jobs[j], t.records[j].name
	switch {
	case !jb.At.Placed():
		return fmt.Errorf("job %q has no place, so there is no attempt to fail", name)
	case jb.At.Report == model.ReportedFinished:
		return fmt.Errorf("job %q was reported finished, and finished work is never planned again", name)
	}
	t.effect.NoteReport(name, t.board.Written(&jb.At))
	t.review.LeaveTrace(j, &jb.At, t.at)
	t.review.Void(j, "", t.review.Why)
	return nil
}
