package reopt

import (
	"context"
	"slices"
	"sync"
	"time"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/search"
)

// LoadSteps is the default effort for giving some jobs their first places, over all workers. A small
// problem gets enough to be good, and a large one an amount for each job, up to a limit.
func LoadSteps(jobs int64) int64 {
	return max(min(smallLoadSteps, stepsPerSmallJob*jobs), min(stepsPerJob*jobs, mostLoadSteps))
}

// Complete searches slices in waves, one slice for each worker, and adopts each wave in order; so
// with a budget in steps, the result does not depend on which worker is faster.
func (run *Run) Complete(ctx context.Context, steps int64, better func(now, before board.Value) bool, progress func(done float64)) {
	budget := time.Duration(run.Left / int64(run.workers))
	run.alone = true
	if !run.timed {
		run.Left = steps
	}
	run.planDispatch()
	if run.board.Weights.Makespan > 0 {
		run.wholeUpTo = search.Unlimited // only the last slice could shorten it
	}
	var yield yield
	began, total := time.Now(), run.Left
	done := func() float64 {
		if run.timed {
			return min(1, float64(time.Since(began))/float64(budget))
		}
		return 1 - float64(run.Left)/float64(total)
	}
	for ctx.Err() == nil && done() < 1 {
		if run.timed {
			run.Left = int64(budget-time.Since(began)) * int64(run.workers) // copying and adopting take time too
		}
		wave := run.nextWave()
		if len(wave) == 0 {
			return
		}
		searchWave(ctx, wave, func() {
			if progress != nil {
				progress(done())
			}
		})
		AdoptSlices(run.search, run.seed, wave, better)
		yield.add(wave)
		if run.Thrifty && yield.poor() {
			return
		}
	}
}

func (run *Run) nextWave() []*Slice {
	var wave []*Slice
	for passes := run.passes; len(wave) < run.workers && (run.passes == passes || run.slicesPerPass() < run.workers); {
		slice := run.Next()
		if slice == nil {
			break
		}
		wave = append(wave, slice)
	}
	return wave
}

func searchWave(ctx context.Context, wave []*Slice, report func()) {
	// Workers on the same whole schedule can all stop once one of them has proved its result best.
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var group sync.WaitGroup
	for _, slice := range wave {
		group.Go(func() {
			slice.Search(ctx)
			if slice.from.timed && slice.from.whole() && slice.sub.proved {
				stop()
			}
		})
	}
	finished := make(chan struct{})
	go func() {
		group.Wait()
		close(finished)
	}()
	const reportEvery = 100 * time.Millisecond
	tick := time.NewTicker(reportEvery)
	defer tick.Stop()
	for waiting := true; waiting; {
		select {
		case <-finished:
			waiting = false
		case <-tick.C:
		}
		report()
	}
}

// AdoptSlices adopts the greatest gain first.
func AdoptSlices(s *search.Search, seed uint64, list []*Slice, better func(now, before board.Value) bool) {
	gain := func(s *Slice) board.Value {
		now, before := s.sub.Board.Value(), s.sub.before
		return board.Value{Pins: now.Pins - before.Pins, Short: now.Short - before.Short, Loss: now.Loss - before.Loss, Cost: now.Cost - before.Cost}
	}
	list = slices.Clone(list)
	slices.SortStableFunc(list, func(a, b *Slice) int { return basic.Btoi(gain(b).Less(gain(a))) - basic.Btoi(gain(a).Less(gain(b))) })
	s.Reset(seed, uint64(s.Board.Now))
	for i, slice := range list {
		o := slice.from
		if o.search != s {
			continue
		}
		if slice.dispatches {
			slice.sub.adoptRule(s, better)
			continue
		}
		fresh := slice.sub.Adopt(s, better)
		if !fresh && i == 0 && !o.alone {
			o.stale = true
		}
		if slice.sub.proved && o.whole() {
			o.Left = 0
			o.idle = 2
		}
	}
}

// A yield is what the windows searched so far were worth before, and are now.
type yield struct {
	windows     int
	before, now board.Value
}

func (y *yield) add(wave []*Slice) {
	for _, slice := range wave {
		if slice.Steps == 0 {
			continue
		}
		now := slice.sub.Board.Value()
		y.windows++
		y.before.Loss, y.before.Cost = y.before.Loss+slice.sub.before.Loss, y.before.Cost+slice.sub.before.Cost
		y.now.Loss, y.now.Cost = y.now.Loss+now.Loss, y.now.Cost+now.Cost
	}
}

func (y *yield) poor() bool { return y.windows >= fewWindows && !gains(y.now, y.before, leastLoadGain) }
