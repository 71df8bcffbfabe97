package repair

import (
	"context"
	"time"

	"reslot/repair/internal/board"
	"reslot/repair/internal/reopt"
	"reslot/schedule"
)

// An Optimization hands out a re-optimisation as slices of the schedule. Under a stream of events a
// plan made from one snapshot is always stale; slices are searched apart from the engine, and each
// is checked against the live schedule and kept on its own.
type Optimization struct {
	engine *Engine
	run    *reopt.Run
}

// A Slice is a copy of a part of the schedule, to be searched and then adopted.
type Slice struct{ slice *reopt.Slice }

// Optimization begins a re-optimisation that lasts about budget on the given number of goroutines.
// With no budget, it searches as long as a load would.
func (e *Engine) Optimization(budget time.Duration, workers int) *Optimization {
	return &Optimization{engine: e, run: reopt.NewRun(e.search, e.options.Seed, budget, workers)}
}

// Next returns the next slice, or nil once the budget is handed out or nothing is left to improve.
// It reads the engine, so it belongs on the engine's goroutine.
func (o *Optimization) Next(now schedule.Instant) *Slice {
	o.engine.setNow(o.engine.clockAt(now), schedule.CauseOptimize)
	next := o.run.Next()
	if next == nil {
		return nil
	}
	return &Slice{next}
}

// Search improves the slice until its share of the budget is spent or ctx is done. It shares
// nothing that changes with the engine, so it may run on any goroutine.
func (s *Slice) Search(ctx context.Context) { s.slice.Search(ctx) }

// Adopt keeps what the searched slices found, as far as it still holds and pays for its moves. It
// returns nil, and changes nothing, if that is nothing.
func (e *Engine) Adopt(now schedule.Instant, slices ...*Slice) *Plan {
	t := e.newTurn(e.clockAt(now), schedule.CauseOptimize)
	before := e.board.Value()
	searched := make([]*reopt.Slice, len(slices))
	for i, s := range slices {
		searched[i] = s.slice
	}
	reopt.AdoptSlices(e.search, e.options.Seed, searched, t.better)
	return t.finishOptimization(before)
}

func (t *turn) finishOptimization(before board.Value) *Plan {
	if t.better(t.board.Value(), before) {
		t.search.BringForward()
		t.search.Spread()
		t.repair.OfferRoom(t.repair.AllVacancies())
	}
	if !t.better(t.board.Value(), before) {
		t.rollBack()
		return nil
	}
	plan := &Plan{}
	t.describe(plan)
	t.publish(plan)
	return plan
}

// Optimize re-optimises for about budget on the engine's workers, and returns the gain as one
// revision, or nil if none pays for its moves. With no budget, it searches as long as a load would.
func (e *Engine) Optimize(ctx context.Context, budget time.Duration) *Plan {
	t := e.newTurn(e.published.now, schedule.CauseOptimize)
	before := e.board.Value()
	t.optimize(ctx, budget, reopt.LoadSteps(e.board.Count))
	return t.finishOptimization(before)
}

// optimize searches for the budget, or with none for the steps.
func (t *turn) optimize(ctx context.Context, budget time.Duration, steps int64) {
	reopt.NewRun(t.search, t.options.Seed, budget, t.options.Workers).Complete(ctx, steps, t.better, t.options.Progress)
}

// better reports whether the turn should prefer one value to another.
func (t *turn) better(now, before board.Value) bool {
	if t.cause == schedule.CauseOptimize {
		return reopt.Pays(&t.board, now, before)
	}
	return now.Less(before)
}
