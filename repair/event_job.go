package repair

import (
	"fmt"
	"reflect"
	"slices"

	"reslot/internal/limits"
	"reslot/repair/internal/model"
	"reslot/schedule"
)

func (t *turn) addJobs(specs []schedule.Job) error {
	if int(t.board.Count)+len(specs) > limits.Jobs {
		return fmt.Errorf("the schedule would have more than %d jobs, which is the limit", limits.Jobs)
	}
	for i := range specs {
		if _, exists := t.jobIDs[specs[i].ID]; exists {
			return fmt.Errorf("job %q exists; send job.updated to change it", specs[i].ID)
		}
	}
	if err := t.names().CheckJobs(specs); err != nil {
		return err
	}
	t.putJobs(specs)
	return nil
}

// putJobs adds the jobs that are new and replaces the others. They have been checked.
func (t *turn) putJobs(specs []schedule.Job) {
	for i := range specs {
		if !t.hasJob(specs[i].ID) {
			t.announced[t.claimSlot(specs[i].ID)] = true
		}
	}
	for i := range specs {
		j := t.jobIDs[specs[i].ID]
		t.review.BlameOn(j, "", t.review.Why)
		if t.board.Jobs[j].Def == nil {
			t.redefine(j, &specs[i])
		} else {
			t.reconsider(j, &specs[i])
		}
	}
}

// claimSlot returns the slot for a new job. One cancelled in this turn gets its own back, because
// subscribers still know it by its last place.
func (t *turn) claimSlot(name string) model.JobID {
	t.reversals = append(t.reversals, func() { delete(t.jobIDs, name) })
	if j, ok := t.removed[name]; ok {
		t.saveJob(j)
		t.name(j, name)
		return j
	}
	j := t.newSlot(name)
	t.reversals = append(t.reversals, func() { t.records[j] = record{} })
	return j
}

func (t *turn) checkUpdates(specs []schedule.Job) error {
	for i := range specs {
		j, exists := t.jobIDs[specs[i].ID]
		if exists && t.board.Started(&t.board.Jobs[j]) && int(t.board.Jobs[j].At.LastMode()) >= specs[i].ModeCount() {
			return fmt.Errorf("job %q has started in mode %d, which the update does not have", specs[i].ID, t.board.Jobs[j].At.LastMode())
		}
	}
	return t.names().CheckJobs(specs)
}

func (t *turn) amendJob(event *schedule.Event) error {
	j, err := t.names().Job(event.NewJobs[0].ID)
	if err != nil {
		return err
	}
	spec, err := event.Amend(*t.board.Jobs[j].Def.Spec)
	if err != nil {
		return err
	}
	return t.updateJobs([]schedule.Job{spec})
}

func (t *turn) updateJobs(specs []schedule.Job) error {
	for i := range specs {
		if _, err := t.names().Job(specs[i].ID); err != nil {
			return err
		}
	}
	if err := t.checkUpdates(specs); err != nil {
		return err
	}
	t.putJobs(specs)
	return nil
}

// reconsider redefines a job whose place may still hold, and yet no longer be the best for it or for others.
func (t *turn) reconsider(j model.JobID, spec *schedule.Job) {
	if jb := &t.board.Jobs[j]; !sameDefinition(spec, jb.Def.Spec) {
		t.review.Vacate(&jb.At) // waiting jobs may now ask it to make room
		t.review.RelaxLinks(j)
		t.repair.Relaxed = append(t.repair.Relaxed, j)
	}
	t.redefine(j, spec)
}

// redefine gives a slot a definition, and leaves it to the review whether its place still holds.
func (t *turn) redefine(j model.JobID, spec *schedule.Job) {
	jb := &t.board.Jobs[j]
	was, hadStarted := jb.At, t.board.Started(jb)
	newGaps := jb.Def != nil && (jb.Def.Spec.Family != spec.Family || !reflect.DeepEqual(jb.Def.Spec.Target, spec.Target))
	t.undefine(j)
	for _, after := range spec.After {
		t.saveJob(t.jobIDs[after.Job])
	}
	t.saveGroup(spec.Group)
	t.attach(j, t.compiler.Job(spec))
	t.redefined = append(t.redefined, j)

	if baseline := jb.Baseline.Redefined(jb.Def); baseline.Placed() {
		jb.Baseline = baseline
	} else {
		jb.BaselineLost = jb.Baseline.Placed()
	}
	// A longer setup must not make a job count as started, and so keep a place that is no longer valid.
	if p := was.Redefined(jb.Def); hadStarted || p.Begin >= t.board.Now {
		if hadStarted {
			t.review.KeepBegun(j, &p, was.Begin)
			if p.Same(&jb.Baseline) {
				jb.Baseline.Begin, jb.Baseline.Finish = p.Begin, p.Finish
			}
		}
		t.board.Set(j, p)
	}
	if newGaps || jb.At.Begin != was.Begin || jb.At.Finish != was.Finish || !slices.Equal(jb.At.Uses(), was.Uses()) {
		t.review.Vacate(&was)
	}
	t.review.Disturb(j)
}

// undefine lifts a job and takes away its definition, if it has one.
func (t *turn) undefine(j model.JobID) {
	jb := &t.board.Jobs[j]
	t.saveJob(j)
	t.board.Lift(j)
	if jb.Def == nil {
		t.effect.NoteJob(t.records[j].name, nil)
		return
	}
	t.effect.NoteJob(t.records[j].name, jb.Def.Spec)
	for _, l := range jb.Leaders {
		t.saveJob(l.Job)
	}
	t.saveGroup(jb.Def.Spec.Group)
	left := jb.Group
	t.detach(j)
	if left != nil && len(left.Members) > 0 {
		// Without this job the rest may have to go, or be able to come.
		t.board.Recheck(left.Members[0])
		t.review.Suspect(left.Members[0], t.review.Why)
	}
}

func (t *turn) pinJob(j model.JobID, event *schedule.Event) error {
	jb := &t.board.Jobs[j]
	pin := &schedule.Pin{Start: event.Start, Resources: event.Resources}
	if pin.Start.IsZero() && len(pin.Resources) == 0 {
		if !jb.At.Placed() {
			return fmt.Errorf("job %q has no place to be pinned to; give a start or resources", event.Job)
		}
		pin = &schedule.Pin{Start: t.board.Instant(jb.At.Start), Resources: t.board.ResourceNames(jb.At.Assignment)}
	}
	spec := *jb.Def.Spec
	spec.Pin = pin
	if err := t.names().CheckResources(&spec); err != nil {
		return err
	}
	t.setPin(j, pin)
	t.announced[j] = t.announced[j] || !jb.At.Placed()
	return nil
}

func (t *turn) setPin(j model.JobID, pin *schedule.Pin) {
	spec := *t.board.Jobs[j].Def.Spec
	if spec.Pin == nil && pin == nil {
		return
	}
	spec.Pin = pin
	t.review.BlameOn(j, "", t.review.Why)
	t.reconsider(j, &spec)
}
