package sky

import "math"

// moonDrift bounds how far the Moon gets from its midnight place within a night, parallax included.
const moonDrift = 10

// usable appends the spans of a night in which a fixed target meets all but its least altitude.
func (t *Track) usable(into []span, n *night, target vector) []span {
	nearMoon := n.moonSample(samples/2).dot(target) >= t.moonFar
	if t.usual && !nearMoon {
		return n.darker(into, t.sunHighest)
	}
	return t.narrowed(into, n, target, nearMoon)
}

func (t *Track) narrowed(into []span, n *night, target vector, nearMoon bool) []span {
	var room [5][8]span
	var cosines curve
	open := t.anyTarget(room[0][:0], n)
	if nearMoon {
		for i := range cosines {
			cosines[i] = float32(n.moonSample(i).dot(target))
		}
		glare := subtract(room[1][:0], n.moonUp, cosines.below(room[2][:0], float32(t.moonNearest)))
		open = subtract(room[3][:0], open, glare)
	}
	if t.sunNearest < beyond {
		first, last := n.sunFrom.dot(target), n.sunTo.dot(target)
		for i := range cosines {
			cosines[i] = float32(first + (last-first)*float64(i)/(samples-1))
		}
		open = intersect(room[4][:0], open, cosines.below(room[1][:0], float32(t.sunNearest)))
	}
	if !t.observer.site.Limited() {
		return append(into, open...)
	}
	return t.observer.reachable(into, open, t.observer.path(n, target), target.z)
}

// reachable appends the parts of open in which the site can point at a fixed target.
func (o *Observer) reachable(into, open []span, p path, sinDec float64) []span {
	var room [3][8]span
	if most := or(o.site.MaxAltitude, 90); most < 90 {
		open = subtract(room[0][:0], open, p.above(room[1][:0], math.Sin(most*degree)))
	}
	if most := or(o.site.MaxHourAngle, 12); most < 12 {
		half := most * siderealDay / 24
		open = intersect(room[2][:0], open, p.daily(room[1][:0], span{-half, half}))
	}
	if o.skyline == nil {
		return append(into, open...)
	}
	return intersect(into, open, p.daily(room[1][:0], o.clearOfSkyline(sinDec)...))
}

// path is a target's way across the sky in one night: the sine of its altitude is
// mean + swing × cos(hour angle), and the hour angle is zero at transit.
type path struct{ mean, swing, transit float64 }

const siderealDay = 2 * math.Pi / spin

func (o *Observer) path(n *night, target vector) path {
	turns := (math.Atan2(target.y, target.x) - n.localAngle) / (2 * math.Pi)
	return path{
		mean:    o.sinLat * target.z,
		swing:   o.cosLat * math.Sqrt(target.x*target.x+target.y*target.y),
		transit: (turns - math.Floor(turns)) * siderealDay,
	}
}

// above appends the spans in which the sine of the altitude is at least height. They may reach past the night.
func (p path) above(into []span, height float64) []span {
	switch {
	case height <= p.mean-p.swing || height <= -1:
		return append(into, span{0, day})
	case height >= p.mean+p.swing:
		return into
	}
	half := math.Acos(max(-1, min(1, (height-p.mean)/p.swing))) / spin
	return p.daily(into, span{-half, half})
}

// daily appends spans that count from a transit, for each transit that bears on the night.
func (p path) daily(into []span, spans ...span) []span {
	for _, transit := range [...]float64{p.transit - siderealDay, p.transit, p.transit + siderealDay} {
		for _, s := range spans {
			into = extend(into, span{transit + s.from, transit + s.to})
		}
	}
	return into
}
