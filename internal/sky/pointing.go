package sky

import (
	"math"

	"reslot/internal/limits"
)

// Pointing is where a mount has to point to follow one target. It is safe for concurrent use.
type Pointing struct {
	fixed     vector
	table     ephemeris
	satellite *satellite
}

// NewPointing prepares the target of a request.
func NewPointing(r Request) Pointing {
	switch {
	case r.TLE != nil:
		return Pointing{satellite: satelliteOf(*r.TLE)}
	case r.Ephemeris != nil:
		return Pointing{table: ephemeris{r.Ephemeris}}
	}
	return Pointing{fixed: direction(r.RA*degree, r.Dec*degree)}
}

// amongStars returns the J2000 direction of any target but a satellite.
func (p Pointing) amongStars(t int64) vector {
	if p.table.Ephemeris != nil {
		return p.table.at(float64(t))
	}
	return p.fixed
}

// Known returns the times between which the target's place is known.
func (p Pointing) Known() (from, to int64) {
	switch {
	case p.satellite != nil:
		return p.satellite.known()
	case p.table.Ephemeris != nil:
		return p.table.known()
	}
	return limits.FirstSkyInstant, limits.LastSkyInstant
}

// ofDate returns the direction from a site against the equinox of date, if it is known then.
func (p Pointing) ofDate(site Site, t int64) (v vector, known bool) {
	if from, to := p.Known(); t < from || t >= to {
		return v, false
	}
	if p.satellite == nil {
		turn := precession(t)
		return turn.apply(p.amongStars(t)), true
	}
	position, known := p.satellite.position(t)
	here := site.position(direction(site.Lon*degree, site.Lat*degree))
	return position.minus(here).unit().turned(-siderealAngle(t)), known
}

// Altitude returns the target's altitude at a site, if its place is known then.
func (p Pointing) Altitude(site Site, t int64) (degrees float64, known bool) {
	v, known := p.ofDate(site, t)
	return 90 - angleBetween(v, site.zenith(t))/degree, known
}

// Fastest bounds how fast the target moves among the stars between two times, in degrees a second.
func (p Pointing) Fastest(from, to int64) float64 {
	switch {
	case p.satellite != nil:
		return math.Inf(1)
	case p.table.Ephemeris != nil:
		return p.table.fastest(from, to) / degree
	}
	return 0
}

// Slew returns the angle between two targets at one time. A satellite crosses the sky while a mount
// turns, so the way to or from one counts as the longest that there is.
func Slew(from, to Request, t int64) (degrees float64) {
	if from.TLE != nil || to.TLE != nil {
		return 180
	}
	return angleBetween(NewPointing(from).amongStars(t), NewPointing(to).amongStars(t)) / degree
}

// SunAltitude returns the altitude of the Sun's centre.
func (s Site) SunAltitude(t int64) float64 {
	return 90 - angleBetween(sunDirection(t), s.zenith(t))/degree
}
