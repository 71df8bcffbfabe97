package sgp4

import "math"

// resonance is the pull of the Earth's uneven shape on an orbit of one day or of half a day, which
// passes over the same places again and again.
type resonance struct {
	harmonics []harmonic
	start     elements
	// The resonant longitude is the anomaly + perigees × the perigee + nodes × the node's longitude on Earth.
	perigees, nodes float64
	greenwich       float64 // the sidereal time at the epoch
	drift           float64 // the rate of that longitude, less the mean motion
	perigeeRate     float64
}

// harmonic changes the mean motion by amplitude × sin(perigees × the perigee + order × the longitude − phase).
type harmonic struct{ amplitude, perigees, order, phase float64 }

// newResonance returns nil for an orbit that has none.
func newResonance(epoch float64, e, rate elements, perigeeRate float64) *resonance {
	centuries := (epoch - 946_728_000) / (36525 * 86400)
	greenwich := polynomial(centuries, 67310.54841, 876600*3600+8640184.812866, 0.093104, -6.2e-6) * turn / 86400
	r := &resonance{start: e, greenwich: math.Mod(greenwich, turn), perigeeRate: perigeeRate}
	switch {
	case 0.0034906585 < e.motion && e.motion < 0.0052359877:
		r.harmonics, r.perigees, r.nodes = dayHarmonics(e), 1, 1
	case 0.00826 <= e.motion && e.motion <= 0.00924 && e.eccentricity >= 0.5:
		r.harmonics, r.nodes = halfDayHarmonics(e), 2
	default:
		return nil
	}
	r.drift = rate.anomaly + r.offset(rate, earthSpin) - e.motion
	return r
}

// offset is the resonant longitude less the anomaly.
func (r *resonance) offset(e elements, greenwich float64) float64 {
	return r.perigees*e.perigee + r.nodes*(e.node-greenwich)
}

// apply integrates the mean motion and the anomaly from the epoch, in the model's steps of half a day.
func (r *resonance) apply(e elements, t float64) elements {
	const longestStep = 720
	motion, longitude := r.start.motion, r.start.anomaly+r.offset(r.start, r.greenwich)
	for done := 0.0; ; {
		var pull, slope float64
		for _, h := range r.harmonics {
			sin, cos := math.Sincos(h.perigees*(r.start.perigee+r.perigeeRate*done) + h.order*longitude - h.phase)
			pull += h.amplitude * sin
			slope += h.amplitude * h.order * cos
		}
		step, speed := max(-longestStep, min(t-done, longestStep)), motion+r.drift
		longitude += (speed + pull*step/2) * step
		motion += (pull + slope*speed*step/2) * step
		done += step
		if math.Abs(step) < longestStep {
			break
		}
	}
	e.motion, e.anomaly = motion, longitude-r.offset(e, r.greenwich+earthSpin*t)
	return e
}

// strength scales the harmonics of one degree of the Earth's field.
func strength(e elements, degree float64) float64 {
	return 3 * square(e.motion) / math.Pow(axisOf(e.motion), degree)
}

func dayHarmonics(e elements) []harmonic {
	sin, cos := math.Sincos(e.inclination)
	e2, c := square(e.eccentricity), 1+cos
	return []harmonic{
		{strength(e, 3) * 2.1460748e-6 * (0.9375*sin*sin*(1+3*cos) - 0.75*c) * (1 + 2*e2), 0, 1, 0.13130908},
		{strength(e, 2) * 1.7891679e-6 * 1.5 * c * c * polynomial(e2, 1, -2.5, 0.8125), 0, 2, 2 * 2.8843198},
		{strength(e, 3) * 2.2123015e-7 * 5.625 * c * c * c * polynomial(e2, 1, -6, 6.60937), 0, 3, 3 * 0.37448087},
	}
}

