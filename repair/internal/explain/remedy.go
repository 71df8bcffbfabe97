package explain

import (
	"fmt"
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/schedule"
)

// remedy returns the cheapest change for a job that something other than competition keeps out.
func (e *Explainer) remedy(j model.JobID, d *diagnosis) *schedule.Remedy {
	jb := &e.board.Jobs[j]
	switch {
	case d.obstacle == schedule.ResourceOutage:
		return e.remedyOutage(jb, d)
	case d.obstacle == schedule.OverQuota:
		return e.remedyQuota(jb)
	case d.obstacle == schedule.OutOfStock:
		return e.remedyStock(jb, &d.feasibility.At)
	case d.other >= 0 && e.board.Jobs[d.other].At.Suspended():
		return &schedule.Remedy{Summary: fmt.Sprintf("Restore the resources of %s, or give their outage an end.", e.name(d.other))}
	case d.obstacle == schedule.ResourceClosed && jb.Def.Spec.Split == nil && !jb.Def.Pauses && e.placer.PlaceablePausing(j):
		return remedyPause(jb)
	case d.other >= 0 && !e.board.Jobs[d.other].At.Placed():
		return &schedule.Remedy{Summary: fmt.Sprintf("Get %s placed first; its own explanation says how.", e.name(d.other))}
	case d.obstacle == schedule.BlockedByLink:
		return &schedule.Remedy{Summary: fmt.Sprintf("Widen the gaps of its link to %s, or its windows.", e.name(d.other))}
	case d.obstacle == schedule.BlockedByGroup:
		return &schedule.Remedy{Summary: "Raise the priority of the group's members, or take it out of the group."}
	case d.obstacle == schedule.NotWorthItsCost:
		return &schedule.Remedy{Summary: "Raise its priority, or pin it."}
	case jb.Def.Pinned && e.placer.PlaceableUnpinned(j):
		return &schedule.Remedy{Summary: "Unpin it.", Events: []schedule.Event{{Type: schedule.JobUnpinned, Job: jb.Def.Spec.ID}}}
	case d.obstacle == schedule.WindowTooShort && d.longest > 0:
		return e.remedyShortWindow(jb, d.mode, d.longest)
	case d.obstacle == schedule.NeverVisible && e.staleTarget(jb) != "":
		return &schedule.Remedy{Summary: "Give its target an ephemeris or a TLE for these dates."}
	case d.obstacle == schedule.NeverVisible:
		return &schedule.Remedy{Summary: "Relax its sky limits, or observe it from another site or in another season."}
	case d.obstacle == schedule.ResourceClosed:
		return &schedule.Remedy{Summary: "Give its resources longer hours or more capacity, or give it another mode."}
	}
	return &schedule.Remedy{Summary: "Give it a window that lies ahead."}
}

// remedyOutage ends every outage over the first place that a job could otherwise have.
func (e *Explainer) remedyOutage(jb *board.Job, d *diagnosis) *schedule.Remedy {
	remedy, place := &schedule.Remedy{}, d.feasibility.At
	finish := place.Begin + jb.Def.Modes[place.Mode].Hold()
	var names []string
	for _, u := range place.Uses() {
		spec := e.board.Resources[u.Resource].Def.Spec
		without, named := *spec, true
		var restores []schedule.Event
		without.Outages = slices.DeleteFunc(slices.Clone(spec.Outages), func(o schedule.Outage) bool {
			if o.Start.Unix() >= finish || o.End.Or(model.Forever) <= place.Begin {
				return false
			}
			names, named = append(names, fmt.Sprintf("%s from %s", spec.ID, o.Start)), named && o.ID != ""
			restores = append(restores, schedule.Event{Type: schedule.ResourceRestored, Resource: spec.ID, Outage: o.ID})
			return true
		})
		if !named { // an outage with no id can be removed only by replacing the list
			restores = []schedule.Event{{Type: schedule.ResourceUpdated, NewResource: &without}}
		}
		remedy.Events = append(remedy.Events, restores...)
	}
	if len(names) == 0 {
		return &schedule.Remedy{Summary: "End the outage sooner."}
	}
	remedy.Summary = fmt.Sprintf("End the outage of %s.", someOf(names))
	return remedy
}

