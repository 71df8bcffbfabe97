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
	if err := t.checkJobs(specs); err != nil {
		return err
	}
	added := make([]model.JobID, len(specs))
	for i := range specs {
		added[i] = t.claimSlot(specs[i].ID)
	}
	for i, j := range added {
		t.redefine(j, &specs[i])
		t.blame[j], t.announced[j] = t.why, true
	}
	return nil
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

func (t *turn) updateJobs(specs []schedule.Job) error {
	for i := range specs {
		j, err := t.findJob(specs[i].ID)
		if err != nil {
			return err
		}
		if jb := &t.board.Jobs[j]; t.board.Started(jb) && int(jb.At.Mode) >= specs[i].ModeCount() {
			return fmt.Errorf("job %q has started in mode %d, which the update does not have", specs[i].ID, jb.At.Mode)
		}
	}
	if err := t.checkJobs(specs); err != nil {
		return err
	}
	for i := range specs {
		j := t.jobIDs[specs[i].ID]
		t.blame[j] = t.why
		t.reconsider(j, &specs[i])
	}
	return nil
}

// reconsider redefines a job whose place may still hold, and yet no longer be the best for it or for others.
func (t *turn) reconsider(j model.JobID, spec *schedule.Job) {
	if jb := &t.board.Jobs[j]; !sameDefinition(spec, jb.Def.Spec) {
		t.vacate(&jb.At) // waiting jobs may now ask it to make room
		t.relaxLinks(j)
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
		t.board.Set(j, p)
	}
	if newGaps || jb.At.Begin != was.Begin || jb.At.Finish != was.Finish || !slices.Equal(jb.At.Uses(), was.Uses()) {
		t.vacate(&was)
	}
	t.disturb(j)
}

// undefine lifts a job and takes away its definition, if it has one.
func (t *turn) undefine(j model.JobID) {
	jb := &t.board.Jobs[j]
	t.saveJob(j)
	t.board.Lift(j)
	if jb.Def == nil {
		return
	}
	for _, l := range jb.Leaders {
		t.saveJob(l.Job)
	}
	t.saveGroup(jb.Def.Spec.Group)
	left := jb.Group
	t.detach(j)
	if left != nil && len(left.Members) > 0 {
		// Without this job the rest may have to go, or be able to come.
		t.board.Recheck(left.Members[0])
		t.suspects = append(t.suspects, suspect{left.Members[0], t.why})
	}
}

func (t *turn) removeJob(j model.JobID) {
	jb, name := &t.board.Jobs[j], t.records[j].name
	t.relaxLinks(j)
	// Letting go of the followers at once spares a copy of their list for each.
	followers := jb.Followers
	t.saveJob(j)
	jb.Followers = nil
	for _, l := range followers {
		follower := l.Job
		spec := *t.board.Jobs[follower].Def.Spec
		spec.After = slices.DeleteFunc(slices.Clone(spec.After), func(l schedule.Link) bool { return l.Job == name })
		if len(spec.After) == 0 {
			spec.After = nil
		}
		t.redefine(follower, &spec)
	}
	t.vacate(&jb.At)
	t.undefine(j)
	t.reversals = append(t.reversals, func() { t.jobIDs[name] = j })
	delete(t.jobIDs, name)
	jb.Fixed = false
	t.removed[name], t.blame[j] = j, t.why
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
	if err := t.checkResources(&spec); err != nil {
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
	t.blame[j] = t.why
	t.reconsider(j, &spec)
}
