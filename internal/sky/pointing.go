package sky

import "math"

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
	case len(r.Ephemeris) > 1:
		return Pointing{table: r.Ephemeris}
	}
	return Pointing{fixed: direction(r.RA*degree, r.Dec*degree)}
}

// at returns the J2000 direction. That of a satellite is unknown without a site, or once it has fallen.
func (p Pointing) at(site *Site, t int64) (v vector, known bool) {
	switch {
	case p.table != nil:
		return p.table.at(float64(t)), true
	case p.satellite == nil:
		return p.fixed, true
	}
	if from, to := p.satellite.known(); site == nil || t < from || t >= to {
		return v, false
	}
	position, known := p.satellite.position(t)
	here, turn := site.position(direction(site.Lon*degree, site.Lat*degree)), precession(t)
	return turn.undo(position.minus(here).unit().turned(-siderealAngle(t))), known
}

// Altitude returns the target's altitude at a site, if its place is known then.
func (p Pointing) Altitude(site Site, t int64) (degrees float64, known bool) {
	v, known := p.at(&site, t)
	if p.table != nil {
		from, to := p.table.known()
		known = from <= t && t <= to
	}
	turn := precession(t)
	return 90 - angleBetween(turn.apply(v), site.zenith(t))/degree, known
}

// Slew returns the angle from one target as it is left to another as it is taken up. Where a place is
// unknown, it is the widest that it could be. site may be nil.
func Slew(site *Site, from Pointing, left int64, to Pointing, taken int64) (degrees float64) {
	a, knownFrom := from.at(site, left)
	b, knownTo := to.at(site, taken)
	if !knownFrom || !knownTo {
		return 180
	}
	return angleBetween(a, b) / degree
}

// Range returns a place in J2000, and how far from it the target ever gets.
func (p Pointing) Range() (ra, dec, radius float64) {
	centre := p.fixed
	switch {
	case p.satellite != nil:
		return 0, 0, 180
	case p.table != nil:
		centre = p.table[len(p.table)/2].direction()
		for _, row := range p.table {
			radius = max(radius, angleBetween(centre, row.direction())/degree)
		}
		if radius > 90 { // so wide a cap no longer holds the circles between its points
			radius = 180
		}
	}
	return math.Atan2(centre.y, centre.x) / degree, math.Asin(centre.z) / degree, radius
}
