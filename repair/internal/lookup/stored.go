package lookup

import (
	"fmt"
	"maps"
	"slices"

	"reslot/schedule"
)

// CheckReferences is all that a stored schedule is checked for: what would otherwise corrupt the board.
func CheckReferences(p *schedule.Problem) error {
	resources, jobs := make(map[string]*schedule.Resource, len(p.Resources)), make(map[string]bool, len(p.Jobs))
	for i := range p.Resources {
		resources[p.Resources[i].ID] = &p.Resources[i]
	}
	for i := range p.Jobs {
		jobs[p.Jobs[i].ID] = true
	}
	if len(jobs) != len(p.Jobs) || len(resources) != len(p.Resources) {
		return fmt.Errorf("the stored schedule %q has an id twice", p.Name)
	}
	for i := range p.Jobs {
		spec := &p.Jobs[i]
		for _, after := range spec.After {
			if !jobs[after.Job] {
				return fmt.Errorf("the stored job %q follows %q, which is missing", spec.ID, after.Job)
			}
		}
		for _, name := range slices.Concat(slices.Collect(maps.Keys(spec.Takes)), slices.Collect(maps.Keys(spec.Gives))) {
			if r := resources[name]; r == nil || r.Stock == nil {
				return fmt.Errorf("the stored job %q uses the stock %q, which is missing", spec.ID, name)
			}
		}
		for m := range spec.ModeCount() {
			for _, n := range spec.ModeAt(m).Needs {
				if k := slices.IndexFunc(n.Any, func(name string) bool { return resources[name] == nil }); k >= 0 {
					return fmt.Errorf("the stored job %q needs %q, which is missing", spec.ID, n.Any[k])
				}
			}
		}
	}
	return nil
}
