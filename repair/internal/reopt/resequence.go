package reopt

import (
	"reslot/repair/internal/basic"
	"reslot/repair/internal/search"
	"reslot/repair/internal/shop"
)

// StepsForOrder is the default effort for re-sequencing. Any job can bear on the makespan, but
// lateness alone concerns only those around the jobs that are late or moved.
func (sub *Subproblem) StepsForOrder() int64 {
	jobs := sub.Members
	if sub.Board.Weights.Makespan == 0 {
		conflicts := 0
		for j := range sub.Members {
			conflicts += basic.Btoi(sub.Board.Jobs[j].Tally.Late > 0 || sub.Board.Jobs[j].Tally.Moved > 0)
		}
		jobs = min(jobs, jobsPerConflict*conflicts)
	}
	return min(orderStepsPerJob*int64(jobs), mostOrderSteps)
}

// ShareForOrder is the part of a budget that re-sequencing deserves: nearly all if it can move all
// the jobs, unless some are still waiting for a place, which matters more.
func (sub *Subproblem) ShareForOrder(waiting bool) float64 {
	if !sub.Board.OrderMatters() {
		return 0
	}
	tasks, movable := 0, 0
	for j := range sub.Members {
		jb := &sub.Board.Jobs[j]
		tasks += basic.Btoi(resequenceable(sub.Board, jb))
		movable += basic.Btoi(jb.At.Placed() && !sub.Board.Immovable(jb))
	}
	most := orderShare
	if waiting {
		most = orderShareWhileWaiting
	}
	return most * float64(tasks) / float64(max(1, movable))
}

// Resequence hands the order of the placed jobs to the shop search, and keeps its answer if that is
// valid and better. It reports whether no better order exists.
func (sub *Subproblem) Resequence(e *search.Effort) (proved bool) {
	x := sub.extract()
	result := shop.Improve(&x.problem, shop.Effort{Seed: sub.search.Rand.Uint64(), Steps: e.Steps, Progress: e.ClockShare})
	sub.Board.Steps += result.Steps
	sub.proved = x.apply(result.Choices) && result.Proved && !x.partial
	return sub.proved
}
