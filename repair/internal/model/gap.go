package model

import (
	"math"
	"sort"

	"reslot/internal/observe"
	"reslot/internal/sky"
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
	return max(def.Changeover(first, second), def.Slew(first, second))
}

// Changeover is the gap that two jobs' families ask for.
func (def *Resource) Changeover(first, second *schedule.Job) int64 {
	table := def.Spec.Changeover
	if table == nil {
		return 0
	}
	listed, ok := table.Matrix[first.Family][second.Family]
	if !ok && first.Family != second.Family {
		return int64(table.Default)
	}
	return int64(listed)
}

// Aims reports whether the resource has to turn to the job's target.
func (def *Resource) Aims(job *schedule.Job) bool { return def.Spec.Slew != nil && job.Target != nil }

// Slew is the gap that two jobs' targets ask for, whatever runs between them and at any time.
func (def *Resource) Slew(first, second *schedule.Job) int64 {
	if !def.Aims(first) || !def.Aims(second) {
		return 0
	}
	return def.turn(separation(first.Target, second.Target))
}

func (def *Resource) turn(degrees float64) int64 {
	// The allowance keeps a whole number of seconds from being rounded up by floating-point error.
	return int64(def.Spec.Slew.Settle) + int64(math.Ceil(degrees/def.Spec.Slew.Rate-1e-6))
}

// AimedBy is when the resource is on the second job's target, if it leaves the first's at a time. Both have one.
func (def *Resource) AimedBy(first, second *schedule.Job, left int64) int64 {
	if !first.Target.Moves() && !second.Target.Moves() {
		return left + def.Slew(first, second)
	}
	return left + def.turn(sky.Slew(observe.Target(first.Target), observe.Target(second.Target), left))
}

// LeaveBy is the inverse of AimedBy: leaving then, or any sooner, is in time.
func (def *Resource) LeaveBy(first, second *schedule.Job, aimed int64) int64 {
	safe := aimed - def.Slew(first, second)
	if first.Target.Ephemeris == nil && second.Target.Ephemeris == nil {
		return safe
	}
	speed := func(job *schedule.Job) float64 {
		return sky.NewPointing(observe.Target(job.Target)).Fastest(safe, aimed)
	}
	if speed(first)+speed(second) >= def.Spec.Slew.Rate { // leaving sooner might then arrive later
		return safe
	}
	return safe + int64(sort.Search(int(aimed-safe), func(i int) bool { return def.AimedBy(first, second, safe+int64(i)+1) > aimed }))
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
