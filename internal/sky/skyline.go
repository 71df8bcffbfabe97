package sky

import (
	"math"
	"slices"
	"sort"
	"sync/atomic"
)

// declinations is how finely the sky is divided, from pole to pole, for fixed targets to share their risings.
const declinations = 18_000

// sectors are half-widths in degrees. The wider a sector that a target clears, the further it can move unwatched.
var sectors = [...]int{1, 3, 9, 27}

type extremes struct{ low, high float64 }

func (e extremes) with(other extremes) extremes {
	return extremes{min(e.low, other.low), max(e.high, other.high)}
}

// skyline is a site's own horizon, in radians.
type skyline struct {
	azimuths, altitudes []float64 // with one more point at either end, from round the circle
	// around holds, for each degree of azimuth, the extremes within each of sectors on either side.
	around [360][len(sectors)]extremes
	clear  [declinations + 1]atomic.Pointer[[]span]
}

func newSkyline(points [][2]float64) *skyline {
	first, last := points[0], points[len(points)-1]
	s := &skyline{}
	for _, p := range slices.Concat([][2]float64{{last[0] - 360, last[1]}}, points, [][2]float64{{first[0] + 360, first[1]}}) {
		s.azimuths, s.altitudes = append(s.azimuths, p[0]*degree), append(s.altitudes, p[1]*degree)
	}
	var within [360]extremes
	for i := range within {
		west, east := s.at(float64(i)*degree), s.at(float64(i+1)*degree)
		within[i] = extremes{min(west, east), max(west, east)}
	}
	for _, p := range points { // a point on the border of two degrees may be the top of a wall in either
		for _, i := range [...]int{int(p[0]) % 360, int(math.Ceil(p[0])+359) % 360} {
			within[i] = within[i].with(extremes{p[1] * degree, p[1] * degree})
		}
	}
	for i := range s.around {
		for k, width := range sectors {
			s.around[i][k] = within[i]
			for near := i - width; near <= i+width; near++ {
				s.around[i][k] = s.around[i][k].with(within[(near+360)%360])
			}
		}
	}
	return s
}

func (s *skyline) at(azimuth float64) float64 {
	i := sort.Search(len(s.azimuths)-1, func(i int) bool { return s.azimuths[i] > azimuth })
	width := s.azimuths[i] - s.azimuths[i-1]
	if width == 0 {
		return s.altitudes[i]
	}
	return s.altitudes[i-1] + (s.altitudes[i]-s.altitudes[i-1])*(azimuth-s.azimuths[i-1])/width
}

// aboveSkyline is the margin of a direction in the local frame.
func (o *Observer) aboveSkyline(v vector) float64 {
	north := v.dot(o.north())
	level := math.Sqrt(v.y*v.y + north*north)
	altitude, azimuth := math.Atan2(v.dot(o.up()), level), math.Atan2(-v.y, -north)+math.Pi
	margin := 1e-9 // enough to have a sign
	for k, nearby := range &o.skyline.around[int(azimuth/degree)%360] {
		const sineOverAngle = 0.96 // at the widest sector
		sideways := sineOverAngle * float64(sectors[k]) * degree * level
		margin = max(margin, min(sideways, max(altitude-nearby.high, nearby.low-altitude)))
	}
	return math.Copysign(margin, altitude-o.skyline.at(azimuth))
}

// clearOfSkyline returns when a fixed target is above the skyline, in seconds from its transit.
func (o *Observer) clearOfSkyline(sinDec float64) []span {
	step := math.Round(math.Acos(max(-1, min(sinDec, 1))) / math.Pi * declinations)
	entry := &o.skyline.clear[int(step)]
	if known := entry.Load(); known != nil {
		return *known
	}
	transit := direction(0, math.Pi/2-step*math.Pi/declinations)
	spans := trace([]span{{-siderealDay / 2, siderealDay / 2}}, 1, func(t float64) (margin, rate float64) {
		return o.aboveSkyline(transit.turned(spin * t)), spin
	})
	entry.Store(&spans)
	return spans
}
