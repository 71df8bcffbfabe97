package model

import (
	"cmp"
	"slices"

	"reslot/schedule"
)

// A Flow is what a job takes from one stock at its start, and gives to it at its end.
type Flow struct {
	Stock        ResourceID
	Takes, Gives int64
}

func (c *Compiler) flowsOf(spec *schedule.Job) []Flow {
	var flows []Flow
	for name, amount := range spec.Takes {
		if amount > 0 {
			flows = append(flows, Flow{c.ResourceIDs[name], amount, spec.Gives[name]})
		}
	}
	for name, amount := range spec.Gives {
		if amount > 0 && spec.Takes[name] == 0 {
			flows = append(flows, Flow{c.ResourceIDs[name], 0, amount})
		}
	}
	slices.SortFunc(flows, func(a, b Flow) int { return cmp.Compare(a.Stock, b.Stock) })
	return flows
}

// WithStock returns a copy with another stock.
func (def *Resource) WithStock(stock *schedule.Stock) *Resource {
	changed, spec := *def, *def.Spec
	changed.Spec, spec.Stock = &spec, stock
	return &changed
}
