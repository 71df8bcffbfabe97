// Package sgp4 finds where a satellite is from its two-line elements. It follows the equations of
// Spacetrack Report No. 3 (Hoots and Roehrich, 1980), deep space included, as corrected in "Revisiting
// Spacetrack Report #3" (Vallado, Crawford, Hujsak and Kelso, 2006). Short names are those papers' symbols.
//
// Inside the package, lengths are Earth radii, times are minutes from the epoch, and angles are radians.
package sgp4

import (
	"math"
	"slices"
)

// The Earth of WGS 72, to which elements are fitted.
const (
	earthRadius = 6378.135               // km
	ke          = 0.07436691613317342    // the root of its gravitational parameter
	earthSpin   = 4.37526908801129966e-3 // radians a minute
	j2          = 0.001082616
	j3          = -0.00000253881
	j4          = -0.00000165597
)

const (
	degree      = math.Pi / 180
	turn        = 2 * math.Pi
	minutesADay = 1440
	// deepSpacePeriod is where the Sun and the Moon begin to matter, in minutes.
	deepSpacePeriod = 225
)

// elements are an orbit's mean elements, or their rates, or changes to them.
type elements struct{ motion, eccentricity, inclination, node, perigee, anomaly float64 }

// plus returns e after a time at these rates.
func (e elements) plus(rate elements, t float64) elements {
	return elements{
		e.motion + rate.motion*t, e.eccentricity + rate.eccentricity*t, e.inclination + rate.inclination*t,
		e.node + rate.node*t, e.perigee + rate.perigee*t, e.anomaly + rate.anomaly*t,
	}
}

// axisOf is the semi-major axis that goes with a mean motion.
func axisOf(motion float64) float64 { return math.Cbrt(square(ke / motion)) }

func square(x float64) float64 { return x * x }

// polynomial takes its coefficients from the constant term up.
func polynomial(x float64, coefficients ...float64) (sum float64) {
	for _, c := range slices.Backward(coefficients) {
		sum = sum*x + c
	}
	return sum
}

// Orbit is one set of elements, ready to be propagated. It never changes, and is safe for concurrent use.
type Orbit struct {
	// Epoch is the time of the elements, in Unix seconds.
	Epoch float64

	start, rate elements
	drag        drag
	bodies      []thirdBody // none near the Earth
	resonance   *resonance
}

func newOrbit(epoch float64, start elements, bStar float64) *Orbit {
	start.motion = brouwerMotion(start)
	o := &Orbit{Epoch: epoch, start: start, rate: gravityRates(start)}
	deep := turn/start.motion >= deepSpacePeriod
	o.drag = newDrag(start, bStar, deep)
	if !deep {
		return o
	}
	perigeeRate := o.rate.perigee
	o.bodies = sunAndMoon(epoch, start)
	for _, body := range o.bodies {
		o.rate = o.rate.plus(body.rate, 1)
	}
	o.resonance = newResonance(epoch, start, o.rate, perigeeRate)
	return o
}

// brouwerMotion recovers the mean motion from Kozai's, which is what a TLE gives.
func brouwerMotion(e elements) float64 {
	k := 0.75 * j2 * (3*square(math.Cos(e.inclination)) - 1) / math.Pow(1-square(e.eccentricity), 1.5)
	a := axisOf(e.motion)
	a *= polynomial(k/square(a), 1, -1.0/3, -1, -134.0/81)
	return e.motion / (1 + k/square(a))
}

// gravityRates are the steady drifts that the Earth's oblateness causes.
func gravityRates(e elements) elements {
	cos, beta2 := math.Cos(e.inclination), 1-square(e.eccentricity)
	cos2, p2 := cos*cos, square(axisOf(e.motion)*beta2)
	first := 1.5 * j2 / p2
	second, fourth := first*j2/p2/32, -15.0/32*j4/square(p2)
	return elements{
		anomaly: e.motion * (1 + math.Sqrt(beta2)*(first*(3*cos2-1)/2+second*polynomial(cos2, 13, -78, 137))),
		perigee: e.motion * (first*(5*cos2-1)/2 + second*polynomial(cos2, 7, -114, 395) + fourth*polynomial(cos2, 3, -36, 49)),
		node:    e.motion * cos * (-first + 8*second*(4-19*cos2) + 2*fourth*(3-7*cos2)),
	}
}

// Position returns where the satellite is at a Unix time, in kilometres, in the frame of the true
// equator and mean equinox. It reports false once the orbit has decayed, or the model has broken down.
func (o *Orbit) Position(unix float64) (position [3]float64, ok bool) {
	t := (unix - o.Epoch) / 60
	e := o.start.plus(o.rate, t)
	e.node += o.drag.node * t * t
	if o.resonance != nil {
		e = o.resonance.apply(e, t)
	}
	e, axis := o.drag.apply(e, t)
	if ok = e.motion > 0 && axis > 0 && -0.001 <= e.eccentricity && e.eccentricity < 1; !ok {
		return position, false
	}
	e.eccentricity = max(e.eccentricity, 1e-6)
	if o.bodies != nil {
		e = perturb(e, o.bodies, t)
	}
	return osculate(e, axis)
}

// osculate adds the periodic effects of the Earth's shape to mean elements, and returns the position.
func osculate(e elements, axis float64) (position [3]float64, ok bool) {
	sinI, cosI := math.Sincos(e.inclination)
	sinPerigee, cosPerigee := math.Sincos(e.perigee)
	longPeriod := -0.5 * j3 / j2 * sinI / (axis * (1 - square(e.eccentricity)))
	ax, ay := e.eccentricity*cosPerigee, e.eccentricity*sinPerigee+longPeriod
	mean := e.anomaly + e.perigee + longPeriod*ax*(3+5*cosI)/2/max(1+cosI, 1.5e-12)
	sinE, cosE := kepler(math.Mod(mean, turn), ax, ay)

	beta2 := 1 - ax*ax - ay*ay
	beta, p, r := math.Sqrt(beta2), axis*beta2, axis*(1-ax*cosE-ay*sinE)
	skew := (ax*sinE - ay*cosE) / (1 + beta)
	sinU, cosU := axis/r*(sinE-ay-ax*skew), axis/r*(cosE-ax+ay*skew)
	sin2U, cos2U := 2*sinU*cosU, 1-2*sinU*sinU

	k, cos2 := j2/2/square(p), cosI*cosI
	r = r*(1-1.5*k*beta*(3*cos2-1)) + k*p*(1-cos2)*cos2U/2
	if ok = r >= 1 && e.eccentricity >= 0 && e.eccentricity < 1; !ok { // NaN fails too
		return position, false
	}
	sinU, cosU = math.Sincos(math.Atan2(sinU, cosU) - k*(7*cos2-1)*sin2U/4)
	sinNode, cosNode := math.Sincos(e.node + 1.5*k*cosI*sin2U)
	sinI, cosI = math.Sincos(e.inclination + 1.5*k*cosI*sinI*cos2U)
	r *= earthRadius
	return [3]float64{r * (cosNode*cosU - sinNode*cosI*sinU), r * (sinNode*cosU + cosNode*cosI*sinU), r * sinI * sinU}, true
}

// kepler solves Kepler's equation for the eccentric anomaly plus the perigee, by Newton's method.
func kepler(mean, ax, ay float64) (sin, cos float64) {
	angle := mean
	for range 10 {
		sin, cos = math.Sincos(angle)
		step := (mean - angle + ax*sin - ay*cos) / (1 - ax*cos - ay*sin)
		if math.Abs(step) < 1e-12 {
			break
		}
		angle += max(-0.95, min(step, 0.95))
	}
	return sin, cos
}
