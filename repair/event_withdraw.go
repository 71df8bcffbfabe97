package repair

import (
	"fmt"
	"slices"

	"reslot/repair/internal/history"
	"reslot/repair/internal/local"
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
		case change.Delivered != nil:
			t.redefineResource(r, t.board.Resources[r].Def.WithStock(spec.Stock), 0, 0)
		default:
			t.setOutages(r, spec.Outages)
		}
	}
	for _, report := range w.Reports {
		j := t.jobIDs[report.Job]
		t.review.Unreport(j, t.recall(j, report.Was))
	}
	var stopped []local.Home
	for _, h := range w.Interrupted() {
		if j, exists := t.jobIDs[h.Job]; exists {
			if was := t.recall(j, h.Was); was.BegunBy(h.Until) && !was.Same(&t.board.Jobs[j].At) {
				stopped = append(stopped, local.Home{Job: j, At: was})
			}
		}
	}
	t.review.Reinstate(stopped)
	return nil
}

// checkWithdrawal checks that the old definitions still suit the schedule, and that nothing needs what the event added.
func (t *turn) checkWithdrawal(w *history.Withdrawal, specs []schedule.Job, added []string) error {
	jobs, resources := w.Subjects()
	for _, name := range jobs {
		if _, err := t.names().Job(name); err != nil {
			return fmt.Errorf("event: %q cannot be withdrawn: %w", w.ID, err)
		}
	}
	for _, name := range resources {
		if _, err := t.names().Resource(name); err != nil {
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
		if spec := t.board.Resources[t.compiler.ResourceIDs[change.ID]].Def.Spec; change.Expired(spec) {
			return fmt.Errorf("event: what %q did to the stock %q has since expired or been replaced; send stock.counted instead", w.ID, change.ID)
		}
		if change.Was != nil {
			if err := t.names().CheckStockKept(t.compiler.ResourceIDs[change.ID], change.Was); err != nil {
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
