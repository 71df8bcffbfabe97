package bound

import (
	"cmp"
	"math"
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// leastLost is the priority of the jobs that have no place at all, and of what a knapsack leaves out.
func leastLost(b *board.View, placeable func(model.JobID) bool) float64 {
	if b.Totals.Lost == 0 {
		return 0
	}
	var impossible, crowdedOut float64
	var jobs []*model.Job
	for _, j := range b.LiveJobs() {
		switch jb := &b.Jobs[j]; {
		case b.Started(jb):
		case jb.At.Placed() || !jb.Def.Plain || placeable(j):
			jobs = append(jobs, jb.Def)
		default:
			impossible += float64(jb.Def.Priority)
		}
	}
	for k := range mostNeeds {
		crowdedOut = max(crowdedOut, knapsack(b, jobs, k))
	}
	if b.Shortenable == 0 {
		const rounding = 1e-6
		crowdedOut = max(0, math.Ceil(crowdedOut-rounding)) // priorities are whole
	}
	return impossible + crowdedOut
}

// knapsack fills each pool's open time with the most priority a second, cutting the last job to fit.
func knapsack(b *board.View, jobs []*model.Job, k int) (lost float64) {
	type item struct {
		pool           model.ResourceID
		work, priority float64
	}
	p, from, to := newPools(b), model.Forever, -model.Forever
	var items []item
	for _, def := range jobs {
		pool, work := p.join(def, k)
		if work == 0 {
			continue
		}
		items = append(items, item{pool, work, float64(def.Priority)})
		for i := range def.Modes {
			m := &def.Modes[i]
			from, to = min(from, m.Opens-m.Setup), max(to, m.Closes+m.Teardown)
		}
	}
	from, to = max(from, b.Now, b.HorizonStart), min(to, b.HorizonEnd)
	if from >= to || to > model.EndOfTime {
		return 0
	}
	room := make([]float64, len(b.Resources))
	for r := range model.ResourceID(len(room)) {
		room[p.of(r)] += openTime(&b.Resources[r], from, to)
	}
	slices.SortFunc(items, func(a, b item) int { return cmp.Compare(a.work/a.priority, b.work/b.priority) })
	for _, it := range items {
		used := min(room[p.of(it.pool)], it.work)
		room[p.of(it.pool)] -= used
		lost += it.priority * (1 - used/it.work)
	}
	return lost
}

// openTime is no less than the unit-seconds that a resource offers. A job that pauses holds it while
// it is closed, but gets no work done.
func openTime(r *board.Resource, from, to int64) (total float64) {
	for step := range r.Profile.Steps(from, to) {
		total += float64(step.Open) * float64(step.End-step.Begin)
	}
	return total
}
