package sky

import (
	"math"
	"sync"
)

// shortestPass is the stride, in seconds, with which altitude is followed. A briefer pass may be missed.
const shortestPass = 8

// body is a target that moves against the stars.
type body interface {
	// known returns the times between which its place is known.
	known() (from, to int64)
	// course returns its way across one night of a site, and the parts of the night in which that is known.
	course(o *Observer, n *night) (course, []span)
}

// course gives a direction in the local frame at some seconds into a night, and bounds how fast it turns.
type course func(t float64) (v vector, rate float64)

// moving is a body, and the nights through which one track has followed it.
type moving struct {
	body   body
	mutex  sync.RWMutex
	nights map[int64][][]span // by tier
}

// followed returns the spans of night i, by tier. Goroutines that race to compute them get equal results.
func (t *Track) followed(i int64) [][]span {
	m := t.moving
	m.mutex.RLock()
	spans, found := m.nights[i]
	m.mutex.RUnlock()
	if found {
		return spans
	}
	spans = t.follow(t.observer.night(i))
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.nights == nil {
		m.nights = map[int64][][]span{}
	}
	m.nights[i] = spans
	return spans
}

// follow narrows a night by one condition after another. Altitude comes first, since it leaves the least.
func (t *Track) follow(n *night) [][]span {
	o := t.observer
	place, known := t.moving.body.course(o, n)
	where := func(open []span, shortest float64, margin func(vector) float64) []span {
		return trace(open, shortest, func(at float64) (float64, float64) {
			v, rate := place(at)
			return margin(v), rate
		})
	}
	above := func(open []span, height float64) []span {
		return where(open, shortestPass, func(v vector) float64 { return v.dot(o.up()) - height })
	}
	awayFrom := func(open []span, other func(float64) vector, nearest float64) []span {
		return trace(open, 1, func(at float64) (float64, float64) {
			v, rate := place(at)
			return nearest - v.dot(n.local(other(at), at)), rate + spin
		})
	}

	open := above(intersect(nil, known, t.anyTarget(nil, n)), t.lowest)
	if most := or(o.site.MaxAltitude, 90); most < 90 {
		open = where(open, 1, func(v vector) float64 { return most*degree - math.Asin(max(-1, min(v.dot(o.up()), 1))) })
	}
	if most := or(o.site.MaxHourAngle, 12); most < 12 {
		sin, cos := math.Sincos(most * 15 * degree)
		open = where(open, 1, func(v vector) float64 { return v.x*sin - math.Abs(v.y)*cos })
	}
	if o.skyline != nil {
		open = where(open, 1, o.aboveSkyline)
	}
	if t.sunNearest < beyond {
		open = awayFrom(open, n.sunAt, t.sunNearest)
	}
	if t.moonNearest < beyond {
		moonlit := intersect(nil, open, n.moonUp)
		open = subtract(nil, open, subtract(nil, moonlit, awayFrom(moonlit, n.moonAt, t.moonNearest)))
	}

	tiers := make([][]span, len(t.tiers))
	tiers[len(tiers)-1] = open
	for k := len(tiers) - 2; k >= 0; k-- {
		tiers[k] = above(tiers[k+1], t.tiers[k].height)
	}
	return tiers
}
