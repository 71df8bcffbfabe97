package repair

import (
	"cmp"
	"fmt"
	"slices"

	"reslot/repair/internal/model"
	"reslot/repair/internal/outage"
	"reslot/schedule"
)

// takePlacements books the placements to start from, as the jobs' baselines, and marks for review them all.
func (t *turn) takePlacements(p *schedule.Problem, previous *Engine, wall schedule.Instant) {
	var untrusted []model.JobID
	for j := range model.JobID(len(t.board.Jobs)) {
		jb, name := &t.board.Jobs[j], t.records[j].name
		var past model.Placement
		if previous != nil {
			past = t.inherit(j, previous)
		}
		jb.Baseline = past
		// The past stays, unless the file reports more of it.
		given, isGiven := p.Placements[name]
		hasPast := past.BegunBy(t.board.Now)
		if isGiven && given.State == "" && previous != nil && previous.knowsUnstarted(name, given.Start.Unix(), t.board.Now, wall) {
			isGiven = false
		}
		if isGiven && (!hasPast || given.State != "" && past.Report != model.ReportedFinished) {
			jb.Baseline, hasPast = t.placementOf(jb, &given), false
		}
		if !hasPast && jb.Baseline.Placed() && jb.Baseline.Report == model.Unreported && jb.Baseline.Begin < t.board.Now {
			untrusted = append(untrusted, j)
		}
		if jb.Baseline.Report != model.Unreported {
			t.review.NoteReported(j)
		}
		t.review.Suspect(j, "")
	}
	t.bookBaselines()
	t.liftInvalidPast(untrusted)
	for id := 0; previous != nil && id < len(t.board.Resources); id++ {
		spec := t.board.Resources[id].Def.Spec
		if old, ok := previous.compiler.ResourceIDs[spec.ID]; ok {
			t.review.TraceRemoved(model.ResourceID(id), &previous.board, old, t.hasJob)
			for _, o := range outage.Without(spec.Outages, previous.board.Resources[old].Def.Spec.Outages) {
				t.review.Why = fmt.Sprintf("%s has a new outage in the loaded problem", spec.ID)
				t.review.NoteOutage(model.ResourceID(id), o.Start.Unix(), o.End.Or(model.Forever))
			}
		}
	}
	t.review.Spare(func(j model.JobID) bool { return p.Placements[t.records[j].name].State != "" })
}

// knowsUnstarted reports whether the schedule has seen a job's given start go by without it. An
// old file must not turn work that failed, or was put off, into work that was done.
func (e *Engine) knowsUnstarted(name string, start, now int64, wall schedule.Instant) bool {
	_, known := e.jobIDs[name]
	return known && start < min(now, e.clockAt(wall))
}

// inherit returns where the previous schedule had a job. One that is new, or defined anew, is announced.
func (t *turn) inherit(j model.JobID, previous *Engine) model.Placement {
	old, known := previous.jobIDs[t.records[j].name]
	if !known {
		t.announced[j] = true
		return model.Placement{}
	}
	t.records[j].reason = previous.records[old].reason
	was := &previous.board.Jobs[old]
	if !was.At.Placed() {
		t.announced[j] = !sameDefinition(t.board.Jobs[j].Def.Spec, was.Def.Spec)
		return model.Placement{}
	}
	written := previous.board.Written(&was.At)
	p := t.placementOf(&t.board.Jobs[j], written)
	begun := was.At.BegunBy(t.board.Now)
	if begun {
		t.review.KeepBegun(j, &p, was.At.Begin)
	}
	switch {
	case begun && !p.Placed():
		// Its mode or a resource is gone, but work that was done is not to be planned again.
		t.forgetWhatIsGone(written, len(t.board.Jobs[j].Def.Modes))
		p = t.placementOf(&t.board.Jobs[j], written)
	case was.At.Suspended() && t.board.Jobs[j].Def.Pauses:
		p = t.board.Jobs[j].Def.Suspend(p.Parts())
		p.Report = was.At.Report
	case !begun && p.Begin < t.board.Now:
		p = model.Placement{}
	}
	if p.Report == model.Unreported && (p.Begin < t.board.HorizonStart && p.Finish <= t.board.HorizonStart || p.Begin >= t.board.HorizonEnd && p.Finish > t.board.HorizonEnd) {
		p = model.Placement{} // it belongs to another horizon
	}
	t.announced[j] = !p.Placed()
	return p
}

