package sky

import (
	"math"
	"sync/atomic"

	"reslot/internal/limits"
	"reslot/internal/sky/sgp4"
)

// A satellite's way round the Earth is sampled once for all sites, and interpolated to some ten metres.
const (
	arcStep = 180 // seconds
	// arcMargin is the samples before and after the day that interpolation needs.
	arcMargin  = 3
	arcSamples = day/arcStep + 2*arcMargin
	// arcsKept bounds the memory of a satellite. Tracks keep the passes that they found.
	arcsKept = 32
)

// satellite is safe for concurrent use.
type satellite struct {
	orbit *sgp4.Orbit // nil if the lines were unreadable, which validation rules out
	arcs  [arcsKept]atomic.Pointer[arc]
}

var satellites shared[[2]string, satellite]

func satelliteOf(lines [2]string) *satellite {
	return satellites.get(lines, func() *satellite {
		orbit, _ := sgp4.Parse(lines)
		return &satellite{orbit: orbit}
	})
}

func (s *satellite) known() (from, to int64) {
	if s.orbit == nil {
		return 0, 0
	}
	return int64(s.orbit.Epoch) - limits.TLEAge, int64(s.orbit.Epoch) + limits.TLEAge
}

// position is in kilometres, with x towards longitude 0 and z towards the pole.
func (s *satellite) position(t int64) (vector, bool) {
	p, ok := s.orbit.Position(float64(t))
	return vector{p[0], p[1], p[2]}.turned(siderealAngle(t)), ok
}

// arc is a satellite's positions during one day of UTC.
type arc struct {
	midnight  int64
	positions [arcSamples][3]float32
	// The positions hold from the day's start up to lasts, which is less than a day if the satellite falls.
	lasts   float64
	fastest float64 // km a second
}

func (s *satellite) arc(midnight int64) *arc {
	slot := &s.arcs[(midnight/day%arcsKept+arcsKept)%arcsKept]
	if a := slot.Load(); a != nil && a.midnight == midnight {
		return a
	}
	a := &arc{midnight: midnight, lasts: day}
	for i := range a.positions {
		t := int64(i-arcMargin+1) * arcStep
		p, ok := s.position(midnight + t)
		if !ok {
			a.lasts = float64(max(0, t-(arcMargin+1)*arcStep))
			break
		}
		a.positions[i] = [3]float32{float32(p.x), float32(p.y), float32(p.z)}
		if i > 0 {
			const chordToArc = 1.05
			a.fastest = max(a.fastest, chordToArc*p.minus(a.sample(i-1)).length()/arcStep)
		}
	}
	slot.Store(a)
	return a
}

func (a *arc) sample(i int) vector {
	p := &a.positions[i]
	return vector{float64(p[0]), float64(p[1]), float64(p[2])}
}

// at interpolates by Lagrange's polynomial through the six nearest samples.
func (a *arc) at(t float64) (p vector) {
	i := int(t / arcStep)
	x := t/arcStep - float64(i)
	left, middle, right := (x+2)*(x+1), x*(x-1), (x-2)*(x-3)
	for k, weight := range [2 * arcMargin]float64{
		-(x + 1) * middle * right / 120, (x + 2) * middle * right / 24,
		-left * (x - 1) * right / 12, left * x * right / 12,
		-left * middle * (x - 3) / 24, left * middle * (x - 2) / 120,
	} {
		p = p.plus(a.sample(i + k).times(weight))
	}
	return p
}

func (s *satellite) course(o *Observer, n *night) (course, []span) {
	into := (n.noon%day + day) % day
	midnight := float64(day - into) // in the night's own seconds
	first, second := s.arc(n.noon-into), s.arc(n.noon-into+day)
	sin, cos := math.Sincos(o.site.Lon * degree)
	here, fastest := o.site.position(o.up()), max(first.fastest, second.fastest)
	place := func(t float64) (vector, float64) {
		a, since := first, t+float64(into)
		if t > midnight {
			a, since = second, t-midnight
		}
		p := a.at(since)
		p = vector{p.x*cos + p.y*sin, p.y*cos - p.x*sin, p.z}.minus(here)
		nearness := 1 / p.length()
		return p.times(nearness), fastest * nearness
	}
	known := []span{{-float64(into), first.lasts - float64(into)}}
	return place, extend(known, span{midnight, midnight + second.lasts})
}
