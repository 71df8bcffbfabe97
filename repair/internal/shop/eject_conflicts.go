package shop

// conflicts gathers the tasks that one place would displace.
type conflicts struct {
	victims []int32
	// charged is their price so far. Gathering may stop when it reaches limit.
	charged, limit float64
	// stamp marks them.
	stamp uint64
	// nextBegin is the first later beginning at which one of the holds that were met is out of the way.
	nextBegin int64
	// cursors hold, for each use of the option in hand, an index before which all bookings have finished.
	cursors []int
	active  []booking // scratch
}

// A tie is a placed task that has to go if the one in hand passes a time.
type tie struct {
	time int64
	task int32
	// byStart is set if the time bounds the start, and not the end.
	byStart bool
}

// findTies lists the placed tasks that are linked to v, directly or through a few that are out.
func (e *ejectionSearch) findTies(v int32) {
	e.later, e.earlier = e.later[:0], e.earlier[:0]
	e.reach = mostTiesThrough
	for _, a := range e.tasks[v].before {
		e.tieLater(a.task, a.gap, a.fromStart)
	}
	e.reach = mostTiesThrough
	e.tieEarlier(v, 0)
}

// tieLater adds a task that starts some lag after the one in hand, or if it is out its followers.
func (e *ejectionSearch) tieLater(v int32, lag int64, byStart bool) {
	e.spend(8)
	if s := &e.slots[v]; s.placed {
		e.later = append(e.later, tie{s.at.Start - lag, v, byStart})
	} else if e.reach > 0 {
		e.reach--
		for _, a := range e.tasks[v].before {
			e.tieLater(a.task, lag+a.lag(e.notes[v].shortest), byStart)
		}
	}
}

// tieEarlier adds the leaders of a task that starts some lag before the one in hand.
func (e *ejectionSearch) tieEarlier(v int32, lag int64) {
	for _, a := range e.tasks[v].after {
		e.spend(6)
		if s := &e.slots[a.task]; s.placed {
			e.earlier = append(e.earlier, tie{s.at.Start + a.lag(s.end-s.at.Start) + lag, a.task, true})
		} else if e.reach > 0 {
			e.reach--
			e.tieEarlier(a.task, lag+a.lag(e.notes[a.task].shortest))
		}
	}
}

// seek sets the cursors for holds of an option that begin no sooner than a time.
func (e *ejectionSearch) seek(o *option, begin int64) {
	e.cursors = e.cursors[:0]
	for _, use := range o.uses {
		held := &e.held[use.Resource]
		e.cursors = append(e.cursors, held.from(begin-held.longest))
	}
	e.spend(15 * len(o.uses))
}

// gatherFollowers begins the victims of a place with the followers that it runs into.
func (e *ejectionSearch) gatherFollowers(o *option, start int64, limit float64) {
	e.stamp++
	e.victims, e.charged, e.limit = e.victims[:0], 0, limit
	for _, tie := range e.later {
		if start > tie.time || !tie.byStart && start+o.length > tie.time {
			e.take(tie.task)
		}
	}
	e.spend(20 + len(e.later))
}

// gatherOthers adds the leaders that end too late for the place, and enough of those on its resources.
func (e *ejectionSearch) gatherOthers(v int32, o *option, start int64) {
	for _, tie := range e.earlier {
		if start < tie.time {
			e.take(tie.task)
		}
	}
	own := booking{begin: start - o.setup, finish: start + o.length + o.teardown, task: v}
	e.nextBegin = Forever
	for k, use := range o.uses {
		if e.charged >= e.limit {
			return
		}
		held, i := &e.held[use.Resource], e.cursors[k]
		for i < len(held.list) && held.list[i].finish <= own.begin {
			i++
		}
		e.cursors[k], own.amount = i, use.Amount
		switch {
		case e.Resources[use.Resource].Changeover != nil:
			e.clearGaps(use.Resource, i, &own)
		case held.exclusive:
			e.clearAll(held.list[i:], &own)
		default:
			e.clearUnits(held.list[i:], &own, e.Resources[use.Resource].Capacity)
		}
	}
}

func (e *ejectionSearch) taken(v int32) bool { return v != none && e.notes[v].taken == e.stamp }

func (e *ejectionSearch) take(v int32) {
	if n := &e.notes[v]; n.taken != e.stamp {
		n.taken = e.stamp
		e.victims = append(e.victims, v)
		e.charged += e.displacing(v)
	}
}

// clearAll takes every hold that meets one's own.
func (e *ejectionSearch) clearAll(list []booking, own *booking) {
	for i := 0; i < len(list) && list[i].begin < own.finish; i++ {
		e.take(list[i].task)
		e.nextBegin = min(e.nextBegin, list[i].finish)
		e.spend(6)
	}
}

// clearGaps takes the holds on both sides of an index that leave too little time for a changeover.
func (e *ejectionSearch) clearGaps(resource, next int, own *booking) {
	list := e.held[resource].list
	for _, step := range [...]int{-1, 1} {
		for i := next + min(0, step); i >= 0 && i < len(list); i += step {
			h := &list[i]
			clearFrom := h.finish + e.gapBetween(resource, h.task, own.task)
			if clearFrom > own.begin && own.finish+e.gapBetween(resource, own.task, h.task) > h.begin {
				e.take(h.task)
				e.nextBegin = min(e.nextBegin, clearFrom)
			} else if !e.taken(h.task) {
				break
			}
		}
	}
}

// clearUnits goes through the holds that meet one's own, and takes the cheapest wherever too many run at once.
func (e *ejectionSearch) clearUnits(list []booking, own *booking, capacity int) {
	e.active = e.active[:0]
	excess, i := own.amount-capacity, 0
	for i < len(list) && list[i].begin < own.finish && e.charged < e.limit {
		time := max(own.begin, list[i].begin)
		for ; i < len(list) && list[i].begin <= time; i++ {
			if h := &list[i]; h.finish > time && !e.taken(h.task) {
				e.active, excess = append(e.active, *h), excess+h.amount
			}
		}
		if excess > 0 {
			excess = e.shed(time, excess)
		}
	}
	e.spend(10 + 5*i)
}

// shed drops the active holds that have finished by a time, and takes others until there is no excess.
func (e *ejectionSearch) shed(time int64, excess int) int {
	running := e.active[:0]
	for _, h := range e.active {
		if h.finish > time {
			running = append(running, h)
		} else {
			excess -= h.amount
		}
	}
	e.spend(3 * len(e.active))
	for excess > 0 && e.charged < e.limit {
		e.spend(8 * len(running))
		cheapest, least := none, 0.0
		for i, h := range running {
			e.nextBegin = min(e.nextBegin, h.finish)
			if h.task == none {
				continue
			}
			if each := e.displacing(h.task) / float64(min(excess, h.amount)); cheapest == none || each < least {
				cheapest, least = i, each
			}
		}
		e.take(running[cheapest].task) // blocks alone leave room, or the windows would not allow the start
		excess -= running[cheapest].amount
		running[cheapest] = running[len(running)-1]
		running = running[:len(running)-1]
	}
	e.active = running
	return excess
}
