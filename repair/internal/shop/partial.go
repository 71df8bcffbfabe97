package shop

import (
	"slices"
	"sort"
)

// partial is a plan in which some tasks have no place. Its times are fixed: nothing is pushed along.
type partial struct {
	*search
	slots []slot
	held  []bookings // by resource
	// total is the sum of the prices, in which a task with no place has the least that it could.
	total int64
	// out lists the tasks with no place, and journal what the others were before the attempt.
	out     []int32
	journal []placing
}

// A placing is a task's place, or the last that it had.
type placing struct {
	at     Choice
	task   int32
	placed bool
}

type slot struct {
	placing
	end, price int64
	// home is set while the task is at its baseline.
	home bool
}

// bookings are the holds on one resource, by their beginnings.
type bookings struct {
	list    []booking
	longest int64
	// exclusive is set if no two tasks fit side by side.
	exclusive bool
}

// A booking is the hold of a task, or of none if it is a block.
type booking struct {
	begin, finish int64
	amount        int
	task          int32
}

// newPartial lays out the best plan, given its tasks in order of time.
func newPartial(s *search, order []int32) partial {
	p := partial{search: s, slots: make([]slot, len(order)), held: make([]bookings, len(s.Resources))}
	for r, shared := range s.sharedResources() {
		p.held[r].exclusive = !shared
		for _, b := range s.Resources[r].Blocks {
			if shared && b.Amount < s.Resources[r].Capacity { // windows keep clear of the others
				p.held[r].add(booking{b.Start, b.End, b.Amount, none})
			}
		}
	}
	for _, v := range order {
		p.set(placing{s.best[v], v, true})
	}
	s.spend(100 * len(order))
	return p
}

// sharedResources tells for each resource whether two tasks could hold it at once.
func (m *model) sharedResources() []bool {
	shared := make([]bool, len(m.Resources))
	for i := range m.tasks {
		for k := range m.tasks[i].options {
			for _, use := range m.tasks[i].options[k].uses {
				shared[use.Resource] = shared[use.Resource] || m.fitsTwice(use)
			}
		}
	}
	return shared
}

// from returns the index of the first booking that begins at or after a time.
func (b *bookings) from(time int64) int {
	return sort.Search(len(b.list), func(i int) bool { return b.list[i].begin >= time })
}

func (b *bookings) add(h booking) {
	b.list = slices.Insert(b.list, b.from(h.begin), h)
	b.longest = max(b.longest, h.finish-h.begin)
}

func (b *bookings) remove(v int32, begin int64) {
	i := b.from(begin)
	for b.list[i].task != v {
		i++
	}
	b.list = append(b.list[:i], b.list[i+1:]...)
}

func (p *partial) set(to placing) {
	s, t := &p.slots[to.task], &p.tasks[to.task]
	if s.placed {
		o := &t.options[s.at.Option]
		for _, use := range o.uses {
			p.held[use.Resource].remove(to.task, s.at.Start-o.setup)
		}
	}
	o, price := &t.options[to.at.Option], p.bounds[to.task].price
	if to.placed {
		price = p.price(t, to.at)
		for _, use := range o.uses {
			p.held[use.Resource].add(booking{to.at.Start - o.setup, to.at.Start + o.length + o.teardown, use.Amount, to.task})
		}
	}
	p.total += price - s.price
	*s = slot{to, to.at.Start + o.length, price, to.placed && t.atBaseline(to.at)}
	p.spend(20 + 30*len(o.uses))
}

// lift takes a task out, unless it is.
func (p *partial) lift(v int32) {
	if s := &p.slots[v]; s.placed {
		p.journal = append(p.journal, s.placing)
		p.out = append(p.out, v)
		p.set(placing{s.at, v, false})
	}
}

// put gives a task that is out a place that is free.
func (p *partial) put(v int32, at Choice) {
	i := slices.Index(p.out, v)
	p.out = append(p.out[:i], p.out[i+1:]...)
	p.set(placing{at, v, true})
}

// firstOut returns the task that is out and was the first to start, which is mostly one that follows no other.
func (p *partial) firstOut() int32 {
	first := p.out[0]
	for _, v := range p.out[1:] {
		if p.slots[v].at.Start < p.slots[first].at.Start {
			first = v
		}
	}
	p.spend(2 * len(p.out))
	return first
}

// keepIf ends an attempt, and undoes it unless it is good.
func (p *partial) keepIf(good bool) {
	for i := len(p.journal) - 1; i >= 0 && !good; i-- {
		p.set(p.journal[i])
	}
	p.journal, p.out = p.journal[:0], p.out[:0]
}

// keepsGaps reports whether every changeover has its time. Lifting a task can make neighbours that need more.
func (p *partial) keepsGaps() bool {
	for r := range p.Resources {
		if p.Resources[r].Changeover != nil && !p.keepsGapsOn(r) {
			return false
		}
	}
	return true
}

// keepsGapsOn checks each task against its neighbours on a resource, which may be fixed work.
func (p *partial) keepsGapsOn(resource int) bool {
	list, fixed := p.held[resource].list, p.Resources[resource].Changeover.Fixed
	apart := func(first, second Hold) bool {
		return first.End+p.gap(int32(resource), first.Kind, second.Kind) <= second.Start
	}
	p.spend(8 * len(list))
	var last Hold
	for k, b := range list {
		h, passed := Hold{b.begin, b.finish, p.tasks[b.task].kind}, 0
		for passed < len(fixed) && fixed[passed].Start < h.Start {
			passed++
		}
		if passed > 0 {
			last, fixed = fixed[passed-1], fixed[passed:]
		}
		beforeFixed := len(fixed) > 0 && (k+1 == len(list) || fixed[0].Start < list[k+1].begin)
		if k+passed > 0 && !apart(last, h) || beforeFixed && !apart(h, fixed[0]) {
			return false
		}
		last = h
	}
	return true
}

func (p *partial) gapBetween(resource int, first, second int32) int64 {
	p.spend(8)
	return p.gap(int32(resource), p.tasks[first].kind, p.tasks[second].kind)
}
