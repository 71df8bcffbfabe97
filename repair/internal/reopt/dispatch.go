package reopt

import (
	"cmp"
	"context"
	"math"
	"slices"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/dispatch"
	"reslot/repair/internal/model"
	"reslot/repair/internal/search"
)

// FirstPlan places the given jobs around those that have a place. It tries dispatching rules, and where
// those lose priority the most valuable jobs first, and keeps the best. A live plan is one that events will follow.
func FirstPlan(ctx context.Context, s *search.Search, jobs []model.JobID, live bool) {
	b := s.Board
	s.PlaceGreedily(slices.DeleteFunc(slices.Clone(jobs), func(j model.JobID) bool { return !b.Jobs[j].Def.Pinned }))
	jobs = slices.DeleteFunc(slices.Clone(jobs), func(j model.JobID) bool { return b.Jobs[j].At.Placed() })
	if len(jobs) == 0 {
		return
	}
	steps := min(max(firstPlanStepsPerJob*int64(len(jobs)), min(smallPlanSteps, stepsPerSmallJob*int64(len(jobs)))), mostPlanSteps)
	b.Journal = slices.Grow(b.Journal, len(jobs))
	t := newTuning(s, jobs)
	t.live = live
	// A large problem seldom gains from a rule that differs much from the first.
	patience := math.MaxInt
	if steps > smallPlanSteps {
		patience = largePatience
	}
	t.run(search.NewEffort(ctx, &b.Steps, steps, 0), patience)
	if (!t.found || t.value.Loss > 0) && len(jobs) <= mostGreedyJobs {
		t.putAside()
		byStock := s.ByStock(jobs)
		s.Refill(slices.Clone(jobs))
		t.judge(0)
		if byStock != nil {
			t.putAside()
			s.RefillBy(slices.Clone(jobs), byStock)
			t.judge(0)
		}
	}
	t.apply()
	b.Keep()
	s.Rule = new(t.tuner.Best)
	s.PlaceGreedily(slices.DeleteFunc(jobs, func(j model.JobID) bool { return b.Jobs[j].At.Placed() }))
}

// A tuning tries dispatching rules on jobs that are lifted, and remembers the best plan.
type tuning struct {
	search     *search.Search
	jobs       []model.JobID
	dispatcher *dispatch.Dispatcher
	tuner      *dispatch.Tuner
	// live is set if events will follow the plan.
	live bool
	// mark is the length of the journal before any plan.
	mark int
	// The best plan, if one is found, has value. It is on the board, or else best lists its changes.
	found, onBoard bool
	value          board.Value
	best           []board.Entry
}

func newTuning(s *search.Search, jobs []model.JobID) *tuning {
	d := dispatch.New(s.Board, s.Placer, jobs, s.Board.Earliest)
	return &tuning{search: s, jobs: jobs, mark: len(s.Board.Journal), dispatcher: d, tuner: d.NewTuner(&s.Rand)}
}

// run tries one rule whatever the effort, and more while another would fit in it, until patience of
// them in a row have been no better.
func (t *tuning) run(e *search.Effort, patience int) {
	b := t.search.Board
	for spent, failures, more := e.Spent(), 0, true; more; {
		t.putAside()
		rule := t.tuner.Next()
		sweep(b, t.dispatcher, rule, len(t.jobs), func() bool { return t.tuner.Tried > 0 && e.TimedOut() })
		t.judge(t.leastGain(&rule))
		t.tuner.Tell(rule, t.onBoard)
		failures = (failures + 1) * basic.Btoi(!t.onBoard)
		each := e.Spent() - spent
		spent += each
		more = failures < patience && spent+each < 1 && (!t.found || t.value != board.Value{})
	}
}

// sweep gives up on a rule that takes too long for each job that it places.
func sweep(b *board.Board, d *dispatch.Dispatcher, rule dispatch.Rule, jobs int, stop func() bool) {
	first, mark := b.Steps, len(b.Journal)
	d.Run(rule, func() bool {
		return b.Steps-first > smallPlanSteps/2+mostSweepStepsPerJob*int64(len(b.Journal)-mark+jobs/16) || stop()
	})
}

