package repair

import (
	"cmp"
	"fmt"
	"slices"

	"reslot/internal/limits"
	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/schedule"
)

// A outageHit is a new outage over a job, which stops the job even if it has started.
type outageHit struct {
	job        model.JobID
	resource   model.ResourceID
	begin, end int64
	why        string
}

func (t *turn) failResource(event *schedule.Event) error {
	id, err := t.findResource(event.Resource)
	if err != nil {
		return err
	}
	r := &t.board.Resources[id]
	begin, end := event.Start.Or(t.board.Now), event.End.Or(model.Forever)
	if end <= begin {
		return fmt.Errorf("end: %s is not after the outage's start, %s", t.board.Instant(end), t.board.Instant(begin))
	}
	if len(r.Def.Spec.Outages) >= limits.Outages {
		return fmt.Errorf("resource %q already has %d outages, which is the limit", event.Resource, limits.Outages)
	}
	outage := schedule.Outage{ID: cmp.Or(event.Outage, event.ID), Start: t.board.Instant(begin), End: event.End, Amount: event.Amount}
	t.redefineResource(id, r.Def.WithOutages(append(slices.Clip(r.Def.Spec.Outages), outage)), begin, end)
	t.noteOutage(id, begin, end)
	return nil
}

func (t *turn) noteOutage(id model.ResourceID, begin, end int64) {
	for _, h := range t.board.Resources[id].Overlapping(nil, begin, end) {
		t.hits = append(t.hits, outageHit{h.Job, id, max(begin, h.Begin), min(end, h.End), t.why})
		t.suspects = append(t.suspects, suspect{h.Job, t.why})
	}
}

func (t *turn) restoreResource(event *schedule.Event) error {
	id, err := t.findResource(event.Resource)
	if err != nil {
		return err
	}
	r := &t.board.Resources[id]
	from, to := model.Forever, -model.Forever
	outages := make([]schedule.Outage, 0, len(r.Def.Spec.Outages))
	for _, o := range r.Def.Spec.Outages {
		begin, end := o.Start.Unix(), o.End.Or(model.Forever)
		if named := event.Outage != ""; end > t.board.Now && (named && o.ID == event.Outage || !named && begin <= t.board.Now) {
			from, to = min(from, max(begin, t.board.Now)), max(to, end)
			if begin >= t.board.Now {
				continue
			}
			o.End = t.board.Instant(t.board.Now)
		}
		outages = append(outages, o)
	}
	if from < to {
		t.redefineResource(id, r.Def.WithOutages(outages), from, to)
		t.repair.Vacancies = append(t.repair.Vacancies, board.Vacancy{Resource: id, Begin: from, End: to, Why: t.why})
	}
	return nil
}

func (t *turn) putResource(spec *schedule.Resource) error {
	if err := unsupported(nil, []schedule.Resource{*spec}, nil); err != nil {
		return err
	}
	id, exists := t.compiler.ResourceIDs[spec.ID]
	if !exists {
		if len(t.board.Resources) >= limits.Resources {
			return fmt.Errorf("the schedule already has %d resources, which is the limit", limits.Resources)
		}
		id = t.addResource(spec)
		t.changedResources = append(t.changedResources, id)
		t.reversals = append(t.reversals, func() {
			t.compiler.ForgetResource(spec.ID)
			t.board.Resources = t.board.Resources[:id]
		})
		return nil
	}
	r := &t.board.Resources[id]
	old := r.Def
	if spec.Outages == nil {
		spec.Outages = old.Spec.Outages
	}
	if sameDefinition(spec, old.Spec) {
		return nil
	}
	t.redefineResource(id, t.compiler.Resource(spec), -model.Forever, model.Forever)
	if r.Def.Observer != old.Observer {
		for _, h := range r.Overlapping(nil, -model.Forever, model.Forever) {
			t.board.Set(h.Job, t.board.Jobs[h.Job].At) // its penalty for airmass has changed
		}
	}
	for _, o := range newOutages(old.Spec, spec) {
		t.noteOutage(id, o.Start.Unix(), o.End.Or(model.Forever))
	}
	t.suspectAround(id, t.board.Now, model.Forever)
	t.repair.Vacancies = append(t.repair.Vacancies, board.Vacancy{Resource: id, Begin: t.board.Now, End: model.Forever, Why: t.why})
	return nil
}

// newOutages returns the outages that a resource did not have before.
func newOutages(before, after *schedule.Resource) []schedule.Outage {
	type key struct {
		id         string
		begin, end int64
		amount     int
	}
	keyOf := func(o schedule.Outage) key {
		return key{o.ID, o.Start.Unix(), o.End.Or(model.Forever), basic.ValueOr(o.Amount, -1)}
	}
	known := make(map[key]bool, len(before.Outages))
	for _, o := range before.Outages {
		known[keyOf(o)] = true
	}
	return slices.DeleteFunc(slices.Clone(after.Outages), func(o schedule.Outage) bool { return known[keyOf(o)] })
}

// redefineResource gives a resource a definition that differs from its last only over [from, to).
func (t *turn) redefineResource(id model.ResourceID, def *model.Resource, from, to int64) {
	put := func(def *model.Resource) {
		t.board.Resources[id].Def = def
		t.board.Resources[id].Reopen(from, to)
	}
	old := t.board.Resources[id].Def
	t.reversals = append(t.reversals, func() { put(old) })
	t.changedResources = basic.AppendNew(t.changedResources, id)
	put(def)
}
