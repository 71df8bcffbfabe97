package repair

import (
	"slices"

	"reslot/repair/internal/model"
	"reslot/schedule"
)

// Expire forgets the jobs and the outages that were over by the given time, so that a schedule that
// runs for months does not grow. A job stays while one that has yet to start depends on it. The
// revision lists the jobs as removed; Expire returns nil if there is nothing to forget.
func (e *Engine) Expire(before, now schedule.Instant) *Plan {
	t := e.newTurn(e.clockAt(now), schedule.CauseRepair)
	limit := min(before.Unix(), t.board.Now)
	t.at, t.review.Why = limit, "expired: it was over by "+e.board.Instant(limit).String()
	expired := t.expired(limit)
	t.closeStocks(limit-1, expired)
	for _, j := range expired {
		t.removeJob(j, nil)
	}
	for id := range model.ResourceID(len(t.board.Resources)) {
		r := &t.board.Resources[id]
		over := func(o schedule.Outage) bool { return o.End.Or(model.Forever) <= limit && o.Expected == 0 }
		if slices.ContainsFunc(r.Def.Spec.Outages, over) {
			t.redefineResource(id, r.Def.WithOutages(slices.DeleteFunc(slices.Clone(r.Def.Spec.Outages), over)), -model.Forever, limit)
		}
	}
	if len(t.removed)+len(t.changedResources) == 0 {
		t.rollBack()
		return nil
	}
	t.board.Settle() // the job before the next on a changeover may now be an older one
	t.search.Reset(e.options.Seed, uint64(t.board.Now))
	t.review.Whys, t.repair.Vacancies = []string{"old jobs expired"}, nil
	plan := &Plan{}
	t.describe(plan)
	t.publish(plan)
	return plan
}

func (t *turn) expired(limit int64) []model.JobID {
	over := func(j model.JobID) bool {
		jb := &t.board.Jobs[j]
		if jb.At.Placed() {
			// An owner's work counts for good, and a stock is closed just before the limit.
			counts := jb.Def.Owner != nil || len(jb.Def.Flows) > 0 && jb.At.Start >= limit-1
			return jb.At.Finish < limit && jb.At.Begin < limit && !counts && !jb.At.Suspended()
		}
		_, closes := jb.Def.Hull()
		if jb.Def.StartPinned() {
			closes = min(closes, jb.Def.PinStart)
		}
		return min(closes, t.board.HorizonEnd) < limit && closes > -model.Forever
	}
	var list []model.JobID
	for _, j := range t.board.LiveJobs() {
		jb := &t.board.Jobs[j]
		needed := !over(j) ||
			slices.ContainsFunc(jb.Followers, func(l model.Link) bool { return !over(l.Job) }) ||
			jb.Group != nil && slices.ContainsFunc(jb.Group.Members, func(member model.JobID) bool { return !over(member) })
		if !needed {
			list = append(list, j)
		}
	}
	// Followers first, which spares rewriting their links.
	slices.Reverse(t.inOrder(list))
	return list
}
