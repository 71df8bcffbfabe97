package sky

// span is a part of a night, in seconds from its start. Lists of spans are sorted and disjoint.
type span struct{ from, to float64 }

const (
	sampleStep = 1800
	samples    = day/sampleStep + 1
)

// curve is a smooth quantity over one night, sampled every sampleStep seconds.
type curve [samples]float32

// below appends the spans in which the curve is under level.
func (c *curve) below(into []span, level float32) []span {
	from, inside := 0.0, c[0] < level
	for i := 1; i < samples; i++ {
		if (c[i] < level) == inside {
			continue
		}
		at := c.crossing(i-1, level)
		if inside {
			into = append(into, span{from, at})
		}
		from, inside = at, !inside
	}
	if inside {
		into = append(into, span{from, day})
	}
	return into
}

// crossing finds where the curve passes level between samples i and i+1, on a parabola through them.
func (c *curve) crossing(i int, level float32) float64 {
	k := min(max(i, 1), samples-3)
	rise, bend := float64(c[i+1]-c[i]), float64(c[k-1]-c[k]-c[k+1]+c[k+2])/2
	wanted := float64(level - c[i])
	x := wanted / rise
	for range 2 {
		if slope := rise + (x-1)*bend/2; slope*rise > 0 {
			x = min(1, wanted/slope)
		}
	}
	return (float64(i) + x) * sampleStep
}

// intersect appends what a and b have in common.
func intersect(into, a, b []span) []span {
	for len(a) > 0 && len(b) > 0 {
		if from, to := max(a[0].from, b[0].from), min(a[0].to, b[0].to); from < to {
			into = append(into, span{from, to})
		}
		if a[0].to < b[0].to {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
	return into
}

// subtract appends what a has and b lacks.
func subtract(into, a, b []span) []span {
	for _, s := range a {
		for len(b) > 0 && b[0].from < s.to {
			if b[0].from > s.from {
				into = append(into, span{s.from, b[0].from})
			}
			if s.from = max(s.from, b[0].to); s.from >= s.to {
				break
			}
			b = b[1:]
		}
		if s.from < s.to {
			into = append(into, s)
		}
	}
	return into
}

// extend appends a span, or lengthens the last one if the two meet.
func extend(into []span, s span) []span {
	const rounding = 1e-3
	if last := len(into) - 1; last >= 0 && s.from <= into[last].to+rounding {
		into[last].to = s.to
		return into
	}
	return append(into, s)
}
