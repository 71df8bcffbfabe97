package shop

import "math"

// decoder turns a list of tasks into a plan, for any problem: each task in turn takes its baseline, or
// else the first start at which it fits.
type decoder struct {
	*search
	needs [][][]need
	// blocked is the capacity with no task in it, and free what the tasks placed so far leave.
	blocked, free banks
	// baselinesOnly is free as it was with only the tasks at their baselines in it.
	baselinesOnly banks
	lanes         lanes
	roles         []role
	keys          []int64
	second        float64
}

// individual is a plan and its list. Decoding sorts the list by start.
type individual struct {
	plan  []Choice
	order []int32
	cost  int64
}

// role tells the decoder what to do with a task.
type role uint8

const (
	placed   role = iota // it is where it will stay
	reserved             // it holds its baseline already, and leaves only if its links drive it out
	keeping              // it takes its baseline if that is free, else the first start
	eager                // it takes the first start
	choosing             // like keeping, but in the option that looks best
)

func newDecoder(s *search) *decoder {
	c := &decoder{search: s, roles: make([]role, len(s.tasks)), keys: make([]int64, len(s.tasks)), second: s.scale().second}
	c.blocked, c.needs = s.packBanks()
	if s.hasChangeovers() {
		c.lanes = lanes{s.model, make([][]Hold, len(s.Resources))}
	}
	s.spend(200 * len(s.tasks))
	return c
}

// empty takes all tasks off the resources.
func (c *decoder) empty() {
	c.lanes.clear()
	c.spend(c.free.set(c.blocked))
}

// roleAt is the role that tends to keep a task where it is.
func (c *decoder) roleAt(v int32, at Choice) role {
	if t := &c.tasks[v]; t.hasBaseline && at.Start >= t.baseline.Start {
		return keeping
	}
	return eager
}

func (t *task) atBaseline(at Choice) bool { return t.canStay && at == t.baseline }

// reserve gives a task its baseline ahead of its turn, if there is room.
func (c *decoder) reserve(d *individual, v int32) {
	taken := c.takeBaseline(v)
	if taken {
		d.plan[v], c.roles[v] = c.tasks[v].baseline, reserved
	}
}

func (c *decoder) takeBaseline(v int32) bool {
	t := &c.tasks[v]
	if !t.canStay {
		return false
	}
	o, start := &t.options[t.baseline.Option], t.baseline.Start
	c.spend(45 + 60*len(o.lanes))
	if c.lanes.delay(t, o, start) > start {
		return false
	}
	taken := c.free.takeAt(o, c.needs[v][t.baseline.Option], start)
	if taken {
		c.lanes.add(t, o, start)
	}
	return taken
}

// firstFit returns the first start in an option, not before from, or Forever, and a level for hold.
func (c *decoder) firstFit(v int32, option int, from int64) (start int64, level int) {
	t, needs := &c.tasks[v], c.needs[v][option]
	for o := &t.options[option]; ; {
		c.spend(8 + 30*len(o.lanes))
		start, level = c.free.earliest(o, needs, from)
		if start >= Forever || o.lanes == nil {
			return start, level
		}
		from = c.lanes.delay(t, o, start)
		if from == start {
			return start, level
		}
	}
}

// decode places the tasks by their roles, and reports whether all found a place.
func (c *decoder) decode(d *individual) bool {
	for _, v := range d.order {
		ok := c.place(d, v)
		if !ok {
			return false
		}
	}
	d.cost = c.cost(d.plan)
	for v, at := range d.plan {
		c.keys[v] = at.Start
	}
	c.sortByKeys(d.order)
	return c.lanes.sound()
}

// sortByKeys is an insertion sort, as the lists are nearly in order.
func (c *decoder) sortByKeys(order []int32) {
	shifts := 0
	for k, v := range order {
		for ; k > 0 && c.keys[order[k-1]] > c.keys[v]; k-- {
			order[k] = order[k-1]
			shifts++
		}
		order[k] = v
	}
	c.spend(12*len(order) + shifts)
}

// place gives a task its place unless it has it, after doing so for those that it follows.
func (c *decoder) place(d *individual, v int32) bool {
	if c.roles[v] == placed {
		return true
	}
	t, ready := &c.tasks[v], -Forever
	for _, a := range t.after {
		if c.roles[a.task] != placed {
			ok := c.place(d, a.task)
			if !ok {
				return false
			}
		}
		at := d.plan[a.task]
		ready = max(ready, at.Start+a.lag(c.tasks[a.task].options[at.Option].length))
	}
	c.spend(10 + 2*len(t.after))
	role, at := c.roles[v], &d.plan[v]
	c.roles[v] = placed
	switch {
	case role == reserved && ready <= at.Start:
		return true
	case role == reserved:
		c.free.release(&t.options[at.Option], c.needs[v][at.Option], at.Start)
		c.lanes.remove(&t.options[at.Option], at.Start)
	case role != eager && t.canStay && ready <= t.baseline.Start:
		taken := c.takeBaseline(v)
		if taken {
			*at = t.baseline
			return true
		}
	}
	if t.hasBaseline && c.ShiftWeight > 0 && role != eager {
		ready = max(ready, t.baseline.Start)
	}
	if len(t.options) > 1 && (role == choosing || role == reserved) {
		at.Option = c.bestOption(v, ready)
	}
	return c.takeFirstFit(v, at, ready)
}

// takeFirstFit gives a task the first start in its option, and reports whether there is one.
func (c *decoder) takeFirstFit(v int32, at *Choice, ready int64) bool {
	start, level := c.firstFit(v, at.Option, ready)
	if start >= Forever {
		return false
	}
	t, needs := &c.tasks[v], c.needs[v][at.Option]
	o := &t.options[at.Option]
	at.Start = start
	c.free.hold(o, needs, start, level)
	if o.lanes != nil {
		c.lanes.add(t, o, start)
	}
	c.spend(25*len(needs) + 30*len(o.lanes))
	return true
}

// bestOption weighs, with some noise, how soon each option ends and what it costs.
func (c *decoder) bestOption(v int32, ready int64) (best int) {
	t, least := &c.tasks[v], math.Inf(1)
	for k := range t.options {
		start, _ := c.firstFit(v, k, ready)
		if start >= Forever {
			continue
		}
		length := float64(t.options[k].length) * (1 + optionNoise*c.rng.Float())
		if score := float64(start-c.origin) + length + float64(c.price(t, Choice{k, start}))/c.second; score < least {
			best, least = k, score
		}
	}
	return best
}
