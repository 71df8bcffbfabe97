package place

import (
	"math"
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/timeline"
)

// A Spot is a stretch of one window of one way to do a job: the work lies within [first, last].
type Spot struct {
	Mode                 int32
	Assignment           *model.Assignment
	First, Last, penalty int64
	// until is the end of the window, which work that pauses may need.
	until int64
}

// FindSpots lists a job's spots within the limits. Of a mode with many places it lists a few, near the given
// time, or anywhere if that is -forever.
func (pl *Placer) FindSpots(j model.JobID, limits *model.Bounds, near int64) []Spot {
	pl.spots = pl.spots[:0]
	return pl.addAllSpots(j, limits, near)
}

func (pl *Placer) addAllSpots(j model.JobID, limits *model.Bounds, near int64) []Spot {
	jb := &pl.board.Jobs[j]
	for i := range jb.Def.Modes {
		m := &jb.Def.Modes[i]
		from, to := pl.board.Span(jb, m, limits)
		if to-from < m.Least {
			continue
		}
		pl.board.Steps++
		for _, assignment := range pl.assignments(j, jb, m, from, to) {
			if jb.Def.PinAllows(assignment) {
				pl.addSpots(jb, int32(i), assignment, from, to, near)
			}
		}
	}
	return pl.spots
}

func (pl *Placer) addSpots(jb *board.Job, modeIndex int32, assignment *model.Assignment, from, to, near int64) {
	m := &jb.Def.Modes[modeIndex]
	longest, wanted := spotHolds*max(1, m.Hold()), math.MaxInt
	if m.ManyPlaces {
		last := max(from, min(to-m.Least, pl.board.LastEnd()))
		if near == -model.Forever {
			near = pl.cheapTime(assignment, from, last)
		}
		from, wanted = max(from, min(near, last)-longest/2), fewSpots
		if jb.Def.UsesSky {
			from = pl.firstVisible(jb, m, assignment, from, to)
			near, to = max(near, from), min(to, from+2*model.Day+m.Length)
		}
	}
	for _, w := range pl.board.Windows(jb, m, assignment, from, to) {
		first, last := max(w.Start, from), min(w.End, to)
		if last-first < m.Least {
			continue
		}
		if last-first > longest {
			if near > -model.Forever {
				first = max(first, min(near-longest/2, last-longest))
			} else {
				first = pl.rng.Between(first, last-longest)
			}
			last = first + longest
		}
		pl.spots = append(pl.spots, Spot{modeIndex, assignment, first, last, w.Penalty, min(w.End, to)})
		wanted--
		if wanted == 0 {
			return
		}
	}
}

// cheapTime returns a time within [from, to] at which an assignment does work of little worth: the least
// of a sample, which costs the same at any size. Where all work is alike, it is any time.
func (pl *Placer) cheapTime(assignment *model.Assignment, from, to int64) int64 {
	best, least := pl.rng.Between(from, to), math.Inf(1)
	if len(assignment.Uses) == 0 || pl.board.Totals.Lost == 0 {
		return best
	}
	r := &pl.board.Resources[assignment.Uses[0].Resource]
	first, end := r.From(from), r.From(to)
	for range min(end-first, 1+pl.rng.Below(sampledHolds)) {
		h := r.At(first + pl.rng.Below(end-first))
		pl.board.Steps += 2 // a job that is not in the cache
		if density := float64(pl.board.Jobs[h.Job].Def.Priority) / float64(h.End-h.Begin); density < least {
			best, least = h.Begin, density
		}
	}
	return best
}

// firstVisible returns the first time, of a few ever further on, near which a job has a window.
func (pl *Placer) firstVisible(jb *board.Job, m *model.Mode, assignment *model.Assignment, from, to int64) int64 {
	fits := func(w model.Window) bool { return w.End-w.Start >= m.Least }
	for next, stride := from, int64(2*model.Day); next < to; next, stride = next+stride, min(2*stride, 32*model.Day) {
		if slices.ContainsFunc(pl.board.Windows(jb, m, assignment, next, min(to, next+2*model.Day+m.Length)), fits) {
			return next
		}
	}
	return from
}

// A chooser keeps the value with the fewest conflicts seen for one job.
type chooser struct {
	*Placer
	id           model.JobID
	limits, soft model.Bounds
	// noise is how far a price may be blurred upwards, as a share of itself.
	noise float64
	avoid model.Placement

	best      model.Placement
	bestPrice float64
}

// LeastConflicts is the min-conflicts choice: of the starts at the edges of windows, holds and links,
// the one at which a lifted job displaces the least, weighted by worth. Without noise it looks at
// every spot; with noise, at a few.
func (pl *Placer) LeastConflicts(j model.JobID, noise float64, avoid *model.Placement) (model.Placement, bool) {
	jb := &pl.board.Jobs[j]
	c := chooser{Placer: pl, id: j, noise: noise, avoid: *avoid, bestPrice: math.Inf(1)}
	c.limits, c.soft = pl.SearchBounds(j, board.LockedLinks), pl.board.LinkBounds(jb, board.EveryLink)
	near := max(pl.PreferredStart(j), c.soft.FirstStart, pl.board.Earliest)
	wanted := mostSpots
	if noise > 0 {
		wanted = 1 + pl.rng.Below(sampledSpots)
		if pl.rng.Chance(roamShare) {
			near = -model.Forever
		}
	}
	ahead := pl.reach(j).Within(c.limits)
	spots := pl.FindSpots(j, &ahead, near)
	if len(spots) == 0 && ahead != c.limits {
		spots = pl.FindSpots(j, &c.limits, near)
	}
	for i := 0; i < cheapTimes && noise == 0 && jb.Def.Modes[0].ManyPlaces; i++ {
		spots = pl.addAllSpots(j, &ahead, -model.Forever)
	}
	for i := 0; i < len(spots) && (i < wanted || !c.best.Placed() && i < mostSpots); i++ {
		if len(spots) > wanted {
			k := i + pl.rng.Below(len(spots)-i)
			spots[i], spots[k] = spots[k], spots[i]
		}
		c.sweep(&spots[i])
	}
	if jb.Def.Split.Most > 0 && (noise == 0 || !c.best.Placed() || pl.rng.Chance(splitShare)) {
		onHeap := c // as in offerSplits
		onHeap.weighSplits(near)
		c.best = onHeap.best
	}
	return c.best, c.best.Placed()
}

