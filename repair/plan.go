package repair

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"reslot/repair/internal/model"
	"reslot/repair/internal/outage"
	"reslot/schedule"
)

// describe writes the turn's differences into a plan.
func (t *turn) describe(plan *Plan) {
	var changed []model.JobID
	for _, j := range t.board.Touched {
		if jb := &t.board.Jobs[j]; t.differs(j) || jb.Def != nil && t.announced[j] && !jb.At.Placed() {
			changed = append(changed, j)
		}
	}
	slices.SortFunc(changed, func(a, b model.JobID) int {
		return cmp.Or(cmp.Compare(t.board.Jobs[a].When(), t.board.Jobs[b].When()), cmp.Compare(t.records[a].order, t.records[b].order))
	})
	reasons := t.newReasoner(changed)
	plan.Update.Changes = make([]schedule.Change, len(changed))
	for i, j := range changed {
		jb := &t.board.Jobs[j]
		change := schedule.Change{
			Job: t.records[j].name, Reason: reasons.Of(j), From: t.board.Written(&jb.Baseline), To: t.board.Written(&jb.At), Removed: jb.Def == nil,
		}
		if !change.Removed {
			change.Due = jb.Def.Spec.Due
		}
		plan.Update.Changes[i] = change
		if !change.Removed {
			plan.Delta.Standings = append(plan.Delta.Standings, schedule.Standing{Job: change.Job, Placement: change.To, Reason: change.Reason})
		}
	}
	t.describeDefinitions(plan)
	t.describeScore(plan, t.board.Score())
}

// differs reports whether subscribers need to hear of a job.
func (t *turn) differs(j model.JobID) bool {
	jb := &t.board.Jobs[j]
	if jb.Def == nil {
		return t.records[j].reason != "" || jb.Baseline.Placed() || jb.Indexed != nil
	}
	return !jb.AtBaseline() || jb.At.Report != jb.Baseline.Report
}

func (t *turn) describeDefinitions(plan *Plan) {
	plan.Delta.Removed = slices.Sorted(maps.Keys(t.removed))
	for _, j := range slices.Compact(t.inOrder(t.redefined)) {
		jb, rec := &t.board.Jobs[j], &t.records[j]
		if jb.Def == nil {
			continue
		}
		plan.Delta.Jobs = append(plan.Delta.Jobs, *jb.Def.Spec)
		if _, again := t.removed[rec.name]; again || rec.order <= t.lastOrder {
			plan.Update.Jobs = append(plan.Update.Jobs, rec.name)
		}
		// A job cancelled and added again may be back in its place, which the store has just forgotten.
		if _, again := t.removed[rec.name]; again && jb.At.Placed() && !t.differs(j) {
			plan.Delta.Standings = append(plan.Delta.Standings, schedule.Standing{Job: rec.name, Placement: t.board.Written(&jb.At), Reason: rec.reason})
		}
	}
	slices.Sort(t.changedResources)
	for _, r := range t.changedResources {
		if t.resourceRemoved(r) {
			plan.Delta.RemovedResources = append(plan.Delta.RemovedResources, t.board.Resources[r].Def.Spec.ID)
			plan.Update.Resources = append(plan.Update.Resources, t.board.Resources[r].Def.Spec.ID)
			continue
		}
		plan.Delta.Resources = append(plan.Delta.Resources, *t.board.Resources[r].Def.Spec)
		plan.Update.Resources = append(plan.Update.Resources, t.board.Resources[r].Def.Spec.ID)
	}
}

func (t *turn) describeScore(plan *Plan, score schedule.Score) {
	u := &plan.Update
	u.Schedule, u.Now, u.Cause, u.Score = t.header.Name, t.board.Instant(t.board.Now), t.cause, score
	if u.Events == nil {
		u.Events = []schedule.Answer{}
	}
	u.TookMicros = time.Since(t.began).Microseconds()
}

// publish commits the turn as the given plan.
func (t *turn) publish(plan *Plan) {
	for _, change := range plan.Update.Changes {
		if !change.Removed {
			t.records[t.jobIDs[change.Job]].reason = change.Reason
		}
	}
	isNew := func(name string) bool { return t.records[t.jobIDs[name]].order > t.lastOrder }
	plan.Delta.Memory = t.memory.Commit(&plan.Update, isNew, t.inForce)
	t.commit(plan.Update.Score)
}

// inForce reports whether an outage has yet to end.
func (e *Engine) inForce(resource string, key outage.Key) bool {
	r, exists := e.compiler.ResourceIDs[resource]
	return exists && slices.ContainsFunc(e.board.Resources[r].Def.Spec.Outages, func(o schedule.Outage) bool {
		return outage.KeyOf(o) == key && (outage.End(o) > e.board.Now || o.Expected > 0)
	})
}
