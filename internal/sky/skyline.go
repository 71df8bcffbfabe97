package sky

import (
	"math"
	"slices"
	"sort"
	"sync/atomic"
)

// declinations is how finely the sky is divided, from pole to pole, for fixed targets to share their risings.
const declinations = 18_000

// skyline is a site's own horizon, in radians.
type skyline struct {
	azimuths, altitudes []float64 // with one more point at either end, from round the circle
	lowest, highest     float64
	steepest            float64 // altitude for each unit of azimuth; infinite at a wall
	clear               [declinations + 1]atomic.Pointer[[]span]
}

func newSkyline(points [][2]float64) *skyline {
	first, last := points[0], points[len(points)-1]
	s := &skyline{}
	for _, p := range slices.Concat([][2]float64{{last[0] - 360, last[1]}}, points, [][2]float64{{first[0] + 360, first[1]}}) {
		s.azimuths, s.altitudes = append(s.azimuths, p[0]*degree), append(s.altitudes, p[1]*degree)
	}
	s.lowest, s.highest = slices.Min(s.altitudes), slices.Max(s.altitudes)
	for i := 1; i < len(s.azimuths); i++ {
		if rise := math.Abs(s.altitudes[i] - s.altitudes[i-1]); rise > 0 {
			s.steepest = max(s.steepest, rise/(s.azimuths[i]-s.azimuths[i-1]))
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
	s, north := o.skyline, v.dot(o.north())
	level := math.Hypot(v.y, north)
	altitude := math.Atan2(v.dot(o.up()), level)
	over := altitude - s.at(math.Mod(math.Atan2(v.y, north)+2*math.Pi, 2*math.Pi))
	// A slope is nearer sideways than straight down, and the more so near the zenith.
	sideways := min(math.Abs(over)*level/(level+2*s.steepest+1e-9), level/2)
	return math.Copysign(max(sideways, altitude-s.highest, s.lowest-altitude, 1e-9), over)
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
