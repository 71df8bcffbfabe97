package shop

import "slices"

// justify packs the moved tasks of a plan to the right, and then, in the order that this gives, to
// the left again. The result, in into, is seldom worse and often shorter.
func (c *decoder) justify(into, from *individual) bool {
	copy(into.plan, from.plan)
	into.order = append(into.order[:0], from.order...)
	c.empty()
	for _, v := range into.order {
		at := into.plan[v]
		c.keys[v], c.roles[v] = at.Start+c.tasks[v].options[at.Option].length, eager
		if c.tasks[v].atBaseline(at) {
			c.reserve(into, v)
		}
	}
	c.spend(c.baselinesOnly.set(c.free))
	c.sortByKeys(into.order)
	end := c.lastEnd(from.plan)
	for _, v := range slices.Backward(into.order) {
		c.placeLate(into.plan, v, end)
	}
	for v, at := range into.plan {
		c.keys[v] = at.Start
		if c.roles[v] != reserved {
			c.roles[v] = c.roleAt(int32(v), at)
		}
	}
	c.sortByKeys(into.order)
	c.free, c.baselinesOnly = c.baselinesOnly, c.free
	return c.decode(into)
}

// placeLate puts a task at its baseline, or else as late as it can be without ending after end or being
// later for its due date. Only the order matters, so changeovers are left out, and the start
// need not be valid.
func (c *decoder) placeLate(plan []Choice, v int32, end int64) {
	if c.roles[v] != eager {
		return
	}
	c.roles[v] = placed
	t, at := &c.tasks[v], &plan[v]
	o := &t.options[at.Option]
	last := end - o.length
	if t.late > 0 {
		last = min(last, max(at.Start, t.due-o.length))
	}
	for _, a := range t.before {
		c.placeLate(plan, a.task, end)
		last = min(last, plan[a.task].Start-a.lag(o.length))
	}
	reverted := false
	if t.canStay && at.Option == t.baseline.Option && at.Start < t.baseline.Start && t.baseline.Start <= last {
		reverted = c.free.takeAt(o, c.needs[v][at.Option], t.baseline.Start)
	}
	start := t.baseline.Start
	if !reverted {
		start = c.free.takeLatest(o, c.needs[v][at.Option], last)
	}
	if start > -Forever {
		at.Start = start
	}
	c.spend(15 + 2*len(t.before) + 25*len(c.needs[v][at.Option]))
}
