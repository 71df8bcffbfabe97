package repair

import (
	"fmt"
	"slices"

	"reslot/internal/limits"
	"reslot/repair/internal/model"
	"reslot/schedule"
)

// cancelJobs removes jobs, and all the visits of cadences.
func (t *turn) cancelJobs(names []string) error {
	var jobs []model.JobID
	for _, name := range names {
		found := t.names().JobOrVisits(name)
		if found == nil {
			_, err := t.names().Job(name)
			return err
		}
		jobs = append(jobs, found...)
	}
	jobs = slices.Compact(t.inOrder(jobs))
	for _, j := range jobs {
		jb := &t.board.Jobs[j]
		tooMany := func(l model.Link) bool { return len(t.board.Jobs[l.Job].Leaders)+len(jb.Leaders) > limits.Links }
		if len(jb.Leaders)*len(jb.Followers) > limits.EventParts || slices.ContainsFunc(jb.Followers, tooMany) {
			return fmt.Errorf("the followers of job %q would take over too many links; amend it to a duration of 0 instead", t.records[j].name)
		}
	}
	for _, j := range slices.Backward(jobs) { // followers first, which spares rewriting their links
		jb := &t.board.Jobs[j]
		if t.board.Started(jb) {
			t.effect.NoteReport(t.records[j].name, t.board.Written(&jb.At))
		}
		t.removeJob(j, jb.Def.Spec.After)
	}
	return nil
}

// removeJob takes a job out of the schedule. Its followers take over the given links, without their gaps.
func (t *turn) removeJob(j model.JobID, links []schedule.Link) {
	jb, name := &t.board.Jobs[j], t.records[j].name
	stopped := t.at
	if jb.At.Report != model.ReportedStarted {
		stopped = min(stopped, jb.At.Finish)
	}
	t.review.LeaveTrace(j, &jb.At, stopped)
	t.memory.Forget(name)
	t.review.RelaxLinks(j)
	// Letting go of the followers at once spares a copy of their list for each.
	followers := jb.Followers
	t.saveJob(j)
	jb.Followers = nil
	for _, l := range followers {
		spec := *t.board.Jobs[l.Job].Def.Spec
		spec.After = relink(spec.After, name, links)
		t.redefine(l.Job, &spec)
	}
	t.review.Vacate(&jb.At)
	t.undefine(j)
	t.reversals = append(t.reversals, func() { t.jobIDs[name] = j })
	delete(t.jobIDs, name)
	jb.Fixed = false
	t.removed[name] = j
	t.review.BlameOn(j, "", t.review.Why)
}

// relink replaces the links to a job by those that it had, where no other link already keeps that order.
func relink(own []schedule.Link, gone string, taken []schedule.Link) (links []schedule.Link) {
	afterEnd := map[string]bool{} // by leader
	for _, l := range own {
		if l.Job != gone {
			links, afterEnd[l.Job] = append(links, l), afterEnd[l.Job] || !l.FromStart
		}
	}
	for _, l := range taken {
		if whole, follows := afterEnd[l.Job]; !follows || !whole && !l.FromStart {
			links, afterEnd[l.Job] = append(links, schedule.Link{Job: l.Job, FromStart: l.FromStart}), !l.FromStart
		}
	}
	return links
}
