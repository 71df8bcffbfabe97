package sky

import (
	"math"
	"sort"
)

// Position is where a body is at one time, in J2000 degrees.
type Position struct {
	At      int64
	RA, Dec float64
}

func (p Position) direction() vector { return direction(p.RA*degree, p.Dec*degree) }

// Ephemeris is two or more positions in order of time. Great circles join them.
type Ephemeris interface {
	Len() int
	Row(i int) Position
}

type ephemeris struct{ Ephemeris }

func (e ephemeris) known() (from, to int64) {
	if e.Ephemeris == nil || e.Len() < 2 {
		return 0, 0
	}
	return e.Row(0).At, e.Row(e.Len() - 1).At
}

// peak is the sine of the highest altitude that the body has at a site.
func (e ephemeris) peak(site Site) float64 {
	south, north := math.Inf(1), math.Inf(-1)
	for i := range e.Len() {
		south, north = min(south, e.Row(i).Dec), max(north, e.Row(i).Dec)
	}
	return math.Cos(max(0, south-site.Lat, site.Lat-north) * degree)
}

// stretch returns the index of the position that begins the stretch around t, or else the nearest stretch.
func (e ephemeris) stretch(t float64) int {
	return sort.Search(e.Len()-2, func(i int) bool { return float64(e.Row(i+1).At) > t })
}

// at returns the J2000 direction, which outside the table stays at the nearer end.
func (e ephemeris) at(t float64) vector {
	i := e.stretch(t)
	share := max(0, min((t-float64(e.Row(i).At))/float64(e.Row(i+1).At-e.Row(i).At), 1))
	a, b := e.Row(i).direction(), e.Row(i+1).direction()
	angle := angleBetween(a, b)
	if math.Sin(angle) < 1e-9 { // the same place, or opposite ones, which no one circle joins
		return a
	}
	return a.times(math.Sin((1 - share) * angle)).plus(b.times(math.Sin(share * angle))).unit()
}

// fastest returns the body's greatest speed between two times, in radians a second.
func (e ephemeris) fastest(from, to int64) (speed float64) {
	for i, last := e.stretch(float64(from)), e.stretch(float64(to)); i <= last; i++ {
		speed = max(speed, angleBetween(e.Row(i).direction(), e.Row(i+1).direction())/float64(e.Row(i+1).At-e.Row(i).At))
	}
	return speed
}

func (e ephemeris) course(_ *Observer, n *night) (course, []span) {
	noon, fastest := float64(n.noon), e.fastest(n.noon, n.noon+day)
	from, to := e.known()
	return func(t float64) (vector, float64) { return n.local(n.precession.apply(e.at(noon+t)), t), spin + fastest },
		[]span{{float64(from - n.noon), float64(to - n.noon)}}
}

func angleBetween(a, b vector) float64 {
	return 2 * math.Atan2(a.minus(b).length(), a.plus(b).length())
}
