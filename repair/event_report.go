package repair

import (
	"fmt"
	"slices"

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
	report := fact.Report{Event: event, Time: t.at}
	for _, name := range event.Resources {
		r, err := t.findResource(name)
		if err != nil {
			return fmt.Errorf("resources: %w", err)
		}
		report.On = append(report.On, r)
	}
	if attempt := t.memory.Attempt(event.Job); attempt != nil {
		report.Attempt = t.placementOf(jb, attempt)
	}
	stated, err := fact.Read(&t.board.View, jb, &report)
	if err != nil {
		return err
	}
	t.effect.NoteReport(event.Job, t.board.Written(&jb.At))
	t.book(j, stated)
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
	t.leaveTrace(j, &jb.At, t.at)
	t.void(j, "", t.why)
	return nil
}

// book puts a job where it has started, whatever is there.
func (t *turn) book(j model.JobID, p model.Placement) {
	jb := &t.board.Jobs[j]
	if was := jb.At; p.Begin > was.Begin || p.Finish < was.Finish || p.Assignment != was.Assignment {
		t.vacate(&was)
		t.relaxLinks(j)
	}
	// An outage stops a job only if it is announced after the job's last report.
	t.hits = slices.DeleteFunc(t.hits, func(h fact.Hit) bool { return h.Job == j })
	t.dropTraces(j, &p)
	jb.Fixed, jb.BaselineLost = true, jb.Baseline.Placed()
	t.blameOn(j, "", t.why)
	t.board.Move(j, p)
	t.reported = append(t.reported, j)
	t.disturb(j)
	if g := jb.Group; g != nil && g.Placed < len(g.Members) {
		for _, member := range g.Members {
			t.suspects = append(t.suspects, suspect{member, t.why}) // a started member frees the rest
		}
	}
}

// void takes a job from its place, though it may have started there, to be scheduled afresh.
func (t *turn) void(j model.JobID, how, why string) {
	jb := &t.board.Jobs[j]
	if t.board.Started(jb) {
		t.memory.SetAttempt(t.records[j].name, t.board.Written(&jb.At))
		t.voided = append(t.voided, j)
	}
	t.repair.Vacancies = t.board.RoomOf(t.repair.Vacancies, &jb.At, why)
	t.relaxLinks(j)
	t.suspects = append(t.suspects, suspect{j, why})
	t.unschedule(j, why)
	t.blameOn(j, how, why)
}

// voidContradicted schedules afresh the presumed jobs that the turn's reports rule out.
func (t *turn) voidContradicted() {
	for _, j := range t.reported {
		if t.board.Jobs[j].At.Report == model.Unreported {
			continue
		}
		for other := range fact.Contradicted(&t.board.View, j, t.cause != schedule.CauseLoad) {
			why := t.blame[j]
			if t.cause == schedule.CauseLoad {
				why = "the report on " + t.records[j].name
			}
			t.void(other, "cannot have started as planned", why)
		}
	}
	t.reported = nil
}

// voidFollowers schedules afresh the presumed jobs that follow one that is.
func (t *turn) voidFollowers() {
	for i := 0; i < len(t.voided); i++ { //nolint:intrange // the list grows
		j := t.voided[i]
		for _, l := range t.board.Jobs[j].Followers {
			switch follower := &t.board.Jobs[l.Job]; {
			case t.board.Started(&t.board.Jobs[j]): // it has been reported again
			case fact.Presumed(&t.board.View, follower):
				t.void(l.Job, "has to follow "+t.records[j].name, t.blame[j])
			case follower.MayLapse():
				t.board.SetLapsed(l.Job, true, t.saveJob)
				t.suspects = append(t.suspects, suspect{l.Job, t.blame[j]})
			}
		}
	}
	t.voided = nil
}
