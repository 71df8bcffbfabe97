package repair

import (
	"fmt"
	"slices"

	"reslot/repair/internal/fact"
	"reslot/repair/internal/history"
	"reslot/repair/internal/model"
	"reslot/schedule"
)

// withdraw undoes what an event did. The jobs that it moved go back in the repair, as for an outage that is lifted.
func (t *turn) withdraw(id string) error {
	w, err := t.memory.Withdrawal(id)
	if err != nil || w.Event == nil {
		return err
	}
	specs, added := w.Definitions()
	if err := t.checkWithdrawal(&w, specs, added); err != nil {
		return err
	}
	t.effect.Withdrew = id
	t.putJobs(specs)
	for _, name := range slices.Backward(added) {
		t.removeJob(t.jobIDs[name], nil)
	}
	for _, change := range slices.Backward(w.Resources) {
		r := t.compiler.ResourceIDs[change.ID]
		switch spec := change.Undone(t.board.Resources[r].Def.Spec); {
		case change.Added:
			t.removeResource(r)
		case change.Was != nil:
			t.updateResource(r, spec)
		default:
			t.setOutages(r, spec.Outages)
		}
	}
	for _, report := range w.Reports {
		t.unreport(report)
	}
	t.resume(w.Interrupted())
	return nil
}

// checkWithdrawal checks that the old definitions still suit the schedule, and that nothing needs what the event added.
func (t *turn) checkWithdrawal(w *history.Withdrawal, specs []schedule.Job, added []string) error {
	jobs, resources := w.Subjects()
	for _, name := range jobs {
		if _, err := t.findJob(name); err != nil {
			return fmt.Errorf("event: %q cannot be withdrawn: %w", w.ID, err)
		}
	}
	for _, name := range resources {
		if _, err := t.findResource(name); err != nil {
			return fmt.Errorf("event: %q cannot be withdrawn: %w", w.ID, err)
		}
	}
	err := w.CheckUnused(added, func(job string) *schedule.Job {
		if j, ok := t.jobIDs[job]; ok {
			return t.board.Jobs[j].Def.Spec
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, change := range w.Resources {
		if change.Was != nil {
			if err := t.checkStockKept(t.compiler.ResourceIDs[change.ID], change.Was); err != nil {
				return fmt.Errorf("event: %q cannot be withdrawn: %w", w.ID, err)
			}
		}
		if r := &t.board.Resources[t.compiler.ResourceIDs[change.ID]]; change.Added && r.Len() > 0 {
			return fmt.Errorf("event: job %q has since been on resource %q", t.records[r.At(0).Job].name, change.ID)
		}
	}
	if err := t.checkUpdates(specs); err != nil {
		return fmt.Errorf("event: %q cannot be withdrawn: %w", w.ID, err)
	}
	return nil
}

// unreport puts a job back as it was before a report, or before it was cancelled while it ran.
func (t *turn) unreport(before history.Place) {
	j := t.jobIDs[before.Job]
	jb := &t.board.Jobs[j]
	var was model.Placement
	if before.Was != nil {
		was = t.placementOf(jb, before.Was)
	}
	t.vacate(&jb.At)
	t.unschedule(j, t.why)
	if was.Report != model.Unreported || was.BegunBy(t.board.Now) && fact.CouldBeAt(&t.board.View, jb, &was) {
		t.book(j, was)
		return
	}
	t.voided, t.suspects = append(t.voided, j), append(t.suspects, suspect{j, t.why})
}

// resume puts back the jobs that a withdrawn event stopped, where no other has started in their place.
func (t *turn) resume(stopped []history.Home) {
	var jobs []model.JobID
	var homes, places []model.Placement
	for _, place := range stopped {
		j, exists := t.jobIDs[place.Job]
		if !exists {
			continue
		}
		jb := &t.board.Jobs[j]
		if home := t.placementOf(jb, place.Was); home.Placed() && home.BegunBy(place.Until) && !home.Same(&jb.At) {
			jobs, homes, places = append(jobs, j), append(homes, home), append(places, jb.At)
		}
	}
	for _, j := range jobs {
		t.board.Set(j, model.Placement{})
	}
	for i, j := range jobs {
		could := fact.CouldBeAt(&t.board.View, &t.board.Jobs[j], &homes[i])
		t.board.Set(j, places[i])
		if could {
			t.book(j, homes[i])
			t.blameOn(j, "back in its place", t.why)
		}
	}
}
