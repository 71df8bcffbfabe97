package repair

import (
	"cmp"
	"slices"

	"reslot/repair/internal/model"
)

// review lifts the suspects that no longer fit, weakest first, and lists the jobs that want a place.
// It runs once the whole batch is applied, as of its last now.
func (t *turn) review() {
	// Of several events that mark a job, the last is blamed.
	slices.Reverse(t.suspects)
	slices.SortStableFunc(t.suspects, func(a, b suspect) int { return cmp.Compare(a.job, b.job) })
	t.suspects = slices.CompactFunc(t.suspects, func(a, b suspect) bool { return a.job == b.job })
	t.suspects = slices.DeleteFunc(t.suspects, func(s suspect) bool { return t.board.Jobs[s.job].Def == nil })
	slices.SortStableFunc(t.suspects, func(a, b suspect) int { return cmp.Compare(t.board.KeepRank(a.job), t.board.KeepRank(b.job)) })

	for _, s := range t.suspects {
		if jb := &t.board.Jobs[s.job]; t.board.Planned(jb) && !t.board.FeasibleAlone(jb, &jb.At) {
			t.unschedule(s.job, s.why)
		}
	}
	for _, s := range t.suspects {
		if t.board.Planned(&t.board.Jobs[s.job]) && !t.board.Consistent(s.job) {
			t.unschedule(s.job, s.why)
		}
	}
	t.stopInterrupted()
	for _, s := range t.suspects {
		jb := &t.board.Jobs[s.job]
		if baseline := &jb.Baseline; jb.MayRevert() && !t.board.Started(jb) {
			jb.BaselineLost = baseline.BegunBy(t.board.Now) || !t.board.FeasibleAlone(jb, baseline)
			t.board.Set(s.job, jb.At)
		}
		if !jb.At.Placed() {
			t.repair.Pending = append(t.repair.Pending, s.job)
		}
	}
}

func (t *turn) unschedule(j model.JobID, why string) {
	t.board.Jobs[j].Fixed = false
	if why != "" {
		t.blame[j] = why
	}
	t.board.Lift(j)
}

// stopInterrupted stops the started jobs that new outages leave no room for. Where only part of a
// resource is down, the highest ranked of them carry on.
func (t *turn) stopInterrupted() {
	t.hits = slices.DeleteFunc(t.hits, func(s outageHit) bool {
		jb := &t.board.Jobs[s.job]
		return !t.board.Started(jb) || jb.At.Report == model.ReportedFinished
	})
	slices.SortStableFunc(t.hits, func(a, b outageHit) int {
		return cmp.Or(cmp.Compare(t.board.KeepRank(b.job), t.board.KeepRank(a.job)), cmp.Compare(a.job, b.job))
	})
	stopped := map[model.JobID]model.Placement{}
	for _, s := range t.hits {
		if jb := &t.board.Jobs[s.job]; jb.At.Placed() && t.overloaded(&s, &jb.At) {
			stopped[s.job] = jb.At
		}
	}
	for _, s := range t.hits {
		if _, ok := stopped[s.job]; ok {
			t.board.Set(s.job, model.Placement{})
		}
	}
	for first, s := range t.hits {
		was, ok := stopped[s.job]
		if !ok {
			continue
		}
		delete(stopped, s.job)
		t.board.Set(s.job, was)
		for i := first; i < len(t.hits) && t.hits[i].job == s.job; i++ {
			if t.overloaded(&t.hits[i], &was) {
				t.unschedule(s.job, t.hits[i].why)
				break
			}
		}
	}
}

func (t *turn) overloaded(s *outageHit, at *model.Placement) bool {
	begin, end := max(s.begin, at.Begin), min(s.end, at.Finish)
	if begin >= end {
		return false
	}
	r := &t.board.Resources[s.resource]
	for step := range r.Steps(begin, end) {
		if step.Used > step.Open && r.Def.DownAt(step.Begin, step.End) {
			return true
		}
	}
	return false
}
