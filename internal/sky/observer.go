// Package sky computes when a target can be observed from a site: high enough, after twilight and
// away from the Moon. It applies precession and no refraction. Angles are degrees, times Unix seconds.
//
// All that targets have in common is computed once for each site and night, so that a night of one
// target costs a few multiplications and two inverse functions.
package sky

import (
	"math"
	"sync/atomic"

	"reslot/internal/limits"
)

// Site is where on Earth an observer stands: degrees north and east, and metres.
type Site struct {
	Lat, Lon, Elevation float64
	// Horizon is the skyline, as points of azimuth and altitude. Nil is none, as for the mount's limits.
	Horizon      *[][2]float64
	MaxAltitude  *float64
	MaxHourAngle *float64 // hours
}

const (
	nights      = (limits.LastSkyInstant-limits.FirstSkyInstant)/day + 2
	nightsAPage = 256
)

type page [nightsAPage]atomic.Pointer[night]

// Observer is a site and the nights computed for it so far. It is safe for concurrent use.
type Observer struct {
	site           Site
	sinLat, cosLat float64
	firstNoon      int64
	pages          [nights/nightsAPage + 1]atomic.Pointer[page]
}

// NewObserver returns an observer at site.
func NewObserver(site Site) *Observer {
	o := &Observer{site: site}
	o.sinLat, o.cosLat = math.Sincos(site.Lat * degree)
	o.firstNoon = limits.FirstSkyInstant - day + (day/2-int64(math.Remainder(site.Lon, 360)*day/360))%day
	return o
}

// night is the sky from one local mean noon to the next.
type night struct {
	precession rotation
	localAngle float64 // the sidereal time at its start
	sun        curve   // the sine of the Sun's altitude
	moon       [3]curve
	moonUp     []span
}

// night returns night i, counted from firstNoon. Goroutines that race to compute it get equal results.
func (o *Observer) night(i int64) *night {
	slot := &o.pages[i/nightsAPage]
	if slot.Load() == nil {
		slot.CompareAndSwap(nil, new(page))
	}
	entry := &slot.Load()[i%nightsAPage]
	n := entry.Load()
	if n == nil {
		n = newNight(o.site, o.firstNoon+i*day)
		entry.Store(n)
	}
	return n
}

func newNight(site Site, noon int64) *night {
	n := &night{precession: precession(noon + day/2), localAngle: site.localAngle(noon)}
	var moonDepth curve
	for i := range n.sun {
		t := noon + int64(i)*sampleStep
		zenith, moon := site.zenith(t), site.moonDirection(t)
		n.sun[i] = float32(sunDirection(t).dot(zenith))
		n.moon[0][i], n.moon[1][i], n.moon[2][i] = float32(moon.x), float32(moon.y), float32(moon.z)
		moonDepth[i] = float32(-moon.dot(zenith))
	}
	n.moonUp = moonDepth.below(nil, 0)
	return n
}

// moonward is the cosine of the angle between the Moon and a direction, at sample i.
func (n *night) moonward(v vector, i int) float64 {
	return v.dot(vector{float64(n.moon[0][i]), float64(n.moon[1][i]), float64(n.moon[2][i])})
}
