package repair

import (
	"cmp"
	"slices"

	"reslot/repair/internal/fact"
	"reslot/repair/internal/model"
)

// review lifts the suspects that no longer fit, weakest first, and lists the jobs that want a place.
// It runs once the whole batch is applied, as of its last now.
func (t *turn) review() {
	t.resumeSooner()
	t.voidContradicted()
	t.voidFollowers()
	reviewed := t.liftMisfits()
	t.stopInterrupted()
	t.voidFollowers()
	for len(t.suspects) > 0 {
		reviewed = append(reviewed, t.liftMisfits()...)
		t.voidFollowers()
	}
	for _, s := range reviewed {
		jb := &t.board.Jobs[s.job]
		if baseline := &jb.Baseline; jb.MayRevert() && !t.board.Started(jb) {
			jb.BaselineLost = baseline.BegunBy(t.board.Now) || !t.board.FeasibleAlone(jb, baseline)
			t.board.Set(s.job, jb.At)
		}
		if !jb.At.Placed() {
			t.repair.Pending = append(t.repair.Pending, s.job)
			t.bindIfPossible(s.job)
		}
	}
}

// liftMisfits lifts the planned suspects that no longer fit, and returns all the suspects.
func (t *turn) liftMisfits() []suspect {
	t.liftOverdrawers()
	// Of several events that mark a job, the last is blamed.
	list := t.suspects
	t.suspects = nil
	slices.Reverse(list)
	slices.SortStableFunc(list, func(a, b suspect) int { return cmp.Compare(a.job, b.job) })
	list = slices.CompactFunc(list, func(a, b suspect) bool { return a.job == b.job })
	list = slices.DeleteFunc(list, func(s suspect) bool { return t.board.Jobs[s.job].Def == nil })
	slices.SortStableFunc(list, func(a, b suspect) int { return cmp.Compare(t.board.KeepRank(a.job), t.board.KeepRank(b.job)) })

	// But an outage comes before an event that only marked the job as a neighbour.
	outages := map[model.JobID]string{}
	for i := 0; i < len(t.hits) && len(t.whys) > 1; i++ {
		if h := &t.hits[i]; t.board.Resources[h.Resource].Def.DownAt(h.Begin, h.End) {
			outages[h.Job] = h.Why
		}
	}
	for _, s := range list {
		jb := &t.board.Jobs[s.job]
		if t.lapsing && jb.MayLapse() && t.board.HadLapsed(jb) {
			t.board.SetLapsed(s.job, true, t.saveJob)
		}
		if t.board.Planned(jb) && !t.board.FeasibleAlone(jb, &jb.At) {
			t.unschedule(s.job, cmp.Or(outages[s.job], s.why))
		}
	}
	for _, s := range list {
		if t.board.Planned(&t.board.Jobs[s.job]) && !t.board.Consistent(s.job) {
			t.unschedule(s.job, s.why)
		}
	}
	for _, s := range slices.Backward(list) {
		if jb := &t.board.Jobs[s.job]; jb.At.Split() && t.board.Started(jb) && !t.board.RestHolds(s.job) {
			t.replanRest(s.job, model.Forever, cmp.Or(outages[s.job], s.why))
		}
	}
	return list
}

// bindIfPossible holds a job that wants a place to the longest gaps that may lapse, unless they leave it none.
func (t *turn) bindIfPossible(j model.JobID) {
	if jb := &t.board.Jobs[j]; t.lapsing && jb.MayLapse() {
		t.board.Set(j, jb.At) // so that lapseUnmet finds it
		t.board.SetLapsed(j, false, t.saveJob)
		t.board.SetLapsed(j, !t.search.Placer.Placeable(j), t.saveJob)
	}
}

func (t *turn) unschedule(j model.JobID, why string) {
	t.board.Jobs[j].Fixed = false
	t.blameOn(j, "", why)
	t.board.Lift(j)
}

// stopInterrupted stops the started jobs that new outages leave no room for. Where only part of a
// resource is down, the highest ranked of them carry on.
func (t *turn) stopInterrupted() {
	hits := slices.DeleteFunc(t.hits, func(h fact.Hit) bool {
		jb := &t.board.Jobs[h.Job]
		return !t.board.Started(jb) || jb.At.Report == model.ReportedFinished
	})
	t.hits = nil
	slices.SortStableFunc(hits, func(a, b fact.Hit) int {
		return cmp.Or(cmp.Compare(t.board.KeepRank(b.Job), t.board.KeepRank(a.Job)), cmp.Compare(a.Job, b.Job), cmp.Compare(a.Begin, b.Begin))
	})
	stopped := map[model.JobID]model.Placement{}
	for _, h := range hits {
		if _, overloads := h.Overloads(&t.board.View); overloads {
			stopped[h.Job] = t.board.Jobs[h.Job].At
		}
	}
	for _, h := range hits {
		if _, ok := stopped[h.Job]; ok {
			t.board.Set(h.Job, model.Placement{})
		}
	}
	for _, h := range hits {
		if was, ok := stopped[h.Job]; ok {
			delete(stopped, h.Job)
			t.board.Set(h.Job, was)
		}
		switch from, overloads := h.Overloads(&t.board.View); {
		case !overloads:
		case t.board.Jobs[h.Job].Def.Pauses:
			t.pauseFor(&h, from)
		case t.board.Jobs[h.Job].Def.Split.Most > 0 || t.board.Jobs[h.Job].At.Split():
			t.replanRest(h.Job, from, h.Why)
		default:
			t.stop(h.Job, from, h.Why)
		}
	}
}

// stop ends a started job's attempt for an outage: when that begins if it may be cut short, and else at once.
func (t *turn) stop(j model.JobID, outageBegins int64, why string) {
	jb := &t.board.Jobs[j]
	shorter := fact.StopFor(&t.board.View, jb, outageBegins)
	if !shorter.Placed() {
		t.leaveTrace(j, &jb.At, outageBegins)
		t.void(j, "", why)
		return
	}
	t.why = why
	t.book(j, shorter)
	t.blameOn(j, "stops early", why)
}
