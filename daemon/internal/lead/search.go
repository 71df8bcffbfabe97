package lead

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"time"

	"reslot/repair"
	"reslot/schedule"
)

// adoptEvery spaces a re-optimisation's revisions.
const adoptEvery = 250 * time.Millisecond

// Workers bounds the slices that all schedules search at once. A loop sends to take a worker.
type Workers chan struct{}

// search is a re-optimisation under way. The loop cuts slices and adopts them; workers do the rest.
type search struct {
	source  *repair.Optimization // nil once it has handed all out
	ctx     context.Context
	cancel  context.CancelFunc
	running sync.WaitGroup
	// results has room for every worker, so none ever waits. A slice whose search panicked is nil.
	results  chan *repair.Slice
	out      int
	finished []*repair.Slice
	adopted  time.Time

	before    schedule.Score
	revisions int
}

// beginSearch starts a re-optimisation, or gives the one under way a new budget.
func (l *Loop) beginSearch(budget time.Duration) {
	if l.search == nil {
		ctx, cancel := context.WithCancel(context.Background())
		l.search = &search{ctx: ctx, cancel: cancel, results: make(chan *repair.Slice, cap(l.env.Workers)), before: l.engine.Score()}
	}
	l.search.source = l.engine.Optimization(cmp.Or(budget, time.Duration(l.env.Config.OptimizeBudget)), cap(l.env.Workers))
	l.env.Metrics.Optimizing(l.name)
	l.show(nil)
}

func (l *Loop) endSearch() {
	if l.search != nil {
		l.search.cancel()
		l.search.running.Wait()
		l.search = nil
	}
}

// freeWorker is ready when a slice should be cut: never while events wait, nor before the results so
// far have been taken in.
func (l *Loop) freeWorker() Workers {
	if s := l.search; s == nil || s.source == nil || len(l.inbox.ready) > 0 || len(s.results) > 0 || s.out == cap(s.results) {
		return nil
	}
	return l.env.Workers
}

func (l *Loop) searched() <-chan *repair.Slice {
	if l.search == nil {
		return nil
	}
	return l.search.results
}

// dispatch gives the next slice to the worker that the loop has taken.
func (l *Loop) dispatch(ctx context.Context) error {
	s := l.search
	var slice *repair.Slice
	panicked := l.guard(func() { slice = s.source.Next(l.now()) })
	if panicked != nil {
		<-l.env.Workers
		return l.restore()
	}
	if slice == nil {
		<-l.env.Workers
		s.source = nil
		return l.adopt(ctx)
	}
	s.out++
	s.running.Go(func() {
		runtime.LockOSThread() // and never unlocked, so the thread ends here with its low priority
		yieldToRepairs()
		panicked := l.catch(func() { slice.Search(s.ctx) })
		if panicked != nil {
			slice = nil
		}
		s.results <- slice
		<-l.env.Workers
	})
	return nil
}

func (l *Loop) collect(ctx context.Context, slice *repair.Slice) error {
	s := l.search
	s.out--
	if slice == nil {
		s.source = nil
	} else {
		s.finished = append(s.finished, slice)
	}
	return l.adopt(ctx)
}

// adopt publishes what the finished slices found, if it is time, and ends a search that is over.
func (l *Loop) adopt(ctx context.Context) error {
	const mostAtOnce = 16 // events wait meanwhile
	s := l.search
	if s == nil {
		return nil
	}
	over := s.source == nil && s.out == 0
	if len(s.finished) > 0 && (over || len(s.finished) >= mostAtOnce || time.Since(s.adopted) >= adoptEvery) {
		before := l.engine.Score()
		var plan *repair.Plan
		panicked := l.guard(func() { plan = l.engine.Adopt(l.now(), s.finished...) })
		if panicked != nil {
			return l.restore()
		}
		s.finished = nil
		if plan != nil {
			s.adopted, s.revisions = time.Now(), s.revisions+1
			l.env.Metrics.Gained(l.name, before.Lost-plan.Update.Score.Lost, l.weights.withoutMoves(before)-l.weights.withoutMoves(plan.Update.Score))
			if err := l.commit(ctx, l.revision(plan)); err != nil {
				return err
			}
		}
	}
	if over {
		if s.revisions > 0 {
			l.log.Info("re-optimised", "revisions", s.revisions, "lost_before", s.before.Lost, "lost", l.engine.Score().Lost)
		}
		l.endSearch()
		l.optimized = true
		l.show(nil)
	}
	return nil
}

// moveWeights price the parts of a score that are about the last revision, and not about the schedule.
type moveWeights struct{ move, shift float64 }

func moveWeightsOf(w schedule.Weights) moveWeights {
	return moveWeights{move: float64(*cmp.Or(w.Move, new(int64(600)))), shift: float64(*cmp.Or(w.Shift, new(int64)))}
}

// withoutMoves returns the cost without those parts.
func (w moveWeights) withoutMoves(s schedule.Score) float64 {
	return s.Cost - w.move*float64(s.Moved) - w.shift*float64(s.Shift)
}
