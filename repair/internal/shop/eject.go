package shop

import (
	"math"
	"slices"

	"reslot/repair/internal/chance"
)

// ejectionSearch repairs a plan with few moves, by min-conflicts. An attempt lifts some tasks that cost
// more than they did. Each takes the place with the cheapest conflicts and ejects those, until none is out.
// A task is never pushed along, so a few move far where the other searches would move many a little.
type ejectionSearch struct {
	partial
	scale
	conflicts
	notes  []note
	finals []int32
	// unsettled lists the tasks that are away from their baselines, or have a price there.
	unsettled []int32
	// end is the last end, and baselineEnd what it was.
	end, baselineEnd int64

	// An attempt aims for a last end of target, and may eject for some more placings.
	attempt   uint64
	target    int64
	ejections int
	noise     float64

	// These describe the task in hand. picked are the victims of the pick.
	later, earlier []tie
	reach          int
	pick           pick
	picked         []int32
}

type note struct {
	shortest int64
	// Past due, each second costs its most pressing follower late.
	due, late int64
	// learned is what placing the task again has cost others of late.
	learned float64
	// placedIn equals the attempt that has placed it, and taken the stamp of the place that it is a victim of.
	placedIn, taken uint64
}

func newEjectionSearch(s *search) *ejectionSearch {
	order := s.sorter.byStart(nil, s.best)
	e := &ejectionSearch{partial: newPartial(s, order), scale: s.scale(), notes: make([]note, len(order)), finals: s.finals(), baselineEnd: s.leastEnd}
	for _, v := range slices.Backward(order) {
		t := &s.tasks[v]
		e.describe(t, &e.notes[v])
		if t.hasBaseline && t.baseline.Option != none {
			e.baselineEnd = max(e.baselineEnd, t.baseline.Start+t.options[t.baseline.Option].length)
		}
	}
	return e
}

// describe fills in a task's note, once its followers have theirs.
func (e *ejectionSearch) describe(t *task, n *note) {
	*n = note{shortest: t.shortest(), due: Forever, learned: firstLearned * e.coarse}
	for _, a := range t.before {
		follower, next := &e.tasks[a.task], &e.notes[a.task]
		due, late := next.due, next.late
		if follower.late > 0 && follower.due < due {
			due, late = follower.due, follower.late
		}
		due -= a.lag(n.shortest) - n.shortest + next.shortest
		if late > 0 && due < n.due {
			n.due, n.late = due, late
		}
	}
}

// run anneals the best plan, from a temperature on the coarse scale.
func (e *ejectionSearch) run(hot float64) {
	plan := slices.Clone(e.best)
	e.end = e.lastEnd(plan)
	e.listUnsettled()
	for cost := e.bestCost; !e.reached(1); {
		temperature := logInterpolate(hot*e.coarse, coldEjection*e.fine, e.share)
		limit := cost + int64(e.rng.Tolerance(temperature))
		e.ruin()
		good := e.recreate(limit)
		end := e.finalEnd()
		now := e.total + e.priceEnd(end)
		good = good && now <= limit && e.changed() && e.keepsGaps()
		e.keepIf(good)
		if !good {
			continue
		}
		cost, e.end = now, end
		e.listUnsettled()
		if cost < e.bestCost {
			for v := range plan {
				plan[v] = e.slots[v].at
			}
			e.offer(plan, cost)
		}
	}
}

func (e *ejectionSearch) changed() bool {
	return slices.ContainsFunc(e.journal, func(was placing) bool { return e.slots[was.task].at != was.at })
}

func (e *ejectionSearch) finalEnd() int64 {
	end := e.LastFixedEnd
	if e.MakespanWeight > 0 {
		for _, v := range e.finals {
			end = max(end, e.slots[v].end)
		}
		e.spend(len(e.finals))
	}
	return end
}

func (e *ejectionSearch) listUnsettled() {
	e.unsettled = e.unsettled[:0]
	for v := range e.slots {
		if s := &e.slots[v]; !s.home || s.price > 0 {
			e.unsettled = append(e.unsettled, int32(v))
		}
	}
	e.spend(2 * len(e.slots))
}

