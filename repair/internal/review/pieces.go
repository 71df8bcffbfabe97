package review

import (
	"reslot/repair/internal/fact"
	"reslot/repair/internal/model"
)

// A started job that may pause or be split keeps the work that it has done. These plan the rest of it.

// NoteReopened marks for review the jobs that pause over a span in which an outage has been lifted.
func (rev *Review) NoteReopened(id model.ResourceID, begin, end int64) {
	if rev.board.InPieces == 0 {
		return
	}
	for _, h := range rev.board.Resources[id].Overlapping(nil, begin, end) {
		if rev.board.Jobs[h.Job].At.Paused() {
			rev.reopened = append(rev.reopened, fact.Hit{Job: h.Job, Resource: id, Begin: begin, End: end, Why: rev.Why})
			rev.suspects = append(rev.suspects, suspect{h.Job, rev.Why})
		}
	}
}

// ResumeSooner goes on with the started jobs whose pauses have become shorter, or have got an end.
func (rev *Review) ResumeSooner() {
	reopened := rev.reopened
	rev.reopened = nil
	for _, j := range rev.board.Suspended {
		if hit, ok := fact.Reopened(&rev.board.View, j, rev.repair.Vacancies, rev.atLoad); ok {
			reopened = append(reopened, hit)
		}
	}
	for _, h := range reopened {
		jb := &rev.board.Jobs[h.Job]
		if rev.board.Started(jb) && jb.At.Paused() && jb.At.Report != model.ReportedFinished {
			rev.goOn(h.Job, fact.Resume(&rev.board.View, h.Job, h.Begin, h.Begin), "resumed", h.Why)
		}
	}
}

// goOn books what becomes of a started job, or with no place schedules it afresh.
func (rev *Review) goOn(j model.JobID, p model.Placement, how, why string) {
	jb := &rev.board.Jobs[j]
	switch {
	case !p.Placed():
		rev.LeaveTrace(j, &jb.At, rev.board.Now)
		rev.Void(j, "", why)
	case !p.Same(&jb.At) || p.Suspended() != jb.At.Suspended():
		hits := rev.hits // this is no report, so the outages still count
		rev.Why, rev.hits = why, nil
		rev.Book(j, p)
		rev.hits = hits
		rev.BlameOn(j, how, why)
	}
}

// pauseFor stops a started job's work for an outage, and has it go on afterwards.
func (rev *Review) pauseFor(h *fact.Hit, from int64) {
	p := fact.Resume(&rev.board.View, h.Job, from, h.Lasts(&rev.board.View, from))
	how := "paused"
	if p.Suspended() {
		how = "paused until further notice"
	}
	rev.goOn(h.Job, p, how, h.Why)
}

// replanRest places again the work that a split job has not done by a time. It may displace weaker jobs.
func (rev *Review) replanRest(j model.JobID, stop int64, why string) {
	jb, placer := &rev.board.Jobs[j], rev.placer
	was := jb.At
	begun, enough := fact.PiecesKept(&rev.board.View, jb, stop)
	var p model.Placement
	if len(begun) > 0 {
		rev.board.Set(j, model.Placement{})
		p = placer.FitRest(j, begun)
		for _, victim := range placer.Victims {
			rev.Unschedule(victim, "")
			rev.suspects = append(rev.suspects, suspect{job: victim})
		}
		rev.board.Set(j, was)
	}
	if !p.Placed() && enough {
		p = jb.Def.Join(begun)
	}
	if p.Placed() {
		p.Report = was.Report
	}
	rev.goOn(j, p, "keeps the work done, and the rest was planned again", why)
}
