package shop

// banks is the free capacity of every bank.
type banks []profile

// set makes b a copy of other, and returns the ticks of that and of the searches since the last time.
func (b *banks) set(other banks) (ticks int) {
	if *b == nil {
		*b = make(banks, len(other))
	}
	for k, p := range other {
		ticks += 10 + len(p.levels) + (*b)[k].ticks
		(*b)[k] = profile{guard: p.guard, levels: append((*b)[k].levels[:0], p.levels...)}
	}
	return ticks
}

// hold takes an option's needs at a start where they fit. If there is one need, level may be the
// index of the level in force when the hold begins, which spares a search; else it is none.
func (b banks) hold(o *option, needs []need, start int64, level int) {
	from := start - o.setup
	for _, n := range needs {
		p := &b[n.bank]
		if level == none || len(needs) > 1 {
			level = p.find(from)
		}
		p.take(level, from, start+o.length+o.teardown, n.units)
	}
}

// release undoes hold.
func (b banks) release(o *option, needs []need, start int64) {
	from := start - o.setup
	for _, n := range needs {
		p := &b[n.bank]
		p.take(p.find(from), from, start+o.length+o.teardown, -n.units)
	}
}

// takeAt holds the needs at a start if they are free then, whatever the windows say.
func (b banks) takeAt(o *option, needs []need, start int64) bool {
	from, to, level := start-o.setup, start+o.length+o.teardown, none
	for _, n := range needs {
		p := &b[n.bank]
		level = p.find(from)
		for k := level; p.levels[k].from < to; k++ {
			if (p.levels[k].free-n.units)&p.guard != p.guard {
				return false
			}
		}
	}
	b.hold(o, needs, start, level)
	return true
}

// earliest returns the first start, not before from, that the windows and the banks allow, or
// Forever, and a level for hold.
func (b banks) earliest(o *option, needs []need, from int64) (start int64, level int) {
	for start = firstStart(o.windows, from); start < Forever; start = firstStart(o.windows, from) {
		held, agreed := start-o.setup, start-o.setup
		for k, n := range needs {
			held, level = b[n.bank].fit(held, o.setup+o.length+o.teardown, n.units)
			if k == 0 {
				agreed = held
			}
		}
		from = held + o.setup
		if from == start || held == agreed && from < Forever && allows(o.windows, from) {
			return from, level
		}
	}
	return Forever, none
}

// takeLatest holds the needs at the last start, not after limit, that the banks allow, in the
// windows if it can. It returns that start, or -Forever.
func (b banks) takeLatest(o *option, needs []need, limit int64) int64 {
	for start := lastStart(o.windows, limit); start > -Forever; start = lastStart(o.windows, limit) {
		held, agreed, level := start-o.setup, start-o.setup, none
		for k, n := range needs {
			held, level = b[n.bank].fitBefore(held, o.setup+o.length+o.teardown, n.units)
			if k == 0 {
				agreed = held
			}
		}
		limit = held + o.setup
		if held == agreed && limit > -Forever && lastStart(o.windows, limit) == limit {
			b.hold(o, needs, limit, level)
			return limit
		}
	}
	return -Forever
}
