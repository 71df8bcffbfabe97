package reopt

import (
	"cmp"
	"context"
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/dispatch"
	"reslot/repair/internal/model"
	"reslot/repair/internal/search"
)

// FirstPlan places the given jobs around those that have a place. It tries dispatching rules, and where
// those lose priority the most valuable jobs first, and keeps the best.
func FirstPlan(ctx context.Context, s *search.Search, jobs []model.JobID) {
	b := s.Board
	s.PlaceGreedily(slices.DeleteFunc(slices.Clone(jobs), func(j model.JobID) bool { return !b.Jobs[j].Def.Pinned }))
	jobs = slices.DeleteFunc(slices.Clone(jobs), func(j model.JobID) bool { return b.Jobs[j].At.Placed() })
	if len(jobs) == 0 {
		return
	}
	steps := min(max(firstPlanStepsPerJob*int64(len(jobs)), min(smallPlanSteps, stepsPerSmallJob*int64(len(jobs)))), mostPlanSteps)
	t := newTuning(s, jobs)
	t.run(search.NewEffort(ctx, &b.Steps, steps, 0))
	if t.tuner.Value.Loss > 0 && len(jobs) <= mostGreedyJobs {
		s.Refill(slices.Clone(jobs))
		t.keepIfBest(b.Settle())
		b.Undo(0)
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
	// best lists the changes that make that plan, in order.
	best  []board.Entry
	value board.Value
}

func newTuning(s *search.Search, jobs []model.JobID) *tuning {
	d := dispatch.New(s.Board, s.Placer, jobs)
	return &tuning{search: s, jobs: jobs, dispatcher: d, tuner: d.NewTuner(&s.Rand)}
}

// run tries one rule whatever the effort, and more while another would fit in it.
func (t *tuning) run(e *search.Effort) {
	b := t.search.Board
	mark := len(b.Journal)
	for spent := 0.0; ; {
		rule := t.tuner.Next()
		t.sweep(rule, func() bool { return e.TimedOut() && t.tuner.Tried > 0 })
		valid := b.Settle()
		t.tuner.Tell(rule, b.Value())
		t.keepIfBest(valid)
		b.Undo(mark)
		each := e.Spent() - spent
		spent += each
		if spent+each > 1 || t.best != nil && t.value == (board.Value{}) {
			return
		}
	}
}

func (t *tuning) sweep(rule dispatch.Rule, stop func() bool) {
	b := t.search.Board
	limit := b.Steps + mostSweepStepsPerJob*int64(len(t.jobs))
	t.dispatcher.Run(rule, func() bool { return b.Steps > limit || stop() })
}

func (t *tuning) keepIfBest(valid bool) {
	b := t.search.Board
	if !valid || t.best != nil && !b.Value().Less(t.value) {
		return
	}
	t.best, t.value = slices.Grow(t.best[:0], len(b.Journal)+1), b.Value()
	for _, change := range b.Journal {
		t.best = append(t.best, board.Entry{Job: change.Job, Was: b.Jobs[change.Job].At})
	}
}

func (t *tuning) apply() {
	for _, found := range t.best {
		if b := t.search.Board; !b.Jobs[found.Job].At.Same(&found.Was) {
			b.Move(found.Job, found.Was)
		}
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

// redispatch plans all the members again, and keeps that if it is better.
func (sub *Subproblem) redispatch(e *search.Effort) {
	before := sub.Board.Value()
	t := newTuning(sub.search, liftAll(sub.Board))
	t.run(e)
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
	if sub.rule == nil || !gainsMuch(sub.Board.Value(), b.Value()) {
		return
	}
	s.Rule = sub.rule
	before := b.Value()
	t := newTuning(s, liftAll(b))
	t.sweep(*sub.rule, func() bool { return false })
	valid := b.Settle()
	b.KeepIf(valid && better(b.Value(), before))
}

func gainsMuch(now, before board.Value) bool {
	if now.Loss != before.Loss {
		return now.Loss < (1-leastRuleGain)*before.Loss
	}
	return now.Cost < (1-leastRuleGain)*before.Cost
}
