// Package sky computes when a star, a planet or a satellite can be observed from a site: high enough,
// within the mount's reach, after twilight and away from the Moon.
// It applies precession and no refraction. Angles are degrees, times Unix seconds.
//
// All that targets have in common is computed once for each site and night, so that a night of one
// fixed target costs a few multiplications and two inverse functions. A moving target is followed
// through each night once, and the result is kept.
package sky

import (
	"math"
	"reflect"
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
	skyline        *skyline // nil if the site has no horizon of its own
	satellites     shared[satelliteRequest, Track]
	pages          [nights/nightsAPage + 1]atomic.Pointer[page]
}

// NewObserver returns an observer at site.
func NewObserver(site Site) *Observer {
	o := &Observer{site: site}
	o.sinLat, o.cosLat = math.Sincos(site.Lat * degree)
	o.firstNoon = limits.FirstSkyInstant - day + (day/2-int64(math.Remainder(site.Lon, 360)*day/360))%day
	if site.Horizon != nil && len(*site.Horizon) > 0 {
		o.skyline = newSkyline(*site.Horizon)
	}
	return o
}

// At reports whether the observer is that of a site, limits and all.
func (o *Observer) At(site Site) bool { return reflect.DeepEqual(o.site, site) }

// Limited reports whether the site has a horizon, or its mount has limits.
func (s Site) Limited() bool {
	return s.Horizon != nil || s.MaxAltitude != nil || s.MaxHourAngle != nil
}

// The local frame turns with the Earth: x is where the meridian crosses the equator, y is east, and z the pole.

func (o *Observer) up() vector { return vector{o.cosLat, 0, o.sinLat} }

func (o *Observer) north() vector { return vector{-o.sinLat, 0, o.cosLat} }

// night is the sky from one local mean noon to the next.
type night struct {
	noon           int64
	precession     rotation
	localAngle     float64 // the sidereal time at its start
	sun            curve   // the sine of the Sun's altitude
	sunFrom, sunTo vector  // its direction at either end
	moon           [3]curve
	moonLit        curve
	usualDark      []span // by the default limit, which most jobs take
	moonUp         []span
	dark           atomic.Pointer[darkness]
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
	n := &night{noon: noon, precession: precession(noon + day/2), localAngle: site.localAngle(noon)}
	n.sunFrom, n.sunTo = sunDirection(noon), sunDirection(noon+day)
	var moonDepth curve
	for i := range n.sun {
		t := noon + int64(i)*sampleStep
		zenith, sun, moon := site.zenith(t), sunDirection(t), moonPosition(t)
		n.sun[i], n.moonLit[i] = float32(sun.dot(zenith)), float32(illumination(sun, moon))
		moon = moon.minus(site.position(zenith)).unit()
		n.moon[0][i], n.moon[1][i], n.moon[2][i] = float32(moon.x), float32(moon.y), float32(moon.z)
		moonDepth[i] = float32(-moon.dot(zenith))
	}
	n.usualDark, n.moonUp = n.sun.below(nil, defaultDark), moonDepth.below(nil, 0)
	return n
}

var defaultDark = float32(math.Sin(defaultMaxSunAltitude * degree))

// darker appends the spans in which the sine of the Sun's altitude is under a limit.
func (n *night) darker(into []span, limit float32) []span {
	if limit == defaultDark {
		return append(into, n.usualDark...)
	}
	return n.sun.below(into, limit)
}

func (n *night) moonSample(i int) vector {
	return vector{float64(n.moon[0][i]), float64(n.moon[1][i]), float64(n.moon[2][i])}
}

func (n *night) moonAt(t float64) vector {
	i := min(int(t/sampleStep), samples-2)
	return n.moonSample(i).towards(n.moonSample(i+1), t/sampleStep-float64(i)).unit()
}

func (n *night) sunAt(t float64) vector { return n.sunFrom.towards(n.sunTo, t/day).unit() }

// local turns a direction of date into the local frame, at t seconds into the night.
func (n *night) local(v vector, t float64) vector { return v.turned(n.localAngle + spin*t) }
