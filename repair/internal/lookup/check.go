package lookup

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"reslot/repair/internal/model"
	"reslot/schedule"
)

// CheckJobs checks what an event's jobs say about the rest of the schedule, and completes bare observations.
func (x Index) CheckJobs(specs []schedule.Job) error {
	incoming := make(map[string]*schedule.Job, len(specs))
	for i := range specs {
		if incoming[specs[i].ID] != nil {
			return fmt.Errorf("job %q is given twice", specs[i].ID)
		}
		incoming[specs[i].ID] = &specs[i]
	}
	for i := range specs {
		spec := &specs[i]
		if spec.Target != nil || spec.Sky != nil {
			spec.DefaultToSites(x.sitedResources())
		}
		if err := x.CheckResources(spec); err != nil {
			return err
		}
		for k, after := range spec.After {
			if incoming[after.Job] != nil {
				continue
			}
			if _, err := x.Job(after.Job); err != nil {
				return fmt.Errorf("job %q: after[%d]: %w", spec.ID, k, err)
			}
		}
	}
	return x.checkCycles(specs, incoming)
}

// CheckResources checks that the resources and stocks that a job names exist.
func (x Index) CheckResources(spec *schedule.Job) error {
	check := func(field string, names []string) error {
		for _, name := range names {
			if _, err := x.Resource(name); err != nil {
				return fmt.Errorf("job %q: %s: %w", spec.ID, field, err)
			}
		}
		return nil
	}
	for _, m := range append([]schedule.Mode{spec.Mode}, spec.Modes...) {
		for _, n := range m.Needs {
			if err := check("needs", n.Any); err != nil {
				return err
			}
		}
	}
	if err := cmp.Or(x.checkStocks(spec.ID, "takes", spec.Takes), x.checkStocks(spec.ID, "gives", spec.Gives)); err != nil {
		return err
	}
	if spec.Pin != nil {
		return check("pin", spec.Pin.Resources)
	}
	return nil
}

// checkCycles walks up the links from the incoming jobs. Only a job that already has followers can
// close a cycle through the others, so new jobs cost no walk through the schedule.
func (x Index) checkCycles(specs []schedule.Job, incoming map[string]*schedule.Job) error {
	followed := slices.ContainsFunc(specs, func(spec schedule.Job) bool {
		j, exists := x.Jobs[spec.ID]
		return exists && len(x.Board.Jobs[j].Followers) > 0
	})
	const onPath, clean = 1, 2
	state := map[string]int{}
	var path []string
	var visit func(name string) error
	visit = func(name string) error {
		spec := incoming[name]
		switch {
		case state[name] == onPath:
			return cycleError(append(path[slices.Index(path, name):], name))
		case state[name] == clean, spec == nil && !followed:
			return nil
		case spec == nil:
			spec = x.Board.Jobs[x.Jobs[name]].Def.Spec
		}
		state[name], path = onPath, append(path, name)
		for _, after := range spec.After {
			if err := visit(after.Job); err != nil {
				return err
			}
		}
		state[name], path = clean, path[:len(path)-1]
		return nil
	}
	for i := range specs {
		if err := visit(specs[i].ID); err != nil {
			return err
		}
	}
	return nil
}

func cycleError(names []string) error {
	const shown = 8
	if len(names) > shown {
		names = append(slices.Clip(names[:shown-2]), "…", names[len(names)-1])
	}
	return fmt.Errorf("after: the links would form a cycle: %s", strings.Join(names, " after "))
}

// sitedResources returns the ids of the resources that have a site.
func (x Index) sitedResources() []string {
	var ids []string
	for r := range x.Board.Resources {
		if spec := x.Board.Resources[r].Def.Spec; spec.Site != nil {
			ids = append(ids, spec.ID)
		}
	}
	return ids
}

func (x Index) checkStocks(job, field string, amounts map[string]int64) error {
	for _, name := range slices.Sorted(maps.Keys(amounts)) {
		if _, err := x.Stock(name); err != nil {
			return fmt.Errorf("job %q: %s: %w", job, field, err)
		}
	}
	return nil
}

// CheckStockKept refuses a definition that would take a stock from the jobs that use it.
func (x Index) CheckStockKept(id model.ResourceID, spec *schedule.Resource) error {
	if s := x.Board.Resources[id].Stock; spec.Stock == nil && s != nil && s.Users > 0 {
		return fmt.Errorf(`resource %q: "stock" is missing, and jobs take from it or give to it`, spec.ID)
	}
	return nil
}
