package sky

import "math"

const (
	// finest is the least angle that a target moves between two looks. A narrower obstacle may be missed.
	finest = 0.25 * degree
	// longestBlink bounds the seconds that that may take, for a target that hardly moves.
	longestBlink = 600
)

// probe looks at a condition at one time. margin is negative if it is not met, and its size is an angle
// that the target can turn without changing that. rate bounds how fast it turns, in radians a second.
type probe func(t float64) (margin, rate float64)

// trace returns the parts of spans in which a condition is met. It strides as far as the margin allows,
// and at least shortest seconds, then halves its way back to each edge.
func trace(spans []span, shortest float64, look probe) []span {
	var met []span
	for _, s := range spans {
		t, opened := s.from, s.from
		margin, rate := look(t)
		for t < s.to {
			// A target that comes nearer turns faster: to turn by an angle it must cover that angle's sine.
			stride := max(min(math.Abs(margin), 1)*0.84/rate, min(finest/rate, longestBlink), shortest)
			before, wasMet := t, margin >= 0
			t = min(t+stride, s.to)
			margin, rate = look(t)
			switch isMet := margin >= 0; {
			case isMet && !wasMet:
				opened = edge(t, before, look)
			case wasMet && !isMet:
				met = append(met, span{opened, edge(before, t, look)})
			}
		}
		if margin >= 0 {
			met = append(met, span{opened, s.to})
		}
	}
	return met
}

// edge returns a time that meets the condition, within half a second of where it stops doing so.
func edge(met, unmet float64, look probe) float64 {
	for math.Abs(met-unmet) > 0.5 {
		middle := (met + unmet) / 2
		if margin, _ := look(middle); margin >= 0 {
			met = middle
		} else {
			unmet = middle
		}
	}
	return met
}