// PriceRemedy adds what a remedy's events cost in a what-if. If they did not let the job in, it
// withdraws them. ids finds the jobs that an update names.
func (e *Explainer) PriceRemedy(j model.JobID, remedy *schedule.Remedy, whatIf func(...schedule.Event) *schedule.Update, ids map[string]model.JobID) {
	update := whatIf(remedy.Events...)
	e.refresh()
	places := func(c schedule.Change) bool { return c.Job == e.name(j) && c.To != nil }
	winsAt := func(priority int64) bool {
		raised := schedule.Job{ID: e.name(j), Priority: new(int(priority))}
		changes := whatIf(schedule.Event{Type: schedule.JobAmended, NewJobs: []schedule.Job{raised}}).Changes
		e.refresh()
		return slices.ContainsFunc(changes, places)
	}
	var dropped []string
	placed, worth := slices.ContainsFunc(update.Changes, places), int64(0)
	for _, c := range update.Changes {
		if c.From != nil && c.To == nil {
			priority := e.board.Jobs[ids[c.Job]].Def.Priority
			dropped, worth = append(dropped, fmt.Sprintf("%s (priority %d)", c.Job, priority)), worth+priority
		}
	}
	switch pins := remedy.Events[0].Type == schedule.JobPinned; {
	case !placed && pins:
		remedy.Summary, remedy.Events = "Widen its windows, or give it another resource: the jobs in its way are tied to pinned work.", nil
	case !placed:
		remedy.Summary, remedy.Events = remedy.Summary+" That alone would not be enough.", nil
	case len(dropped) > 0:
		remedy.Summary += fmt.Sprintf(" That would drop %s.", someOf(dropped))
		if pins && worth >= e.board.Jobs[j].Def.Priority && winsAt(worth+1) {
			remedy.Summary += fmt.Sprintf(" A priority of %d would win it a place too.", worth+1)
		}
	case update.Score.Moved > 0:
		remedy.Summary += fmt.Sprintf(" That would drop nothing, and move %d.", update.Score.Moved)
	}
}

func (e *Explainer) remedyShortWindow(jb *board.Job, mode int, longest int64) *schedule.Remedy {
	spec := *jb.Def.Spec
	spec.Modes = slices.Clone(spec.Modes)
	given := &spec.Mode
	if len(spec.Modes) > 0 {
		given = &spec.Modes[mode]
	}
	given.MinDuration = new(schedule.Duration(longest))
	return &schedule.Remedy{
		Summary: fmt.Sprintf("Let it be cut to %s with min_duration, or widen a window.", e.length(longest)),
		Events:  []schedule.Event{{Type: schedule.JobUpdated, NewJobs: []schedule.Job{spec}}},
	}
}

// remedyImmovable frees a place that pinned or started jobs hold.
func (e *Explainer) remedyImmovable(j model.JobID, blockers []model.JobID) *schedule.Remedy {
	remedy := &schedule.Remedy{}
	var names []string
	for _, other := range blockers {
		jb := &e.board.Jobs[other]
		mayYield := jb.Def.Pinned && e.board.Jobs[j].Def.Spec.Preempts && e.board.Jobs[j].Def.Priority > jb.Def.Priority && jb.At.Report != model.ReportedFinished
		if e.board.Started(jb) && !mayYield {
			return &schedule.Remedy{Summary: fmt.Sprintf("%s has started; only a job that preempts, at a higher priority, can take its place.", jb.Def.Spec.ID)}
		}
		if jb.Def.Pinned {
			names = append(names, jb.Def.Spec.ID)
			remedy.Events = append(remedy.Events, schedule.Event{Type: schedule.JobUnpinned, Job: jb.Def.Spec.ID})
		}
	}
	if len(names) == 0 {
		return &schedule.Remedy{Summary: "Widen its windows, or give it another resource."}
	}
	remedy.Summary = fmt.Sprintf("Unpin %s.", someOf(names))
	return remedy
}
