package history

import (
	"cmp"
	"fmt"
	"slices"

	"reslot/repair/internal/outage"
	"reslot/schedule"
)

// A Withdrawal is an event to take back.
type Withdrawal struct {
	*Event
	// later are the events since that still stand.
	later  []*Event
	memory *Memory
}

// Withdrawal finds an event. It has no Event if that was withdrawn before, and fails if a later event builds on it.
func (m *Memory) Withdrawal(id string) (Withdrawal, error) {
	w := Withdrawal{memory: m}
	withdrawn, loaded := map[string]bool{}, false
	recent := append(slices.Clone(m.log[max(0, len(m.log)-recentRevisions):]), &m.open)
	for _, r := range slices.Backward(recent) {
		for _, e := range slices.Backward(r.Events) {
			switch {
			case e.Withdrew == id:
				return Withdrawal{}, nil
			case e.ID == id:
				w.Event = e
				return w, w.check(loaded)
			case e.Withdrew != "":
				withdrawn[e.Withdrew] = true
			case e.Type != "" && !withdrawn[e.ID]:
				w.later = append(w.later, e)
			}
		}
		loaded = loaded || r.Load
	}
	return w, fmt.Errorf("event: no event %q changed a job or a resource in the revisions that are remembered, which are the last %d at most", id, recentRevisions)
}

func (w *Withdrawal) check(loaded bool) error {
	if w.Type == schedule.EventWithdrawn {
		return fmt.Errorf("event: %q is itself a withdrawal; send the event that it took back again, under a new id", w.ID)
	}
	redefines := func(c ResourceChange) bool { return c.Added || c.Was != nil }
	if loaded && (len(w.Jobs) > 0 || slices.ContainsFunc(w.Resources, redefines)) {
		return fmt.Errorf("event: the problem was loaded again after %q, and has replaced what that defined", w.ID)
	}
	// The value says whether the event added the job.
	defined, reported := make(map[string]bool, len(w.Jobs)), map[string]bool{}
	for _, d := range w.Jobs {
		defined[d.Job] = defined[d.Job] || d.Was == nil
	}
	for _, p := range w.Reports {
		reported[p.Job] = true
	}
	for _, later := range w.later {
		for _, d := range later.Jobs {
			if _, shared := defined[d.Job]; shared {
				return w.builtOn(later, "job", d.Job)
			}
		}
		for _, p := range later.Reports {
			if defined[p.Job] || reported[p.Job] {
				return w.builtOn(later, "job", p.Job)
			}
		}
		for i := range later.Resources {
			if c := &later.Resources[i]; slices.ContainsFunc(w.Resources, c.buildsOn) {
				return w.builtOn(later, "resource", c.ID)
			}
		}
	}
	return nil
}

func (c *ResourceChange) buildsOn(earlier ResourceChange) bool {
	if c.ID != earlier.ID {
		return false
	}
	keys := make(map[outage.Key]bool, len(earlier.New))
	for _, o := range earlier.New {
		keys[outage.KeyOf(o)] = true
	}
	return earlier.Added || earlier.Was != nil && (c.Was != nil || c.Delivered != nil) ||
		slices.ContainsFunc(c.Gone, func(o schedule.Outage) bool { return keys[outage.KeyOf(o)] })
}

// builtOn is the error for a later event that depends on what this one did to a job or a resource.
func (w *Withdrawal) builtOn(later *Event, kind, id string) error {
	return fmt.Errorf("event: a later %s (%s) builds on what %q did to %s %q", later.Type, cmp.Or(later.ID, "with no id"), w.ID, kind, id)
}

// Definitions returns what the event's jobs were before it, and the ids of those that it added.
func (w *Withdrawal) Definitions() (specs []schedule.Job, added []string) {
	seen := make(map[string]bool, len(w.Jobs))
	for _, d := range w.Jobs {
		switch {
		case seen[d.Job]:
		case d.Was == nil:
			added = append(added, d.Job)
		default:
			specs = append(specs, *d.Was)
		}
		seen[d.Job] = true
	}
	return specs, added
}

// Subjects returns the jobs and the resources that have to exist for the event to be undone. A job may have expired.
func (w *Withdrawal) Subjects() (jobs, resources []string) {
	if w.Type != schedule.JobCancelled {
		for _, d := range w.Jobs {
			jobs = append(jobs, d.Job)
		}
		for _, p := range w.Reports {
			jobs = append(jobs, p.Job)
		}
	}
	for _, c := range w.Resources {
		resources = append(resources, c.ID)
	}
	return jobs, resources
}

// CheckUnused fails if a job that a later event defined follows a job that this one added, or names a
// resource that it added. definition returns a job as it is now, or nil.
func (w *Withdrawal) CheckUnused(added []string, definition func(job string) *schedule.Job) error {
	isAdded := make(map[string]bool, len(added))
	for _, id := range added {
		isAdded[id] = true
	}
	for _, later := range w.later {
		for _, d := range later.Jobs {
			spec := definition(d.Job)
			if spec == nil {
				continue
			}
			if i := slices.IndexFunc(spec.After, func(l schedule.Link) bool { return isAdded[l.Job] }); i >= 0 {
				return w.builtOn(later, "job", spec.After[i].Job)
			}
			if i := slices.IndexFunc(w.Resources, func(c ResourceChange) bool { return c.Added && names(spec, c.ID) }); i >= 0 {
				return w.builtOn(later, "resource", w.Resources[i].ID)
			}
		}
	}
	return nil
}

func names(job *schedule.Job, resource string) bool {
	needs := func(m schedule.Mode) bool {
		return slices.ContainsFunc(m.Needs, func(n schedule.Need) bool { return slices.Contains(n.Any, resource) })
	}
	_, takes := job.Takes[resource]
	_, gives := job.Gives[resource]
	return takes || gives || needs(job.Mode) || slices.ContainsFunc(job.Modes, needs) || job.Pin != nil && slices.Contains(job.Pin.Resources, resource)
}

// Interrupted returns the places that the event took from jobs on which nothing has been reported since.
// Those that had begun by then were interrupted.
func (w *Withdrawal) Interrupted() []Home {
	reported := map[string]bool{}
	for _, e := range append(slices.Clip(w.later), w.Event) {
		for _, p := range e.Reports {
			reported[p.Job] = true
		}
	}
	// An event's burst may have stopped jobs for other causes too.
	for _, r := range w.memory.log {
		if !slices.Contains(r.Events, w.Event) {
			continue
		}
		for _, e := range r.Events {
			for _, p := range e.Reports {
				reported[p.Job] = true
			}
		}
	}
	homes := w.memory.Homes(&Event{Withdrew: w.ID})
	return slices.DeleteFunc(homes, func(h Home) bool { return h.Was == nil || reported[h.Job] })
}