// lengthAt is the work to sweep a spot with: all that fits, or with noise sometimes what the quota leaves, or the least.
func (c *chooser) lengthAt(at *Spot) int64 {
	jb := &c.board.Jobs[c.id]
	m := &jb.Def.Modes[at.Mode]
	length := min(m.Length, at.Last-at.First)
	if left := c.board.QuotaLeft(jb); m.Least <= left && left < length && c.noise > 0 && c.rng.Chance(shortenShare) {
		length = left
	}
	if m.Least < length && c.noise > 0 && c.rng.Chance(shortenShare) {
		length = m.Least
	}
	return length
}

func (c *chooser) sweep(at *Spot) {
	jb := &c.board.Jobs[c.id]
	m := &jb.Def.Modes[at.Mode]
	length := c.lengthAt(at)
	after := func(t int64) { c.weigh(at, t+m.Setup, length) }
	before := func(t int64) { c.weigh(at, t-m.Teardown-length, length) }
	c.weigh(at, at.First, length)
	c.weigh(at, at.Last-length, length)
	for _, start := range [...]int64{c.soft.FirstStart, c.soft.LastStart, c.soft.FirstEnd - length, c.soft.LastEnd - length, c.PreferredStart(c.id)} {
		if at.First < start && start < at.Last-length {
			c.weigh(at, start, length)
		}
	}
	if len(jb.Def.Flows) > 0 {
		c.weigh(at, c.board.FirstInStock(jb, max(at.First, c.soft.FirstStart), at.Last-length, length), length)
	}
	if m.Length == 0 {
		return
	}
	from, to := at.First-m.Setup, at.Last+m.Teardown
	exclusive := slices.ContainsFunc(at.Assignment.Uses, func(u model.Use) bool { return c.board.Resources[u.Resource].Def.Capacity == 1 })
	for _, u := range at.Assignment.Uses {
		r := &c.board.Resources[u.Resource]
		c.board.Steps += 2
		// Where the job also has a resource to itself, that one's holds give most of the edges.
		everyStep := r.Def.Capacity > 1 && !exclusive
		last := timeline.Level{Open: -1}
		for step := range r.Steps(from, to) {
			had, has := last.Used+int64(u.Amount) <= last.Open, step.Used+int64(u.Amount) <= step.Open
			switch shared := r.Def.Capacity > 1; {
			case last.Open < 0:
			case step.Open > last.Open, shared && has && !had, everyStep && step.Used < last.Used:
				after(step.Begin)
			case step.Open < last.Open, shared && had && !has, everyStep:
				before(step.Begin)
			}
			last = step.Level
		}
		if r.Def.Capacity > 1 {
			continue
		}
		if r.Def.Sequenced {
			after(c.board.ReadyAfter(r, r.From(from)-1, jb))
		}
		c.edges = r.Overlapping(c.edges[:0], from, to)
		for _, h := range c.edges[:min(len(c.edges), mostEdges)] {
			var gapAfter, gapBefore int64
			if r.Def.Sequenced {
				other := c.board.Jobs[h.Job].Def.Spec
				c.board.Steps += 3
				gapAfter, gapBefore = r.Def.LeastGap(other, jb.Def.Spec), r.Def.LeastGap(jb.Def.Spec, other)
			}
			after(h.End + gapAfter)
			if h.Begin < c.board.Now && gapAfter > 0 && jb.Def.Spec.Preempts {
				after(c.board.Now + gapAfter)
			}
			before(h.Begin - gapBefore)
		}
	}
}

func (c *chooser) weigh(at *Spot, start, length int64) {
	if start < at.First || start+length > at.Last {
		return
	}
	jb := &c.board.Jobs[c.id]
	p := jb.Def.Placement(at.Mode, at.Assignment, start, start+length)
	if jb.Def.Pauses && len(p.Uses()) > 0 {
		p, _ = c.board.Lay(jb, at.Mode, at.Assignment, start, length, at.until)
	}
	if p.Placed() {
		c.weighPlacement(&p, jb.Def.Modes[at.Mode].Penalty+at.penalty)
	}
}

func (c *chooser) weighPlacement(p *model.Placement, penalty int64) {
	if !c.limits.Admits(p) || p.Same(&c.avoid) {
		return
	}
	// The least of blurs breaks ties at random.
	blur := 1 + (c.noise+1e-9)*c.rng.Float()
	own := c.Prices.of(c.board.PriceAt(&c.board.Jobs[c.id], p, penalty))
	if own*blur >= c.bestPrice {
		return
	}
	if price, ok := c.ConflictsAt(c.id, p, c.bestPrice/blur-own); ok {
		c.best, c.bestPrice = *p, (own+price)*blur
	}
}
