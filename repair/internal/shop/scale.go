package shop

import "math"

// scale tells how large the differences in cost between good plans are apt to be.
type scale struct {
	// second is the price of delaying a typical task by a second.
	second float64
	// coarse and fine are the largest and the smallest part of the cost that one change touches.
	coarse, fine float64
}

func (m *model) scale() scale {
	var length, late, dues, spread, choices float64
	for i := range m.tasks {
		t := &m.tasks[i]
		length += float64(t.options[m.Tasks[i].Current.Option].length)
		if t.late > 0 {
			late, dues = late+float64(t.late), dues+1
		}
		if gap := t.costSpread(); gap > 0 {
			spread, choices = spread+float64(gap), choices+1
		}
	}
	s := scale{second: float64(m.MakespanWeight+m.ShiftWeight) + delayReach*late/max(dues, 1), fine: float64(Forever)}
	// A change of order seldom gains or loses more than a small part of a task's length.
	parts := []float64{s.second * length / float64(len(m.tasks)) * reorderShare, spread / max(choices, 1)}
	if m.hasBaselines {
		parts = append(parts, float64(m.MoveWeight))
	}
	for _, part := range parts {
		if part > 0 {
			s.coarse, s.fine = max(s.coarse, part), min(s.fine, part)
		}
	}
	s.coarse = max(s.coarse, 0.1)
	s.fine = min(max(s.fine, s.coarse*leastFineShare), s.coarse)
	s.second = max(s.second, 1e-3)
	return s
}

func (t *task) costSpread() int64 {
	least, most := Forever, -Forever
	for k := range t.options {
		least, most = min(least, t.options[k].cost), max(most, t.options[k].cost)
	}
	return most - least
}

// logInterpolate returns the number that lies a share of the way from one to another, in logarithms.
func logInterpolate(from, to, share float64) float64 { return from * math.Exp(share*math.Log(to/from)) }
