package repair

import (
	"cmp"
	"fmt"
	"slices"

	"reslot/internal/limits"
	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/outage"
	"reslot/schedule"
)

func (t *turn) failResource(event *schedule.Event) error {
	id, err := t.names().Resource(event.Resource)
	if err != nil {
		return err
	}
	r := &t.board.Resources[id]
	begin, end := event.Start.Or(t.at), event.End.Or(model.Forever)
	if end <= begin {
		return fmt.Errorf("end: %s is not after the outage's start, %s", t.board.Instant(end), t.board.Instant(begin))
	}
	if len(r.Def.Spec.Outages) >= limits.Outages {
		return fmt.Errorf("resource %q already has %d outages, which is the limit", event.Resource, limits.Outages)
	}
	added := schedule.Outage{ID: cmp.Or(event.Outage, event.ID), Start: t.board.Instant(begin), End: event.End, Amount: event.Amount, Expected: basic.ValueOr(event.Expected, 0)}
	t.setOutages(id, append(slices.Clip(r.Def.Spec.Outages), added))
	return nil
}

func (t *turn) restoreResource(event *schedule.Event) error {
	id, err := t.names().Resource(event.Resource)
	if err != nil {
		return err
	}
	t.growOutages(id, t.at)
	t.setOutages(id, outage.Restore(t.board.Resources[id].Def.Spec.Outages, event.Outage, t.board.Instant(t.at)))
	return nil
}

// setOutages replaces a resource's outages, at a cost that depends on how they differ.
func (t *turn) setOutages(id model.ResourceID, outages []schedule.Outage) {
	def := t.board.Resources[id].Def
	gone, added := outage.Without(def.Spec.Outages, outages), outage.Without(outages, def.Spec.Outages)
	from, to := model.Forever, -model.Forever
	for _, o := range slices.Concat(gone, added) {
		from, to = min(from, o.Start.Unix()), max(to, outage.End(o))
	}
	if from >= to {
		return
	}
	t.redefineResource(id, def.WithOutages(outages), from, to)
	for _, span := range outage.Uncovered(added, gone) {
		t.review.NoteOutage(id, span.Begin, span.End)
	}
	for _, span := range outage.Uncovered(gone, added) {
		t.review.NoteReopened(id, span.Begin, span.End)
		t.repair.Vacancies = append(t.repair.Vacancies, board.Vacancy{Resource: id, Begin: span.Begin, End: span.End, Why: t.review.Why})
	}
}

func (t *turn) putResource(spec *schedule.Resource) error {
	id, exists := t.compiler.ResourceIDs[spec.ID]
	if !exists {
		if len(t.board.Resources) >= limits.Resources {
			return fmt.Errorf("the schedule already has %d resources, which is the limit", limits.Resources)
		}
		id = t.addResource(spec)
		t.effect.NoteResource(nil, spec)
		t.changedResources = append(t.changedResources, id)
		t.reversals = append(t.reversals, func() {
			t.compiler.ForgetResource(spec.ID)
			t.board.Resources = t.board.Resources[:id]
		})
		t.bindToMount(spec)
		return nil
	}
	if spec.Outages == nil {
		spec.Outages = t.board.Resources[id].Def.Spec.Outages
	}
	if err := t.names().CheckStockKept(id, spec); err != nil {
		return err
	}
	if old := t.board.Resources[id].Def.Spec.Stock; old != nil && spec.Stock != nil && spec.Stock.Deliveries == nil {
		spec.Stock = &schedule.Stock{Level: spec.Stock.Level, Max: spec.Stock.Max, Deliveries: old.Deliveries}
	}
	t.updateResource(id, spec)
	return nil
}

// removeResource takes back the addition of a resource that no job names or holds. Its slot stays, unused.
func (t *turn) removeResource(id model.ResourceID) {
	name := t.board.Resources[id].Def.Spec.ID
	t.redefineResource(id, t.compiler.Resource(&schedule.Resource{ID: name}), -model.Forever, model.Forever)
	t.review.SetTraces(id, nil)
	t.compiler.ForgetResource(name)
	t.reversals = append(t.reversals, func() { t.compiler.ResourceIDs[name] = id })
}

func (t *turn) updateResource(id model.ResourceID, spec *schedule.Resource) {
	r := &t.board.Resources[id]
	old := r.Def
	if sameDefinition(spec, old.Spec) {
		return
	}
	t.redefineResource(id, t.compiler.Resource(spec), -model.Forever, model.Forever)
	if r.Def.Observer != old.Observer {
		t.bindToMount(spec)
		t.reviewObservations(id)
	}
	for _, o := range outage.Without(spec.Outages, old.Spec.Outages) {
		t.review.NoteOutage(id, o.Start.Unix(), o.End.Or(model.Forever))
	}
	for _, o := range outage.Without(old.Spec.Outages, spec.Outages) {
		t.review.NoteReopened(id, max(t.board.Now, o.Start.Unix()), o.End.Or(model.Forever))
	}
	t.review.SuspectAround(id, t.board.Now, model.Forever)
	t.repair.Vacancies = append(t.repair.Vacancies, board.Vacancy{Resource: id, Begin: t.board.Now, End: model.Forever, Why: t.review.Why})
}

// redefineResource gives a resource a definition that differs from its last only over [from, to).
func (t *turn) redefineResource(id model.ResourceID, def *model.Resource, from, to int64) {
	old := t.board.Resources[id].Def
	t.effect.NoteResource(old.Spec, def.Spec)
	t.reversals = append(t.reversals, func() { t.board.Define(id, old, from, to) })
	t.changedResources = basic.AppendNew(t.changedResources, id)
	t.board.Define(id, def, from, to)
	if def.Spec.Stock != old.Spec.Stock {
		t.review.NoteRestocked(id)
	}
}
