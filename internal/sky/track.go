package sky

import (
	"cmp"
	"math"
	"slices"

	"reslot/internal/limits"
)

// Window is a time in which work may lie, at a price.
type Window struct{ Start, End, Penalty int64 }

// Track is one request at one site. Its windows never change, and it is safe for concurrent use.
type Track struct {
	observer *Observer
	conditions
	tiers []tier // from the highest altitude down to the limit

	// A track has a fixed target, a moving one, or neither.
	fixed  bool
	target vector
	// On a night whose Moon is further off at midnight than moonFar, a cosine, the Moon cannot matter.
	moonFar float64
	// usual is set if it asks for no more than altitude, darkness and distance from the Moon.
	usual  bool
	moving *moving
}

// satelliteRequest is all that a satellite's windows at one site depend on.
type satelliteRequest struct {
	lines [2]string
	conditions
}

// Track prepares a request for this site. Jobs that ask the same of one satellite share the work.
func (o *Observer) Track(r Request) *Track {
	t := &Track{observer: o, conditions: r.conditions()}
	switch {
	case r.NoTarget:
		t.tiers = []tier{{}}
	case r.TLE != nil:
		return o.satellites.get(satelliteRequest{*r.TLE, t.conditions}, func() *Track {
			t.moving, t.tiers = &moving{body: satelliteOf(*r.TLE)}, t.conditions.tiers(1)
			return t
		})
	case r.Ephemeris != nil:
		table := ephemeris{r.Ephemeris}
		t.moving, t.tiers = &moving{body: table}, t.conditions.tiers(table.peak(o.site))
	default:
		t.fixed, t.target, t.moonFar = true, direction(r.RA*degree, r.Dec*degree), beyond
		t.usual = t.darknessAlone() && t.sunNearest == beyond && !o.site.Limited()
		if t.moonNearest < beyond {
			t.moonFar = math.Cos(min(math.Pi, math.Acos(t.moonNearest)+moonDrift*degree))
		}
		t.tiers = t.conditions.tiers(math.Cos((o.site.Lat - r.Dec) * degree))
	}
	return t
}

// Windows appends the windows that overlap [from, to), clipped to it and sorted by Start. No other edge
// and no penalty depends on the range. Windows are disjoint or nested; an inner one has a lower
// penalty. Outside the years 1900 to 2199 there are none.
func (t *Track) Windows(into []Window, from, to int64) []Window {
	from, to = max(from, limits.FirstSkyInstant), min(to, limits.LastSkyInstant)
	if t.moving != nil {
		earliest, latest := t.moving.body.known()
		from, to = max(from, earliest), min(to, latest)
	}
	o, first := t.observer, len(into)
	list := windowList{from: from, to: to}
	var usableRoom, aboveRoom, bothRoom [8]span
	for i := (from - o.firstNoon) / day; from < to && o.firstNoon+i*day < to; i++ {
		list.noon = o.firstNoon + i*day
		switch {
		case t.moving != nil:
			for k, spans := range t.followed(i) {
				into = list.add(into, k, t.tiers[k].penalty, spans)
			}
		case t.fixed:
			n := o.night(i)
			target := n.precession.apply(t.target)
			usable := t.usable(usableRoom[:0], n, target)
			if len(usable) == 0 {
				continue
			}
			path := o.path(n, target)
			for k, tier := range t.tiers {
				into = list.add(into, k, tier.penalty, intersect(bothRoom[:0], usable, path.above(aboveRoom[:0], tier.height)))
			}
		default:
			into = list.add(into, 0, 0, t.anyTarget(usableRoom[:0], o.night(i)))
		}
	}
	if len(t.tiers) == 1 {
		return into
	}
	return into[:first+len(nest(into[first:]))]
}

// windowList turns the spans of one night after another into windows.
type windowList struct {
	from, to, noon int64
	// last is, by tier, the length of the list after its last window, which the next night may extend.
	last [mostTiers]int
}

func (l *windowList) add(into []Window, tier int, penalty int64, spans []span) []Window {
	for _, s := range spans {
		w := Window{max(l.from, l.noon+int64(math.Ceil(s.from))), min(l.to, l.noon+int64(s.to)), penalty}
		switch last := l.last[tier]; {
		case w.Start >= w.End:
		case last > 0 && into[last-1].End == w.Start:
			into[last-1].End = w.End
		default:
			into = append(into, w)
			l.last[tier] = len(into)
		}
	}
	return into
}

// nest sorts windows, and drops each that is no wider than a cheaper one.
func nest(windows []Window) []Window {
	slices.SortFunc(windows, func(a, b Window) int {
		if a.Start != b.Start {
			return cmp.Compare(a.Start, b.Start)
		}
		return cmp.Or(cmp.Compare(b.End, a.End), cmp.Compare(a.Penalty, b.Penalty))
	})
	return slices.CompactFunc(windows, func(a, b Window) bool { return a.Start == b.Start && a.End == b.End })
}
