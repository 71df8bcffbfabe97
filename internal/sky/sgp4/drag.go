package sgp4

import "math"

// drag is how the air shrinks and rounds an orbit, as series in time.
type drag struct {
	axis         [5]float64 // its square scales the semi-major axis
	anomaly      [6]float64
	node         float64 // for each square minute
	eccentricity float64 // for each minute

	// The terms that follow the satellite round its orbit. Deep and very low orbits have none.
	periodic                  bool
	eta, perigee, density, c5 float64
	firstDensity, firstSine   float64
}

func newDrag(e elements, bStar float64, deep bool) drag {
	n, ecc, a := e.motion, e.eccentricity, axisOf(e.motion)
	sinI, cosI := math.Sincos(e.inclination)
	beta2, legendre := 1-ecc*ecc, 3*cosI*cosI-1

	// The density falls as the fourth power of the height above s, which sinks with a low perigee.
	perigeeKm := (a*(1-ecc) - 1) * earthRadius
	floorKm := max(20, min(perigeeKm-78, 78))
	s := 1 + floorKm/earthRadius
	xi := 1 / (a - s)
	eta := a * ecc * xi
	eta2, eEta, psi2 := eta*eta, ecc*eta, math.Abs(1-eta*eta)
	air := bStar * math.Pow((120-floorKm)/earthRadius*xi, 4)
	scale := air / math.Pow(psi2, 3.5)

	c1 := scale * n * (a*(1+1.5*eta2+eEta*(4+eta2)) + 0.375*j2*xi/psi2*legendre*polynomial(eta2, 8, 24, 3))
	oblate := 0.75*sinI*sinI*(2*eta2-eEta*(1+eta2))*math.Cos(2*e.perigee) - 3*legendre*(1-2*eEta+eta2*(1.5-eEta/2))
	d := drag{
		axis:         [5]float64{1, -c1},
		anomaly:      [6]float64{2: 1.5 * c1 * n},
		node:         -5.25 * j2 * n * cosI * c1 / (a * a * beta2),
		eccentricity: 2 * n * scale * a * beta2 * (eta*(2+eta2/2) + ecc*(0.5+2*eta2) - j2*xi/(a*psi2)*oblate),
	}
	if deep || perigeeKm < 220 {
		return d
	}
	d2 := 4 * a * xi * c1 * c1
	d3 := d2 * xi * c1 * (17*a + s) / 3
	d4 := d2 * square(xi*c1) * a * (221*a + 31*s) / 6
	d.axis = [5]float64{1, -c1, -d2, -d3, -d4}
	d.anomaly[3] = n * (d2 + 2*c1*c1)
	d.anomaly[4] = n * (3*d3 + c1*(12*d2+10*c1*c1)) / 4
	d.anomaly[5] = n * (3*d4 + 12*c1*d3 + 6*d2*d2 + 15*c1*c1*(2*d2+c1*c1)) / 5
	d.periodic, d.eta = true, eta
	d.c5 = 2 * scale * a * beta2 * (1 + 2.75*(eta2+eEta) + eEta*eta2)
	d.firstDensity, d.firstSine = d.densityAt(e.anomaly), math.Sin(e.anomaly)
	if ecc > 1e-4 {
		d.perigee = -2 * air * xi * j3 / j2 * n * sinI / ecc * math.Cos(e.perigee)
		d.density = -2.0 / 3 * air / eEta
	}
	return d
}

func (d *drag) densityAt(anomaly float64) float64 {
	x := 1 + d.eta*math.Cos(anomaly)
	return x * x * x
}

// apply returns the elements after t, and the semi-major axis. That is negative once the series has
// passed through zero, since its square would bring a fallen satellite back.
func (d *drag) apply(e elements, t float64) (elements, float64) {
	e.eccentricity -= d.eccentricity * t
	if d.periodic {
		shift := d.perigee*t + d.density*(d.densityAt(e.anomaly)-d.firstDensity)
		e.anomaly += shift
		e.perigee -= shift
		e.eccentricity -= d.c5 * (math.Sin(e.anomaly) - d.firstSine)
	}
	e.anomaly += polynomial(t, d.anomaly[:]...)
	shrink := polynomial(t, d.axis[:]...)
	return e, axisOf(e.motion) * shrink * math.Abs(shrink)
}