// leastGain is the share of the lateness that a rule has to save. Time that it leaves idle is lost to the
// work that is yet to arrive, which the score does not show.
func (t *tuning) leastGain(rule *dispatch.Rule) float64 {
	totals := &t.search.Board.Totals
	if t.live && totals.Late > 0 && totals.Lost == 0 && rule.IdlesMore(&t.tuner.Best) {
		return leastIdlingGain
	}
	return 0
}

// judge settles the plan on the board, and notes whether it beats the best so far by a share.
func (t *tuning) judge(share float64) {
	b := t.search.Board
	valid := b.Settle()
	t.onBoard = valid && (!t.found || b.Value().Less(t.value) && (share == 0 || gains(b.Value(), t.value, share)))
	if t.onBoard {
		t.found, t.value = true, b.Value()
	}
}

// putAside takes the last plan off the board, and saves it if it is the best.
func (t *tuning) putAside() {
	b := t.search.Board
	if t.onBoard {
		t.best = slices.Grow(t.best[:0], len(b.Journal)-t.mark)
		for _, change := range b.Journal[t.mark:] {
			t.best = append(t.best, board.Entry{Job: change.Job, Was: b.Jobs[change.Job].At})
		}
	}
	t.onBoard = false
	b.Undo(t.mark)
}

// apply leaves the best plan in the board's journal.
func (t *tuning) apply() {
	if t.onBoard {
		return
	}
	t.putAside()
	for _, found := range t.best {
		t.search.Board.Move(found.Job, found.Was)
	}
}

// liftAll lifts every job that a new plan could put back, and returns those and the waiting ones.
func liftAll(b *board.Board) []model.JobID {
	jobs := slices.DeleteFunc(b.LiveJobs(), func(j model.JobID) bool { return !dispatchable(b, &b.Jobs[j]) })
	liftLatestFirst(b, jobs)
	return jobs
}

func dispatchable(b *board.Board, jb *board.Job) bool {
	return !jb.Def.Pinned && !b.Locked(jb) && (!jb.At.Placed() || jb.At.Begin >= b.Earliest)
}

// liftLatestFirst lifts jobs so that the timelines' edits are close together.
func liftLatestFirst(b *board.Board, jobs []model.JobID) {
	jobs = slices.Clone(jobs)
	slices.SortFunc(jobs, func(i, j model.JobID) int { return cmp.Compare(b.Jobs[j].At.Begin, b.Jobs[i].At.Begin) })
	for _, j := range jobs {
		b.Lift(j)
	}
	b.Steps += 2 * int64(len(jobs))
}

// findRule plans all the members again under many rules, and notes the best if it beats their plan.
func (sub *Subproblem) findRule(e *search.Effort) {
	before := sub.Board.Value()
	t := newTuning(sub.search, liftAll(sub.Board))
	t.run(e, math.MaxInt)
	t.apply()
	better := sub.Board.KeepIfBetter(before)
	if better {
		sub.rule = &t.tuner.Best
	}
}

// adoptRule dispatches the live board by the rule that the subproblem found. A plan of everything is
// overtaken by any event, but a rule is not. It moves nearly every job, so it has to gain much.
func (sub *Subproblem) adoptRule(s *search.Search, better func(now, before board.Value) bool) {
	b := s.Board
	if sub.rule == nil || !gains(sub.Board.Value(), b.Value(), leastRuleGain) {
		return
	}
	s.Rule = sub.rule
	before := b.Value()
	jobs := liftAll(b)
	sweep(b, dispatch.New(b, s.Placer, jobs, s.Board.Earliest), *sub.rule, len(jobs), func() bool { return false })
	valid := b.Settle()
	b.KeepIf(valid && better(b.Value(), before))
}

// gains reports whether a value is better than before by a share.
func gains(now, before board.Value, share float64) bool {
	if now.Loss != before.Loss {
		return now.Loss < (1-share)*before.Loss
	}
	return now.Cost < (1-share)*before.Cost
}
