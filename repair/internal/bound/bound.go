// Package bound finds a score that no plan can beat, by leaving out most of the rules.
//
// Every bound here holds for any valid plan that keeps the started jobs. Each costs about one look at
// each job, and none changes the board.
package bound

import (
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/schedule"
)

// Of bounds the plans of a board whose moves are free, and says whether its own plan is proved best.
// placeable reports whether a job could have a place if no other were in its way.
func Of(b *board.View, placeable func(model.JobID) bool) schedule.Bound {
	score := b.Score()
	bound := schedule.Bound{Lost: min(score.Lost, leastLost(b, placeable))}
	switch {
	case b.Weights.OneLevel:
		bound.Cost = b.Weights.Lost * bound.Lost
	case b.Totals.Lost == 0:
		// A plan that left a job out could cost less, but would be worse.
		times := earliestTimes(b)
		bound.Makespan = leastEnd(b, times) - b.HorizonStart
		bound.Cost = b.Weights.Makespan*float64(bound.Makespan) + leastOwnCosts(b, times)
	}
	const rounding = 1e-6
	bound.Proved = b.Totals.Short == 0 && score.Cost <= bound.Cost && (b.Weights.OneLevel || score.Lost <= bound.Lost+rounding)
	return bound
}

// pools groups the resources that some job can choose between.
type pools []model.ResourceID

func newPools(b *board.View) pools {
	p := make(pools, len(b.Resources))
	for r := range p {
		p[r] = model.ResourceID(r)
	}
	return p
}

func (p pools) of(r model.ResourceID) model.ResourceID {
	for p[r] != r {
		p[r] = p[p[r]]
		r = p[r]
	}
	return r
}

// join puts in one pool all that can meet a job's k-th need, in any mode. It returns that pool and the
// least of it that the job takes at full length, in unit-seconds: 0 if some mode can do without.
func (p pools) join(def *model.Job, k int) (pool model.ResourceID, work float64) {
	for i := range def.Modes {
		if m := &def.Modes[i]; k >= len(m.Needs.List) || m.Length == 0 {
			return 0, 0
		}
	}
	pool, work = p.of(def.Modes[0].Needs.List[k].Any[0]), float64(model.Forever)
	for i := range def.Modes {
		need := &def.Modes[i].Needs.List[k]
		for _, r := range need.Any {
			p[p.of(r)] = pool
		}
		work = min(work, float64(def.Modes[i].Hold())*float64(need.Amount))
	}
	return pool, work
}

// mostNeeds is how many of each job's needs are counted, one at a time.
const mostNeeds = 4
