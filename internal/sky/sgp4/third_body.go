package sgp4

import "math"

// thirdBody is the pull of the Sun or the Moon on one orbit.
type thirdBody struct {
	anomaly, motion, eccentricity float64 // of the body's own orbit
	rate                          elements
	// periodic multiplies the three functions of the body's true anomaly that perturb finds. In these,
	// node stands for its product with the sine of the inclination, and perigee for a sum with the node.
	periodic [3]elements
}

func sunAndMoon(epoch float64, e elements) []thirdBody {
	const sinTilt, cosTilt = 0.39785416, 0.91744867 // of the ecliptic
	days := epoch/86400 + 25567.5                   // from noon on 31 December 1899
	sun := thirdBody{anomaly: 6.2565837 + 0.017201977*days, motion: 1.19459e-5, eccentricity: 0.01675}
	sun.couple(e, 2.9864797e-6, e.node, angle{sinTilt, cosTilt}, angle{-0.98088458, 0.1945905})

	// The Moon's orbit is known against the ecliptic, and needed against the equator.
	eclipticNode, apse := 4.5236020-9.2422029e-4*days, 5.8351514+0.0019443680*days
	sin, cos := math.Sincos(eclipticNode)
	inclination := math.Acos(0.91375164 - 0.03568096*cos)
	node := math.Asin(0.089683511 * sin / math.Sin(inclination))
	perigee := apse - eclipticNode + math.Atan2(sinTilt*sin/math.Sin(inclination), math.Cos(node)*cos+cosTilt*math.Sin(node)*sin)
	moon := thirdBody{anomaly: 4.7199672 + 0.22997150*days - apse, motion: 1.5835218e-4, eccentricity: 0.05490}
	moon.couple(e, 4.7968065e-7, e.node-node, angleOf(inclination), angleOf(perigee))
	return []thirdBody{sun, moon}
}

// angle is kept as its sine and cosine, since the model gives the Sun's rounded.
type angle struct{ sin, cos float64 }

func angleOf(radians float64) angle { return angle{math.Sin(radians), math.Cos(radians)} }

// frame is a direction as the satellite's orbit sees it: towards perigee, 90° ahead of that, and out of the plane.
type frame struct{ p, q, w float64 }

// seen returns the direction at an angle along a body's orbit, whose node lies nodeGap behind the satellite's.
func seen(e elements, nodeGap float64, inclination, along angle) frame {
	x, y, z := along.cos, along.sin*inclination.cos, along.sin*inclination.sin
	x, y = rotate(x, y, nodeGap)
	y, z = rotate(y, z, e.inclination)
	x, y = rotate(x, y, e.perigee)
	return frame{x, y, z}
}

func rotate(x, y, by float64) (float64, float64) {
	sin, cos := math.Sincos(by)
	return x*cos + y*sin, y*cos - x*sin
}

// couple works out the body's effects. Each is a quadratic form in its direction, so three values of
// the form, at the body's perigee and 90° on, give the steady part and the periodic ones.
func (b *thirdBody) couple(e elements, strength, nodeGap float64, inclination, perigee angle) {
	e2, beta := square(e.eccentricity), math.Sqrt(1-square(e.eccentricity))
	sinPerigee, cosPerigee := math.Sincos(e.perigee)
	k := strength / e.motion
	form := func(u, v frame) elements {
		pp, qq, pq := u.p*v.p, u.q*v.q, (u.p*v.q+u.q*v.p)/2
		pw, qw := (u.p*v.w+u.w*v.p)/2*(1+4*e2), (u.q*v.w+u.w*v.q)/2*(1-e2)
		return elements{
			eccentricity: -15 * e.eccentricity * k * beta * pq,
			inclination:  3 * k / beta * (pw*cosPerigee - qw*sinPerigee),
			node:         3 * k / beta * (pw*sinPerigee + qw*cosPerigee),
			perigee:      k * beta * (12*pp - 3*qq),
			anomaly:      -k * (6*(pp+qq) + (1+e2)*(12*pp-3*qq)),
		}
	}
	u, v := seen(e, nodeGap, inclination, perigee), seen(e, nodeGap, inclination, angle{perigee.cos, -perigee.sin})
	var none elements
	b.periodic = [3]elements{
		none.plus(form(u, v), 4),
		none.plus(form(v, v), 2).plus(form(u, u), -2),
		none.plus(elements{perigee: -18 * k * beta, anomaly: k * (42 + 18*e2)}, b.eccentricity),
	}
	steady := elements{perigee: -6 * k * beta, anomaly: k * (14 + 6*e2)}.plus(form(u, u), 1).plus(form(v, v), 1)
	b.rate = none.plus(steady, b.motion)
	if sinI, cosI := math.Sincos(e.inclination); sinI < math.Sin(3*degree) { // so flat an orbit has hardly a node
		b.rate.node = 0
	} else {
		b.rate.node /= sinI
		b.rate.perigee -= cosI * b.rate.node
	}
}

// perturb adds the periodic effects of the Sun and the Moon.
func perturb(e elements, bodies []thirdBody, t float64) elements {
	var d elements
	for i := range bodies {
		b := &bodies[i]
		mean := b.anomaly + b.motion*t
		sin, cos := math.Sincos(mean + 2*b.eccentricity*math.Sin(mean))
		d = d.plus(b.periodic[0], sin*sin/2-0.25).plus(b.periodic[1], -sin*cos/2).plus(b.periodic[2], sin)
	}
	e.eccentricity += d.eccentricity
	e.inclination += d.inclination
	e.anomaly += d.anomaly
	sinI, cosI := math.Sincos(e.inclination)
	shift := d.node / sinI
	if e.inclination < 0.2 { // Lyddane's form, which does not divide by a small sine
		e.node = math.Mod(e.node, turn)
		shift = math.Atan2(d.node, sinI+d.inclination*cosI)
		e.perigee -= d.inclination * sinI * e.node
	}
	e.node += shift
	e.perigee += d.perigee - cosI*shift
	if e.inclination < 0 {
		e.inclination, e.node, e.perigee = -e.inclination, e.node+math.Pi, e.perigee-math.Pi
	}
	return e
}