// ruin begins an attempt: for an earlier last end, or to send a task home, or to find it a better place.
func (e *ejectionSearch) ruin() {
	e.attempt++
	e.target, e.noise = e.end, logInterpolate(leastNoise*e.fine, mostNoise*e.coarse, e.rng.Float())
	e.spend(150)
	shortens := e.rng.Chance(e.shortenShare())
	switch {
	case shortens:
		e.liftLast()
	case len(e.unsettled) == 0:
		e.lift(int32(e.rng.Below(len(e.tasks))))
	default:
		e.liftUnsettled(chance.Pick(&e.rng, e.unsettled))
	}
	e.ejections = len(e.out) + int(logInterpolate(fewestPlacings, mostPlacings, e.rng.Float()))
}

// shortenShare is the share of the attempts that aim for an earlier last end.
func (e *ejectionSearch) shortenShare() float64 {
	switch {
	case e.MakespanWeight == 0 || e.end <= e.leastEnd:
		return 0
	case len(e.unsettled) == 0:
		return 1
	case e.end > e.baselineEnd:
		return shortenChance
	}
	return shortenChance * belowBaselineChance
}

// liftLast lowers the target, and lifts the tasks that miss it, with the leaders that have a part in that.
func (e *ejectionSearch) liftLast() {
	low := e.baselineEnd
	if e.end <= low {
		low = max(e.leastEnd, e.end-chance.Pick(&e.rng, e.notes).shortest-1)
	}
	share := e.rng.Float()
	e.target = e.end - 1 - int64(math.Round(share*share*float64(e.end-1-low))) // small steps succeed more often
	for _, v := range e.finals {
		if e.slots[v].end > e.target {
			e.lift(v)
			e.liftAlong(v, func(t *task) []arc { return t.after })
		}
	}
	e.spend(len(e.finals))
}

func (e *ejectionSearch) liftUnsettled(v int32) {
	t, away := &e.tasks[v], !e.slots[v].home
	e.lift(v)
	if away && t.canStay && e.rng.Chance(homeChance) {
		o := &t.options[t.baseline.Option]
		e.findTies(v)
		e.seek(o, t.baseline.Start-o.setup)
		e.gatherFollowers(o, t.baseline.Start, math.Inf(1))
		e.gatherOthers(v, o, t.baseline.Start)
		e.place(v, t.baseline, e.victims)
		return
	}
	e.liftAlong(v, func(t *task) []arc { return t.after })
	e.liftAlong(v, func(t *task) []arc { return t.before })
}

// liftAlong follows links from a task, by chance where they branch, and lifts until it meets one that is
// at home and within the target.
func (e *ejectionSearch) liftAlong(v int32, links func(*task) []arc) {
	for arcs := links(&e.tasks[v]); len(arcs) > 0; arcs = links(&e.tasks[v]) {
		v = chance.Pick(&e.rng, arcs).task
		if s := &e.slots[v]; !s.placed || s.home && (e.MakespanWeight == 0 || s.end+e.bounds[v].rest <= e.target) {
			return
		}
		e.lift(v)
	}
}

// recreate places all that are out, and fails as soon as the cost is sure to pass a limit.
func (e *ejectionSearch) recreate(limit int64) bool {
	for ; len(e.out) > 0; e.ejections-- {
		v := e.firstOut()
		at, ok := e.choose(v)
		if !ok {
			return false
		}
		e.place(v, at, e.picked)
		e.target = max(e.target, e.slots[v].end+e.bounds[v].rest)
		if e.total+e.priceEnd(e.target) > limit || e.reached(1) {
			return false
		}
	}
	return true
}

func (e *ejectionSearch) place(v int32, at Choice, victims []int32) {
	for _, victim := range victims {
		e.lift(victim)
	}
	e.put(v, at)
	e.notes[v].placedIn = e.attempt
}
