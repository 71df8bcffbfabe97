package reopt

import (
	"context"
	"time"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/search"
)

// A Run hands out a re-optimisation as slices of the schedule. Under a stream of events a
// plan made from one snapshot is always stale; slices are searched apart from the engine, and each
// is checked against the live schedule and kept on its own.
type Run struct {
	board  *board.Board
	search *search.Search
	seed   uint64
	// Left is the search still to hand out, over all workers: in steps, or if timed in nanoseconds.
	Left    int64
	timed   bool
	workers int
	// wholeUpTo is the most jobs that are searched as one slice.
	wholeUpTo int64
	// Thrifty, if set, ends Complete once the first windows show that the rest would gain little.
	Thrifty bool
	// alone is set if nothing else changes the engine meanwhile.
	alone bool

	// dispatchSlices are still to hand out, each with dispatchShare.
	dispatchSlices int
	dispatchShare  int64

	handedOut, passes int
	// The next slice begins at cursor, on the block of resources that begins at block.
	cursor int64
	block  int
	// stale is set once events have overtaken a slice, and idle counts slices with nothing to improve.
	stale bool
	idle  int
}

// A Slice is a copy of a part of the schedule, to be searched and then adopted.
type Slice struct {
	sub    *Subproblem
	from   *Run
	Steps  int64
	budget time.Duration
	// dispatches is set if the slice is all of a large schedule, to find a dispatching rule for.
	dispatches bool
}

// Next returns the next slice, or nil once the budget is handed out or nothing is left to improve.
func (run *Run) Next() *Slice {
	run.search.Reset(run.seed+uint64(run.handedOut), uint64(run.board.Now))
	perPass := run.slicesPerPass()
	if run.Left <= 0 || run.idle >= 2*perPass {
		return nil
	}
	if run.dispatchSlices > 0 && !run.whole() {
		return run.nextDispatch()
	}
	cut := run.nextSubproblem()
	cut.search.Reset(run.search.Rand.Uint64(), uint64(run.handedOut))
	slice := &Slice{sub: cut, from: run, Steps: search.Unlimited}
	conflicts := cut.findConflicts()
	if !conflicts {
		run.idle++
		run.handedOut++
		slice.Steps = 0
		return slice
	}
	run.idle = 0
	share := run.nextShare(perPass)
	run.Left -= share
	run.handedOut++
	run.allot(slice, share)
	return slice
}

func (run *Run) allot(slice *Slice, share int64) {
	if run.timed {
		slice.budget = time.Duration(share)
	} else {
		slice.Steps = share
	}
}

func (run *Run) nextDispatch() *Slice {
	slice := &Slice{sub: Whole(run.search), from: run, Steps: search.Unlimited, dispatches: true}
	slice.sub.search.Reset(run.seed, uint64(run.dispatchSlices))
	run.dispatchSlices--
	run.Left -= run.dispatchShare
	run.allot(slice, run.dispatchShare)
	return slice
}

// planDispatch gives each worker a part of its budget to look for a dispatching rule, if that is enough.
func (run *Run) planDispatch() {
	run.dispatchShare = int64(dispatchShare * float64(run.Left) / float64(run.workers))
	steps := run.dispatchShare
	if run.timed {
		steps /= int64(time.Millisecond) / search.StepsPerMilli
	}
	// A whole copy holds events up. Where order has no cost, slices do about as well without one.
	worthCopying := run.alone || run.board.OrderMatters()
	run.dispatchSlices = run.workers * basic.Btoi(worthCopying && steps >= firstPlanStepsPerJob*run.board.Count)
}

func (run *Run) whole() bool { return run.board.Count <= run.wholeUpTo }

func (run *Run) slicesPerPass() int {
	if run.whole() {
		return 1
	}
	slices := 0
	for first := 0; first < len(run.board.Resources); first += blockSize {
		slices += 1 + holdsBetween(run.board, BlockOf(run.board, model.ResourceID(first)), run.board.LockLine, model.Forever)/SliceHolds
	}
	return max(1, slices)
}

