package repair

import (
	"reslot/repair/internal/fact"
	"reslot/repair/internal/model"
	"reslot/schedule"
)

// A started job that may pause or be split keeps the work that it has done. These plan the rest of it.

// noteReopened marks for review the jobs that pause over a span in which an outage has been lifted.
func (t *turn) noteReopened(id model.ResourceID, begin, end int64) {
	if t.board.InPieces == 0 {
		return
	}
	for _, h := range t.board.Resources[id].Overlapping(nil, begin, end) {
		if t.board.Jobs[h.Job].At.Paused() {
			t.reopened = append(t.reopened, fact.Hit{Job: h.Job, Resource: id, Begin: begin, End: end, Why: t.why})
			t.suspects = append(t.suspects, suspect{h.Job, t.why})
		}
	}
}

// resumeSooner goes on with the started jobs whose pauses have become shorter, or have got an end.
func (t *turn) resumeSooner() {
	reopened := t.reopened
	t.reopened = nil
	for _, j := range t.board.Suspended {
		if hit, ok := fact.Reopened(&t.board.View, j, t.repair.Vacancies, t.cause == schedule.CauseLoad); ok {
			reopened = append(reopened, hit)
		}
	}
	for _, h := range reopened {
		jb := &t.board.Jobs[h.Job]
		if t.board.Started(jb) && jb.At.Paused() && jb.At.Report != model.ReportedFinished {
			t.goOn(h.Job, fact.Resume(&t.board.View, h.Job, h.Begin, h.Begin), "resumed", h.Why)
		}
	}
}

// goOn books what becomes of a started job, or with no place schedules it afresh.
func (t *turn) goOn(j model.JobID, p model.Placement, how, why string) {
	jb := &t.board.Jobs[j]
	switch {
	case !p.Placed():
		t.leaveTrace(j, &jb.At, t.board.Now)
		t.void(j, "", why)
	case !p.Same(&jb.At) || p.Suspended() != jb.At.Suspended():
		hits := t.hits // this is no report, so the outages still count
		t.why, t.hits = why, nil
		t.book(j, p)
		t.hits = hits
		t.blameOn(j, how, why)
	}
}

// pauseFor stops a started job's work for an outage, and has it go on afterwards.
func (t *turn) pauseFor(h *fact.Hit, from int64) {
	p := fact.Resume(&t.board.View, h.Job, from, h.Lasts(&t.board.View, from))
	how := "paused"
	if p.Suspended() {
		how = "paused until further notice"
	}
	t.goOn(h.Job, p, how, h.Why)
}

// replanRest places again the work that a split job has not done by a time. It may displace weaker jobs.
func (t *turn) replanRest(j model.JobID, stop int64, why string) {
	jb, placer := &t.board.Jobs[j], t.search.Placer
	was := jb.At
	begun, enough := fact.PiecesKept(&t.board.View, jb, stop)
	var p model.Placement
	if len(begun) > 0 {
		t.board.Set(j, model.Placement{})
		p = placer.FitRest(j, begun)
		for _, victim := range placer.Victims {
			t.unschedule(victim, "")
			t.suspects = append(t.suspects, suspect{job: victim})
		}
		t.board.Set(j, was)
	}
	if !p.Placed() && enough {
		p = jb.Def.Join(begun)
	}
	if p.Placed() {
		p.Report = was.Report
	}
	t.goOn(j, p, "keeps the work done, and the rest was planned again", why)
}
