package shop

import (
	"cmp"
	"math/bits"
	"slices"
)

// taskBound is what the links and windows alone say about a task.
type taskBound struct {
	// start and end are the earliest possible; rest is the least time from its end to the last end.
	start, end, rest int64
	// price is the least that it can cost.
	price int64
}

// bounds returns the bound of each task. The order lists each task after all that it follows.
func (m *model) bounds(order []int32) []taskBound {
	all := make([]taskBound, len(order))
	for _, i := range order {
		ready := -Forever
		for _, a := range m.tasks[i].after {
			earlier := all[a.task]
			ready = max(ready, earlier.start+a.lag(earlier.end-earlier.start))
		}
		all[i] = m.boundFrom(&m.tasks[i], ready)
	}
	for _, i := range slices.Backward(order) {
		for _, a := range m.tasks[i].before {
			if !a.fromStart {
				all[i].rest = max(all[i].rest, a.gap+m.tasks[a.task].shortest()+all[a.task].rest)
			}
		}
	}
	return all
}

func (m *model) boundFrom(t *task, ready int64) taskBound {
	r := taskBound{start: Forever, end: Forever, price: Forever}
	if t.canStay && t.baseline.Start >= ready {
		r.price = m.price(t, t.baseline)
	}
	for k := range t.options {
		at := Choice{k, firstStart(t.options[k].windows, ready)}
		if at.Start >= Forever {
			continue
		}
		price := m.price(t, at)
		if t.hasBaseline { // a later start may be nearer to its baseline
			price -= m.ShiftWeight * max(0, t.baseline.Start-at.Start)
		}
		r.start, r.end = min(r.start, at.Start), min(r.end, at.Start+t.options[k].length)
		r.price = min(r.price, price)
	}
	return r
}

func (t *task) shortest() int64 {
	length := Forever
	for k := range t.options {
		length = min(length, t.options[k].length)
	}
	return length
}

// lowerBound returns a cost and a last end that no plan can beat.
func (m *model) lowerBound(bounds []taskBound) (cost, end int64) {
	end = m.LastFixedEnd
	for _, r := range bounds {
		cost += r.price
		end = max(end, r.end)
	}
	for r, loads := range m.loads(bounds) {
		end = max(end, loadBound(loads, uint64(m.Resources[r].Capacity)))
	}
	return cost + m.priceEnd(end), end
}

// load is work that a resource must do whichever option its task takes.
type load struct{ start, length, amount, rest int64 }

func (m *model) loads(bounds []taskBound) [][]load {
	loads := make([][]load, len(m.Resources))
	for i := range m.tasks {
		t := &m.tasks[i]
		for _, use := range t.options[0].uses {
			if amount := t.leastUse(use); amount > 0 {
				l := load{bounds[i].start, t.shortest(), int64(amount), bounds[i].rest}
				loads[use.Resource] = append(loads[use.Resource], l)
			}
		}
	}
	return loads
}

// leastUse is the amount of a resource that all of a task's options need.
func (t *task) leastUse(use Use) int {
	for k := range t.options {
		uses := t.options[k].uses
		at := slices.IndexFunc(uses, func(u Use) bool { return u.Resource == use.Resource })
		if at == none {
			return 0
		}
		use.Amount = min(use.Amount, uses[at].Amount)
	}
	return use.Amount
}

// loadBound is the last end if, from each start on, the resource works flat out on all that cannot
// begin sooner.
func loadBound(loads []load, capacity uint64) int64 {
	slices.SortFunc(loads, func(a, b load) int { return cmp.Compare(b.start, a.start) })
	end, rest := -Forever, Forever
	var busy, remainder uint64
	for _, l := range loads {
		hi, lo := bits.Mul64(uint64(l.length), uint64(l.amount))
		whole, part := bits.Div64(hi, lo, capacity)
		busy += whole + (remainder+part)/capacity
		remainder = (remainder + part) % capacity
		rest = min(rest, l.rest)
		end = max(end, l.start+int64(busy+min(remainder, 1))+rest)
	}
	return end
}
