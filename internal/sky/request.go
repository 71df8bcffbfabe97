package sky

import "math"

// The limits of a request that leaves them out. A satellite has none but its altitude.
const (
	defaultMinAltitude       = 30 // airmass 2; it applies only if there is no MaxAirmass either
	defaultSatelliteAltitude = 10
	defaultMaxSunAltitude    = -12 // the end of nautical twilight
	defaultMinMoonDistance   = 20
)

// airmassSteps are the airmasses above a target's best at which the penalty rises.
var airmassSteps = [...]float64{0.1, 0.25, 0.5, 1}

const mostTiers = len(airmassSteps) + 1

// Request is a target, and the conditions that it asks for. A nil condition takes its default.
type Request struct {
	// The target is at RA and Dec in J2000, unless it has an Ephemeris or a TLE, or there is NoTarget.
	RA, Dec   float64
	Ephemeris Ephemeris
	TLE       *[2]string
	NoTarget  bool

	MinAltitude, MaxAirmass              *float64
	MinSunAltitude, MaxSunAltitude       *float64
	MinSunDistance                       *float64
	MinMoonDistance, MaxMoonIllumination *float64
	Phase                                Phase
	// AirmassPenalty is the penalty for each unit of airmass above the target's best at the site.
	AirmassPenalty int64
	// NoDefaults is for a job that says nothing of the sky. Only the site's limits then bind it, and
	// the times at which a moving target can be seen at all.
	NoDefaults bool
}

// Phase is the part of each cycle from From to To, which may wrap round. A zero Period is no condition.
type Phase struct {
	Epoch            int64
	Period, From, To float64
}

// conditions are a request's, with the defaults filled in. Angles are given by their sines or cosines.
type conditions struct {
	lowest                  float64 // the sine of the target's least altitude
	sunLowest, sunHighest   float32
	sunNearest, moonNearest float64 // cosines
	moonBrightest           float32
	phase                   Phase
	airmassPenalty          int64
}

// beyond is above any sine, cosine or share, and so a limit that never binds.
const beyond = 2

func (r *Request) conditions() conditions {
	altitude, sun, moon := float64(defaultMinAltitude), float64(defaultMaxSunAltitude), float64(defaultMinMoonDistance)
	switch {
	case r.TLE != nil:
		altitude, sun, moon = defaultSatelliteAltitude, 90, 0
	case r.NoDefaults:
		altitude, sun, moon = -90, 90, 0
	case or(r.MinSunAltitude, -90) >= sun: // the default would leave no time at all
		sun = 90
	}
	c := conditions{
		lowest: math.Sin(or(r.MinAltitude, altitude) * degree), sunLowest: -beyond, sunHighest: beyond,
		sunNearest: nearest(or(r.MinSunDistance, 0)), moonNearest: nearest(or(r.MinMoonDistance, moon)),
		moonBrightest: float32(or(r.MaxMoonIllumination, beyond)), phase: r.Phase, airmassPenalty: r.AirmassPenalty,
	}
	if r.MaxAirmass != nil && (r.MinAltitude == nil || c.lowest < 1 / *r.MaxAirmass) {
		c.lowest = 1 / *r.MaxAirmass
	}
	if least := or(r.MinSunAltitude, -90); least > -90 {
		c.sunLowest = float32(math.Sin(least * degree))
	}
	if most := or(r.MaxSunAltitude, sun); most < 90 {
		c.sunHighest = float32(math.Sin(most * degree))
	}
	return c
}

func nearest(distance float64) float64 {
	if distance <= 0 {
		return beyond
	}
	return math.Cos(distance * degree)
}

func or(value *float64, fallback float64) float64 {
	if value == nil {
		return fallback
	}
	return *value
}

// tier is the penalty for staying above an altitude, given as its sine: the inverse of the airmass.
type tier struct {
	height  float64
	penalty int64
}

// tiers divides the altitudes between the limit and peak, which is the sine of the target's highest.
func (c *conditions) tiers(peak float64) []tier {
	var tiers []tier
	var penalty int64
	for _, excess := range airmassSteps {
		height, next := 1/(1/peak+excess), int64(math.Round(excess*float64(c.airmassPenalty)))
		if peak > 0 && height > c.lowest && next > penalty {
			tiers, penalty = append(tiers, tier{height, penalty}), next
		}
	}
	return append(tiers, tier{c.lowest, penalty})
}

func (c *conditions) darknessAlone() bool {
	return c.sunLowest < -1 && c.moonBrightest >= 1 && c.phase.Period == 0
}

// anyTarget appends the spans of a night that meet the conditions which do not depend on the target.
func (c *conditions) anyTarget(into []span, n *night) []span {
	if c.darknessAlone() {
		return n.darker(into, c.sunHighest)
	}
	var room [6][8]span
	open := subtract(room[0][:0], n.sun.below(room[1][:0], c.sunHighest), n.sun.below(room[2][:0], c.sunLowest))
	if c.moonBrightest < 1 {
		bright := subtract(room[1][:0], n.moonUp, n.moonLit.below(room[2][:0], c.moonBrightest))
		open = subtract(room[3][:0], open, bright)
	}
	return intersect(into, open, c.phase.spans(room[4][:0], n.noon))
}

// spans appends the times of a night that lie in the phase. They may reach past the night.
func (p Phase) spans(into []span, noon int64) []span {
	share := p.To - p.From
	if share < 0 {
		share++
	}
	if p.Period == 0 || share >= 1 {
		return append(into, span{0, day})
	}
	// To the millisecond, so that 0.95 of two days is not rounded inward by a whole second.
	at := func(cycles float64) float64 { return math.Round((cycles*p.Period-float64(noon-p.Epoch))*1e3) / 1e3 }
	for cycle := math.Floor(float64(noon-p.Epoch)/p.Period) - 1; at(cycle+p.From) < day; cycle++ {
		into = append(into, span{at(cycle + p.From), at(cycle + p.From + share)})
	}
	return into
}