// nextShare divides what is left between the slices to come: two passes over the schedule, with
// their edges in different places, and at least one slice for each worker.
func (run *Run) nextShare(perPass int) int64 {
	least, brief := int64(5*search.StepsPerMilli), int64(100*search.StepsPerMilli)
	if run.timed {
		least, brief = int64(5*time.Millisecond), int64(100*time.Millisecond)
	}
	planned := run.workers
	if perPass > 1 || !run.alone {
		planned = 2 * max(perPass, run.workers)
	}
	toCome := planned - run.handedOut
	if toCome <= 0 {
		toCome = run.workers - run.handedOut%run.workers
	}
	share := max(least, run.Left/int64(toCome))
	if run.stale {
		share = min(share, brief) // events are arriving, and a long search would be overtaken too
	}
	return min(share, run.Left)
}

func (run *Run) nextSubproblem() *Subproblem {
	if run.whole() {
		return Whole(run.search)
	}
	holds := SliceHolds
	if run.cursor == -model.Forever && run.passes%2 == 1 {
		holds /= 2
	}
	cut, next := Window(run.search, max(run.cursor, run.board.LockLine), BlockOf(run.board, model.ResourceID(run.block)), holds)
	run.cursor = next
	if next == model.Forever {
		run.cursor, run.block = -model.Forever, run.block+blockSize
		if run.block >= len(run.board.Resources) {
			run.block = 0
			run.passes++
		}
	}
	return cut
}

// BlockOf returns the resources that are searched together with the given one.
func BlockOf(b *board.Board, id model.ResourceID) []model.ResourceID {
	var block []model.ResourceID
	first := int(id) / blockSize * blockSize
	for r := first; r < min(first+blockSize, len(b.Resources)); r++ {
		block = append(block, model.ResourceID(r))
	}
	return block
}

// Search improves the slice until its share of the budget is spent or ctx is done. It shares
// nothing that changes with the engine, so it may run on any goroutine.
func (s *Slice) Search(ctx context.Context) {
	if s.Steps == 0 {
		return
	}
	e := search.NewEffort(ctx, &s.sub.Board.Steps, s.Steps, s.budget)
	if s.dispatches {
		s.sub.findRule(e)
	} else {
		s.sub.improve(e)
	}
}

// findConflicts opens an episode on all the members, and reports whether any could be better off.
func (sub *Subproblem) findConflicts() bool {
	for j := range model.JobID(sub.Members) {
		if sub.Board.Jobs[j].At.Placed() || sub.search.Placer.Placeable(j) {
			sub.search.Classify(j)
		}
	}
	return sub.search.HasConflicts()
}

func (sub *Subproblem) improve(e *search.Effort) {
	heat := search.OptimizeCooling
	if sub.ShareForOrder(false) > 0 {
		if len(sub.search.Out) > 0 {
			sub.search.Anneal(e.Share(shareForPlacing), heat)
		}
		proved := sub.Resequence(e.Share(sub.ShareForOrder(len(sub.search.Out) > 0)))
		if proved && len(sub.search.Out) == 0 {
			return
		}
		sub.search.NewEpisode()
		sub.findConflicts()
	}
	if share := sub.shareForPacking(); share > 0 {
		// The general search first settles the jobs that packing cannot move, and afterwards the costs
		// that it cannot see.
		sub.search.Anneal(e.Share((1-share)/2), heat)
		sub.repack(e.Share(2 * share / (1 + share)))
		sub.search.NewEpisode()
		sub.findConflicts()
		heat.Hot = 2 * heat.Cold
	}
	sub.search.Anneal(e.Share(1), heat)
	sub.proved = !sub.search.HasConflicts()
	sub.search.RevertNeedless()
	sub.search.ReduceShifts()
}

// NewRun begins a re-optimisation of the search's board that lasts about budget on the given number
// of goroutines. With no budget, it searches as long as a load would.
func NewRun(s *search.Search, seed uint64, budget time.Duration, workers int) *Run {
	o := &Run{board: s.Board, search: s, seed: seed, workers: max(1, workers), cursor: -model.Forever, wholeUpTo: wholeJobs, Left: LoadSteps(s.Board.Count)}
	if s.Board.OrderMatters() {
		o.wholeUpTo = WholeOrderedJobs
	}
	if budget > 0 {
		o.timed, o.Left = true, int64(budget)*int64(o.workers)
	}
	o.planDispatch()
	return o
}
