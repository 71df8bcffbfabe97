package review

import (
	"reslot/repair/internal/fact"
	"reslot/repair/internal/history"
	"reslot/repair/internal/local"
	"reslot/repair/internal/model"
)

// Book puts a job where it has started, whatever is there.
func (rev *Review) Book(j model.JobID, p model.Placement) {
	jb := &rev.board.Jobs[j]
	if was := jb.At; p.Begin > was.Begin || p.Finish < was.Finish || p.Assignment != was.Assignment {
		rev.Vacate(&was)
		rev.RelaxLinks(j)
	}
	// An outage stops a job only if it is announced after the job's last report.
	rev.Spare(func(other model.JobID) bool { return other == j })
	rev.dropTraces(j, &p)
	jb.Fixed, jb.BaselineLost = true, jb.Baseline.Placed()
	rev.BlameOn(j, "", rev.Why)
	rev.board.Move(j, p)
	rev.reported = append(rev.reported, j)
	rev.Disturb(j)
	if g := jb.Group; g != nil && g.Placed < len(g.Members) {
		for _, member := range g.Members {
			rev.suspects = append(rev.suspects, suspect{member, rev.Why}) // a started member frees the rest
		}
	}
}

// Void takes a job from its place, though it may have started there, to be scheduled afresh.
func (rev *Review) Void(j model.JobID, how, why string) {
	jb := &rev.board.Jobs[j]
	if rev.board.Started(jb) {
		rev.memory.SetAttempt(rev.name(j), rev.board.Written(&jb.At))
		rev.voided = append(rev.voided, j)
	}
	rev.repair.Vacancies = rev.board.RoomOf(rev.repair.Vacancies, &jb.At, why)
	rev.RelaxLinks(j)
	rev.suspects = append(rev.suspects, suspect{j, why})
	rev.Unschedule(j, why)
	rev.BlameOn(j, how, why)
}

// voidContradicted schedules afresh the presumed jobs that the turn's reports rule out.
func (rev *Review) voidContradicted() {
	for _, j := range rev.reported {
		if rev.board.Jobs[j].At.Report == model.Unreported {
			continue
		}
		for other := range fact.Contradicted(&rev.board.View, j, !rev.atLoad) {
			why := rev.Blame[j]
			if rev.atLoad {
				why = "the report on " + rev.name(j)
			}
			rev.Void(other, "cannot have started as planned", why)
		}
	}
	rev.reported = nil
}

// voidFollowers schedules afresh the presumed jobs that follow one that is.
func (rev *Review) voidFollowers() {
	for i := 0; i < len(rev.voided); i++ { //nolint:intrange // the list grows
		j := rev.voided[i]
		for _, l := range rev.board.Jobs[j].Followers {
			switch follower := &rev.board.Jobs[l.Job]; {
			case rev.board.Started(&rev.board.Jobs[j]): // it has been reported again
			case fact.Presumed(&rev.board.View, follower):
				rev.Void(l.Job, "has to follow "+rev.name(j), rev.Blame[j])
			case follower.MayLapse():
				rev.board.SetLapsed(l.Job, true, rev.undo.SaveJob)
				rev.suspects = append(rev.suspects, suspect{l.Job, rev.Blame[j]})
			}
		}
	}
	rev.voided = nil
}

// KeepBegun makes a job that began at the given time count as started still, where a shorter setup would not.
func (rev *Review) KeepBegun(j model.JobID, p *model.Placement, began int64) {
	if !p.Placed() || p.BegunBy(rev.board.Now) {
		return
	}
	if p.Begin == p.Finish {
		p.Finish = began
	}
	p.Begin = began
	rev.memory.SetBegun(rev.name(j), &history.Begun{Start: p.Start, Begin: began})
}

// Unreport puts a job back as it was before a report, or before it was cancelled while it ran.
func (rev *Review) Unreport(j model.JobID, was model.Placement) {
	jb := &rev.board.Jobs[j]
	rev.Vacate(&jb.At)
	rev.Unschedule(j, rev.Why)
	if was.Report != model.Unreported || was.BegunBy(rev.board.Now) && fact.CouldBeAt(&rev.board.View, jb, &was) {
		rev.Book(j, was)
		return
	}
	rev.NoteVoided(j)
	rev.Suspect(j, rev.Why)
}

// Reinstate puts back the jobs that a withdrawn event stopped, where no other has started in their place.
func (rev *Review) Reinstate(stopped []local.Home) {
	places := make([]model.Placement, len(stopped))
	for i, h := range stopped {
		places[i] = rev.board.Jobs[h.Job].At
		rev.board.Set(h.Job, model.Placement{})
	}
	for i, h := range stopped {
		could := fact.CouldBeAt(&rev.board.View, &rev.board.Jobs[h.Job], &h.At)
		rev.board.Set(h.Job, places[i])
		if could {
			rev.Book(h.Job, h.At)
			rev.BlameOn(h.Job, "back in its place", rev.Why)
		}
	}
}
