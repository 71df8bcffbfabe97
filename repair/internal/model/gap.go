package model

import (
	"math"

	"reslot/schedule"
)

func longestGap(spec *schedule.Resource) (gap int64) {
	if table := spec.Changeover; table != nil {
		gap = int64(table.Default)
		for _, row := range table.Matrix {
			for _, listed := range row {
				gap = max(gap, int64(listed))
			}
		}
	}
	if slew := spec.Slew; slew != nil {
		gap = max(gap, int64(slew.Settle)+int64(math.Ceil(180/slew.Rate)))
	}
	return gap
}

// LeastGap is the time that must pass between one job's hold and the next one's.
func (def *Resource) LeastGap(first, second *schedule.Job) int64 {
	var gap int64
	if table := def.Spec.Changeover; table != nil {
		if listed, ok := table.Matrix[first.Family][second.Family]; ok {
			gap = int64(listed)
		} else if first.Family != second.Family {
			gap = int64(table.Default)
		}
	}
	if slew := def.Spec.Slew; slew != nil && first.Target != nil && second.Target != nil {
		// The allowance keeps a whole number of seconds from being rounded up by floating-point error.
		turn := math.Ceil(separation(first.Target, second.Target)/slew.Rate - 1e-6)
		gap = max(gap, int64(slew.Settle)+int64(turn))
	}
	return gap
}

// separation is the angle between two targets in degrees, by the haversine formula. One that moves
// counts as far away as it could be.
func separation(a, b *schedule.Target) float64 {
	if a.Moves() || b.Moves() {
		return 180
	}
	const radians = math.Pi / 180
	across, along := math.Sin((b.Dec-a.Dec)*radians/2), math.Sin((b.RA-a.RA)*radians/2)
	h := across*across + math.Cos(a.Dec*radians)*math.Cos(b.Dec*radians)*along*along
	return 2 * math.Asin(min(1, math.Sqrt(h))) / radians
}
