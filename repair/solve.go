package repair

import (
	"context"
	"time"

	"reslot/repair/internal/board"
	"reslot/repair/internal/bound"
	"reslot/repair/internal/model"
	"reslot/repair/internal/reopt"
	"reslot/schedule"
)

// Solve returns the problem with the best placements found, their score, and a bound on it. Moves are free, but the
// result is never worse than valid placements that the problem came with. With no Budget and no
// Steps there is no search beyond a first plan. Ending ctx ends the search, and is no error.
func Solve(ctx context.Context, p *schedule.Problem, options Options) (*schedule.Problem, error) {
	t, err := load(p, nil, schedule.Instant{}, options)
	if err != nil {
		return nil, err
	}
	first := ctx
	if options.Budget > 0 {
		var cancel context.CancelFunc
		first, cancel = context.WithTimeout(ctx, (options.Budget-time.Since(t.began))/2)
		defer cancel()
	}
	reopt.FirstPlan(first, t.search, t.repair.Pending, false)
	t.giveWayToPins()
	t.board.MayPreempt = false
	given := t.forgetBaselines()
	t.indexWaiting()
	left := options.Budget - time.Since(t.began)
	least := t.bound()
	switch {
	case least.Proved:
	case options.Steps > 0 && options.Budget > 0:
		limited, cancel := context.WithTimeout(ctx, left)
		defer cancel()
		t.optimize(limited, 0, options.Steps)
	case options.Steps > 0 || left > 0:
		t.optimize(ctx, max(0, left), options.Steps)
	}
	// A job that the search left where the problem had it is not to be tidied into another place.
	for _, was := range given {
		if jb := &t.board.Jobs[was.Job]; jb.At.Same(&was.Was) {
			jb.Baseline = jb.At
		}
	}
	t.finishPlacing()
	reasons := t.newReasoner(nil)
	for _, j := range t.repair.Pending {
		t.records[j].reason = reasons.AtLoad(j)
	}
	t.forgetBaselines()
	t.commit(t.board.Score())
	solved := t.problem(unscheduledReasons)
	if !least.Proved {
		least = t.bound() // its cost holds only for the jobs that are placed now
	}
	solved.Now, solved.Bound = p.Now, &least
	return solved, nil
}

// forgetBaselines makes all moves free, and returns the baselines that there were.
func (t *turn) forgetBaselines() (baselines []board.Entry) {
	for j := range t.board.Jobs {
		if jb := &t.board.Jobs[j]; jb.Baseline.Placed() && !t.board.Started(jb) {
			baselines = append(baselines, board.Entry{Job: model.JobID(j), Was: jb.Baseline})
			jb.Baseline = model.Placement{}
			t.board.Rescore(jb)
		}
	}
	return baselines
}

func (t *turn) bound() schedule.Bound {
	t.search.Reset(t.options.Seed, uint64(t.board.Now))
	return bound.Of(&t.board.View, t.search.Placer.Placeable)
}
