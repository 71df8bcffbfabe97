package dispatch

import (
	"slices"

	"reslot/repair/internal/model"
)

// A second of a bottleneck is worth more than one of a resource that is mostly idle, as in Morton
// and Pentico's bottleneck dynamics. Load alone does not show which is which, since a crew is idle
// whenever its machines are closed. So each sweep notes what its jobs waited for.

// addDemand counts a share of a mode's work against the resources that could do it.
func (d *Dispatcher) addDemand(m *model.Mode, share float64) {
	for _, need := range m.Needs.List {
		for _, r := range need.Any {
			d.resources[r].demand += share * float64(m.Hold()) * float64(need.Amount) / float64(len(need.Any))
		}
	}
}

// noteWait charges a task's wait to the needs that could not be met until now.
func (d *Dispatcher) noteWait(t *task, q *queue) {
	if t.ready >= d.now {
		return
	}
	wait := float64(max(t.lateWeight, t.worth)) * float64(d.now-t.ready)
	for _, need := range q.needs.List {
		hadRoom := func(r model.ResourceID) bool { return d.resources[r].freeBefore(d.now) >= need.Amount }
		if slices.ContainsFunc(need.Any, hadRoom) {
			continue
		}
		for _, r := range need.Any {
			d.resources[r].waited += wait / float64(len(need.Any))
		}
	}
}

// scarcity prices each resource by the waits of the last sweep.
func (d *Dispatcher) scarcity() *[]float64 {
	prices := make([]float64, len(d.resources))
	var waited, work float64
	for r := range d.resources {
		waited += d.resources[r].waited
		work += d.resources[r].demand / float64(d.board.Resources[r].Def.Capacity)
	}
	for i := range d.resources {
		if r := &d.resources[i]; waited > 0 && r.demand > 0 {
			prices[i] = r.waited / r.demand * work / waited
		}
	}
	return &prices
}

func (d *Dispatcher) setPrices() {
	for i := range d.queues {
		q := &d.queues[i]
		q.price = leastPrice
		for _, need := range q.needs.List {
			for _, r := range need.Any {
				price := 1 / float64(d.board.Resources[r].Def.Capacity)
				if learned := d.rule.scarcity; learned != nil && int(r) < len(*learned) {
					price += d.rule.Bottleneck * ((*learned)[r] - price)
				}
				q.price += price * float64(need.Amount) / float64(len(need.Any))
			}
		}
	}
}
