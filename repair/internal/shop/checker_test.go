package shop

import (
	"cmp"
	"fmt"
	"slices"
)

// verify checks a plan against the Problem's own words, sharing no code with the searches.
func verify(p *Problem, plan []Choice) error {
	if len(plan) != len(p.Tasks) {
		return fmt.Errorf("%d choices for %d tasks", len(plan), len(p.Tasks))
	}
	holds := make([][]Block, len(p.Resources))
	for i, at := range plan {
		if err := verifyTask(p, plan, i); err != nil {
			return fmt.Errorf("task %d at %v: %w", i, at, err)
		}
		o := p.Tasks[i].Options[at.Option]
		for _, use := range o.Uses {
			hold := Block{at.Start - o.Setup, at.Start + o.Length + o.Teardown, use.Amount}
			holds[use.Resource] = append(holds[use.Resource], hold)
		}
	}
	for r, resource := range p.Resources {
		all := slices.Concat(holds[r], resource.Blocks)
		for _, b := range all {
			if used := usedAt(all, b.Start); used > resource.Capacity {
				return fmt.Errorf("resource %d has %d of %d units in use at %d", r, used, resource.Capacity, b.Start)
			}
		}
	}
	return verifyChangeovers(p, plan)
}

func verifyChangeovers(p *Problem, plan []Choice) error {
	for r, resource := range p.Resources {
		if resource.Changeover == nil {
			continue
		}
		fixed := resource.Changeover.Fixed
		holds := slices.Clone(fixed)
		for i, at := range plan {
			o := p.Tasks[i].Options[at.Option]
			if slices.ContainsFunc(o.Uses, func(use Use) bool { return use.Resource == r }) {
				holds = append(holds, Hold{at.Start - o.Setup, at.Start + o.Length + o.Teardown, p.Tasks[i].Kind})
			}
		}
		slices.SortFunc(holds, func(a, b Hold) int { return cmp.Compare(a.Start, b.Start) })
		for k := 1; k < len(holds); k++ {
			a, b := holds[k-1], holds[k]
			bothFixed := slices.Contains(fixed, a) && slices.Contains(fixed, b)
			if !bothFixed && a.End+resource.Changeover.Gap(a.Kind, b.Kind) > b.Start {
				return fmt.Errorf("resource %d has no time to change over from %v to %v", r, a, b)
			}
		}
	}
	return nil
}

func verifyTask(p *Problem, plan []Choice, i int) error {
	task, at := &p.Tasks[i], plan[i]
	inside := func(w Window) bool { return w.First <= at.Start && at.Start <= w.Last }
	atBaseline := task.HasBaseline && task.BaselineAllowed && at == task.Baseline
	if at.Start >= Forever/2 || !atBaseline && !slices.ContainsFunc(task.Options[at.Option].Windows, inside) {
		return fmt.Errorf("outside %v", task.Options[at.Option].Windows)
	}
	for _, link := range task.After {
		from := plan[link.Task].Start
		if !link.FromStart {
			from += p.Tasks[link.Task].Options[plan[link.Task].Option].Length
		}
		if at.Start < from+link.Gap {
			return fmt.Errorf("too soon after task %d", link.Task)
		}
	}
	return nil
}

func usedAt(holds []Block, at int64) (used int) {
	for _, b := range holds {
		if b.Start <= at && at < b.End {
			used += b.Amount
		}
	}
	return used
}

func fullCost(p *Problem, plan []Choice) (cost int64) {
	last := p.LastFixedEnd
	for i, at := range plan {
		task := &p.Tasks[i]
		end := at.Start + task.Options[at.Option].Length
		last = max(last, end)
		cost += task.Options[at.Option].Cost
		if end > task.Due {
			cost += task.LateWeight * (end - task.Due)
		}
		if task.HasBaseline && at != task.Baseline {
			cost += p.MoveWeight + p.ShiftWeight*max(at.Start-task.Baseline.Start, task.Baseline.Start-at.Start)
		}
	}
	return cost + p.MakespanWeight*last
}