func (t *turn) forgetWhatIsGone(written *schedule.Placement, modes int) {
	written.Mode = min(written.Mode, modes-1)
	written.Resources = slices.DeleteFunc(written.Resources, func(name string) bool { return !t.hasResource(name) })
	for i := range written.Pieces {
		t.forgetWhatIsGone(&written.Pieces[i], modes)
	}
}

// bookBaselines books every job at its baseline, in order of time so that the timelines only grow at their ends.
func (t *turn) bookBaselines() {
	var jobs []model.JobID
	for j := range t.board.Jobs {
		if t.board.Jobs[j].Baseline.Placed() {
			jobs = append(jobs, model.JobID(j))
		}
	}
	inOrderOfTime(jobs, func(j model.JobID) int64 { return t.board.Jobs[j].Baseline.Begin })
	for _, j := range jobs {
		t.board.Set(j, t.board.Jobs[j].Baseline)
	}
}

// liftInvalidPast lifts those of a file's placements that began before now, by the clock alone, and
// could not have happened as written. Then it has the settling look at every job.
func (t *turn) liftInvalidPast(untrusted []model.JobID) {
	slices.SortStableFunc(untrusted, func(a, b model.JobID) int { return cmp.Compare(t.board.KeepRank(a), t.board.KeepRank(b)) })
	for _, j := range untrusted {
		if jb := &t.board.Jobs[j]; !t.board.FeasibleAlone(jb, &jb.At) {
			t.board.Lift(j)
			t.review.NoteVoided(j)
		}
	}
	for _, j := range untrusted {
		if jb := &t.board.Jobs[j]; jb.At.Placed() && !t.board.HasRoom(j, &jb.At) && !t.besideReport(j) {
			t.board.Lift(j)
			t.review.NoteVoided(j)
		}
	}
	for j := range t.board.Jobs {
		if jb := &t.board.Jobs[j]; jb.At.Placed() && (jb.Group != nil || len(jb.Leaders) > 0) {
			t.board.Recheck(model.JobID(j))
		}
	}
}

func (t *turn) restorePlacements(p *schedule.Problem) error {
	for j := range t.board.Jobs {
		jb, rec := &t.board.Jobs[j], &t.records[j]
		rec.reason = p.Reasons[rec.name]
		if stored, ok := p.Placements[rec.name]; ok {
			jb.Baseline = t.placementOf(jb, &stored)
			if !jb.Baseline.Placed() || jb.Baseline.End < jb.Baseline.Start {
				return fmt.Errorf("the stored placement of job %q does not suit it", rec.name)
			}
			if begun := t.memory.Begun(rec.name); begun != nil && begun.Start == jb.Baseline.Start {
				t.review.KeepBegun(model.JobID(j), &jb.Baseline, begun.Begin)
			}
		}
	}
	t.bookBaselines()
	for j := model.JobID(0); t.board.Lapsing && int(j) < len(t.board.Jobs); j++ {
		jb := &t.board.Jobs[j]
		t.board.SetLapsed(j, !jb.At.Placed() || t.board.HadLapsed(jb), func(model.JobID) {})
	}
	return nil
}

// besideReport reports whether a reported job overlaps or adjoins this one. Two jobs that have both
// started may have run into each other.
func (t *turn) besideReport(j model.JobID) bool {
	at := &t.board.Jobs[j].At
	for _, u := range at.Uses() {
		r := &t.board.Resources[u.Resource]
		for _, h := range r.Neighbours(r.Overlapping(nil, at.Begin, at.Finish), at.Begin, at.Finish) {
			if t.board.Jobs[h.Job].At.Report != model.Unreported {
				return true
			}
		}
	}
	return false
}