func halfDayHarmonics(e elements) []harmonic {
	// Each function of the eccentricity is fitted by one cubic below a point, and another above it.
	type cubic = [4]float64
	ecc := e.eccentricity
	fit := func(below bool, low, high cubic) float64 {
		if below {
			return polynomial(ecc, low[:]...)
		}
		return polynomial(ecc, high[:]...)
	}
	g201 := -0.306 - (ecc-0.64)*0.440
	g211 := fit(ecc <= 0.65, cubic{3.616, -13.2470, 16.2900}, cubic{-72.099, 331.819, -508.738, 266.724})
	g310 := fit(ecc <= 0.65, cubic{-19.302, 117.3900, -228.4190, 156.5910}, cubic{-346.844, 1582.851, -2415.925, 1246.113})
	g322 := fit(ecc <= 0.65, cubic{-18.9068, 109.7927, -214.6334, 146.5816}, cubic{-342.585, 1554.908, -2366.899, 1215.972})
	g410 := fit(ecc <= 0.65, cubic{-41.122, 242.6940, -471.0940, 313.9530}, cubic{-1052.797, 4758.686, -7193.992, 3651.957})
	g422 := fit(ecc <= 0.65, cubic{-146.407, 841.8800, -1629.014, 1083.4350}, cubic{-3581.690, 16178.110, -24462.770, 12422.520})
	g520 := fit(ecc <= 0.65, cubic{-532.114, 3017.977, -5740.032, 3708.2760}, cubic{1464.74, -4664.75, 3763.64})
	g520 = fit(ecc <= 0.715, cubic{g520}, cubic{-5149.66, 29936.92, -54087.36, 31324.56})
	g521 := fit(ecc < 0.7, cubic{-822.71072, 4568.6173, -8491.4146, 5337.524}, cubic{-51752.104, 218913.95, -309468.16, 146349.42})
	g532 := fit(ecc < 0.7, cubic{-853.66600, 4690.2500, -8624.7700, 5341.4}, cubic{-40023.880, 170470.89, -242699.48, 115605.82})
	g533 := fit(ecc < 0.7, cubic{-919.22770, 4988.6100, -9064.7700, 5542.21}, cubic{-37995.780, 161616.52, -229838.20, 109377.94})

	s, c := math.Sincos(e.inclination)
	k22, k32, k44 := strength(e, 2)*1.7891679e-6, strength(e, 3)*3.7393792e-7, strength(e, 4)*2*7.3636953e-9
	k52, k54 := strength(e, 5)*1.1428639e-7, strength(e, 5)*2*2.1765803e-9
	const phase22, phase32, phase44, phase52, phase54 = 5.7686396, 0.95240898, 1.8014998, 1.0508330, 4.4108898
	return []harmonic{
		{k22 * g201 * 0.75 * square(1+c), 2, 1, phase22},
		{k22 * g211 * 1.5 * s * s, 0, 1, phase22},
		{k32 * g310 * 1.875 * s * polynomial(c, 1, -2, -3), 1, 1, phase32},
		{k32 * g322 * -1.875 * s * polynomial(c, 1, 2, -3), -1, 1, phase32},
		{k44 * g410 * 26.25 * square(s*(1+c)), 2, 2, phase44},
		{k44 * g422 * 39.375 * square(s*s), 0, 2, phase44},
		{k52 * g520 * 9.84375 * s * (s*s*polynomial(c, 1, -2, -5) + 0.33333333*polynomial(c, -2, 4, 6)), 1, 1, phase52},
		{k52 * g532 * s * (4.92187512*s*s*polynomial(c, -2, -4, 10) + 6.56250012*polynomial(c, 1, 2, -3)), -1, 1, phase52},
		{k54 * g521 * 29.53125 * s * polynomial(c, 2, -8, -12, 8, 10), 1, 2, phase54},
		{k54 * g533 * 29.53125 * s * polynomial(c, -2, -8, 12, 8, -10), -1, 2, phase54},
	}
}
