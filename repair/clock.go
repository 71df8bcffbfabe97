package repair

import (
	"context"
	"fmt"
	"slices"

	"reslot/repair/internal/fact"
	"reslot/repair/internal/history"
	"reslot/repair/internal/model"
	"reslot/repair/internal/outage"
	"reslot/schedule"
)

// NextTick returns when Tick next has something to look at, or zero if it never has. The time may
// have passed. Any revision can change it.
func (e *Engine) NextTick() schedule.Instant {
	if next := min(e.jobTimers.Next(), e.outageTimers.Next()); next <= model.EndOfTime {
		return e.board.Instant(next)
	}
	return schedule.Instant{}
}

// Tick lets the wall clock take effect without an event: jobs become missed or overdue, and outages
// outlast what was expected. It returns nil if nothing changes. Apply does the same after its events,
// so call Tick only while no event is waiting.
func (e *Engine) Tick(now schedule.Instant) *Plan {
	t := e.newTurn(e.clockAt(now), schedule.CauseRepair)
	t.passTime(t.board.Now)
	t.mend(context.Background())
	plan := &Plan{}
	t.describe(plan)
	if len(plan.Update.Changes)+len(plan.Update.Resources) == 0 {
		t.commit(e.published.score) // so that the timers move on
		return nil
	}
	t.publish(plan)
	return plan
}

// passTime acts on the reports and restores that should have come by the given time, and have not.
func (t *turn) passTime(heard int64) {
	t.effect = &history.Event{}
	for _, id := range append(t.outageTimers.Due(heard), t.changedResources...) {
		t.growOutages(id, heard)
	}
	if len(t.effect.Resources) > 0 {
		t.memory.Record(t.effect)
	}
	t.effect = nil

	t.review.ResumeSooner() // a job that has resumed meanwhile may be overdue by now
	due := t.jobTimers.Due(heard)
	for _, j := range due {
		t.board.Set(j, t.board.Jobs[j].At)
		t.review.Suspect(j, "") // a link of its may have lapsed
	}
	for _, j := range slices.Concat(due, t.review.Reported()) {
		if jb := &t.board.Jobs[j]; fact.Deadline(jb, t.grace) <= heard {
			t.giveUpWaiting(j)
		}
	}
}

// giveUpWaiting schedules a missed job afresh, and gives an overdue one more time.
func (t *turn) giveUpWaiting(j model.JobID) {
	jb, name, grace := &t.board.Jobs[j], t.records[j].name, t.explainer.Length(t.grace)
	if jb.At.Report == model.Unreported {
		t.review.Occur(fmt.Sprintf("%s was missed (no start was reported within %s)", name, grace))
		t.review.Void(j, "", t.review.Why)
		return
	}
	t.review.Occur(fmt.Sprintf("%s was overdue (no finish was reported within %s)", name, grace))
	longer := jb.Def.Placement(jb.At.Mode, jb.At.Assignment, jb.At.Start, min(t.board.Now+t.grace, model.EndOfTime))
	longer.Report = model.ReportedStarted
	t.review.Book(j, t.board.Reported(jb.Def, jb.At, longer, true))
}

// growOutages lengthens a resource's outages whose expected end has come by the given time.
func (t *turn) growOutages(id model.ResourceID, now int64) {
	def := t.board.Resources[id].Def
	if outage.NextGuess(def.Spec.Outages) > now {
		return
	}
	why := t.review.Why
	t.review.Occur(def.Spec.ID + " was down for longer than expected")
	t.review.Backdate(func() { t.setOutages(id, outage.Grow(def.Spec.Outages, now, model.EndOfTime)) })
	t.review.Why = why
}

// setTimers notes when the clock next bears on a job.
func (e *Engine) setTimers(j model.JobID) {
	jb := &e.board.Jobs[j]
	e.jobTimers.Set(j, min(fact.Deadline(jb, e.grace), e.board.LapsesAt(jb)))
	for _, l := range jb.Followers {
		if follower := &e.board.Jobs[l.Job]; !follower.At.Placed() {
			e.jobTimers.Set(l.Job, e.board.LapsesAt(follower))
		}
	}
}
