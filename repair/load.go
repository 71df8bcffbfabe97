package repair

import (
	"cmp"
	"context"
	"slices"
	"time"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/history"
	"reslot/repair/internal/lookup"
	"reslot/repair/internal/model"
	"reslot/repair/internal/reopt"
	"reslot/repair/internal/review"
	"reslot/schedule"
)

// Load makes an engine for a problem, and returns it with its first revision. The problem's
// placements stay where they are valid, and the other jobs are placed around them.
//
// With a previous engine, which Load only reads, the load is a repair of that schedule: its past
// stays, so do its placements that still hold, and the update lists the differences. now is the wall
// clock, or zero on a manual one. The engine keeps references into p, which must not change afterwards.
func Load(ctx context.Context, p *schedule.Problem, previous *Engine, now schedule.Instant, options Options) (*Engine, *Plan, error) {
	t, err := load(p, previous, now, options)
	if err != nil {
		return nil, nil, err
	}
	t.placeAtLoad(ctx, previous)
	t.review.FollowUp(ctx, t.limits())
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	plan := &Plan{}
	standings := t.describeLoad(plan, previous)
	t.publish(plan)
	plan.Delta = t.wholeDelta(p.Jobs, standings)
	return t.Engine, plan, nil
}

// Restore makes an engine from a schedule as it was stored: Placements, Now and Reasons are taken as
// they are, and nothing moves. The engine keeps references into p, which must not change afterwards.
func Restore(p *schedule.Problem, options Options) (*Engine, error) {
	if err := lookup.CheckReferences(p); err != nil {
		return nil, err
	}
	e := newEngine(p, options)
	memory, err := history.Read(p.Memory)
	if err != nil {
		return nil, err
	}
	e.memory = memory
	review.RecallTraces(&e.board, &e.memory)
	t := e.newTurn(e.published.now, schedule.CauseLoad)
	if err := t.restorePlacements(p); err != nil {
		return nil, err
	}
	t.indexWaiting()
	t.commit(basic.ValueOr(p.Score, e.board.Score()))
	return e, nil
}

// load returns a turn on a new engine, in which the placements that hold are at its baseline.
func load(p *schedule.Problem, previous *Engine, wall schedule.Instant, options Options) (*turn, error) {
	began := time.Now()
	if !options.Owned {
		if err := p.Validate(); err != nil {
			return nil, err
		}
	}
	e := succeed(previous, p, wall, options)
	t := e.newTurn(e.published.now, schedule.CauseLoad)
	t.began = began
	t.search.Reset(options.Seed, uint64(t.board.Now))
	t.takePlacements(p, previous, wall)
	for r := range model.ResourceID(len(t.board.Resources)) {
		t.growOutages(r, t.board.Now)
	}
	t.review.Run()
	return t, nil
}

// placeAtLoad places the jobs that have no place, around those that have one. Over a previous
// schedule, those that are new or displaced may then move the others, as in any repair.
func (t *turn) placeAtLoad(ctx context.Context, previous *Engine) {
	const fewJobs = 100
	waiting, reload := t.repair.Pending, previous != nil
	news := slices.DeleteFunc(slices.Clone(waiting), func(j model.JobID) bool { return !t.announced[j] && !t.board.Jobs[j].Baseline.Placed() })
	if !reload || len(news) > fewJobs || len(news) == len(t.board.Jobs) {
		t.placeAround(ctx, waiting)
	}
	if reload && len(news) < len(t.board.Jobs) {
		t.repair.Pending = slices.DeleteFunc(news, func(j model.JobID) bool { return t.board.Jobs[j].At.Placed() })
		t.repair.Run(ctx, t.limits())
		t.repair.Pending = waiting
		t.indexWaiting()
		t.repair.OfferRoom(t.changedRooms(previous))
	}
}

// changedRooms is all that lies ahead on each resource whose definition the load changes.
func (t *turn) changedRooms(previous *Engine) (rooms []board.Vacancy) {
	for r := range t.board.Resources {
		spec := t.board.Resources[r].Def.Spec
		if old, ok := previous.compiler.ResourceIDs[spec.ID]; !ok || !sameDefinition(spec, previous.board.Resources[old].Def.Spec) {
			rooms = append(rooms, board.Vacancy{Resource: model.ResourceID(r), Begin: t.board.Now, End: model.Forever})
		}
	}
	return rooms
}

// placeAround gives jobs their first places. Only a pin displaces a job that is at its baseline.
func (t *turn) placeAround(ctx context.Context, waiting []model.JobID) {
	reopt.FirstPlan(ctx, t.search, waiting, true)
	t.giveWayToPins()
	for j := range t.board.Jobs {
		jb := &t.board.Jobs[j]
		jb.Fixed = jb.At.Placed() && jb.AtBaseline()
	}
	t.indexWaiting()
	// The default effort is spent whatever the budget, which is for repairs; a longer one is used too.
	if steps := reopt.LoadSteps(int64(len(waiting))); len(waiting) > 0 {
		run := reopt.NewRun(t.search, t.options.Seed, 0, t.options.Workers)
		run.Thrifty = t.options.Steps <= steps
		run.Complete(ctx, max(steps, t.options.Steps), t.better, t.options.Progress)
		if left := t.options.Budget - time.Since(t.began); left > 0 {
			t.optimize(ctx, left, 0)
		}
	}
	t.finishPlacing()
	for j := range t.board.Jobs {
		t.board.Jobs[j].Fixed = false
	}
}

func (t *turn) giveWayToPins() {
	for _, j := range t.repair.Pending {
		if jb := &t.board.Jobs[j]; jb.Def.Pinned && !jb.At.Placed() {
			t.search.ForceIn(j)
		}
	}
}

// indexWaiting lets slices find the jobs that a first assignment left out. It goes in order of time, since an
// edit of the index costs its distance from the last.
func (t *turn) indexWaiting() {
	var jobs []model.JobID
	for j := range t.board.Jobs {
		if jb := &t.board.Jobs[j]; jb.Indexed != nil || !jb.At.Placed() || jb.Tally.Cut > 0 {
			jobs = append(jobs, model.JobID(j))
		}
	}
	inOrderOfTime(jobs, func(j model.JobID) int64 {
		opens, _ := t.board.Jobs[j].Def.Hull()
		return opens
	})
	for _, j := range jobs {
		t.board.Index(j)
	}
}

// inOrderOfTime sorts jobs by a time, which it asks once for each.
func inOrderOfTime(jobs []model.JobID, timeOf func(model.JobID) int64) {
	type timed struct {
		time int64
		job  model.JobID
	}
	order := make([]timed, len(jobs))
	for i, j := range jobs {
		order[i] = timed{timeOf(j), j}
	}
	slices.SortFunc(order, func(a, b timed) int { return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.job, b.job)) })
	for i := range order {
		jobs[i] = order[i].job
	}
}

func (t *turn) finishPlacing() {
	t.search.BringForward()
	t.search.Spread()
	t.repair.Pending = nil
	for j := range t.board.Jobs {
		if !t.board.Jobs[j].At.Placed() {
			t.repair.Pending = append(t.repair.Pending, model.JobID(j))
		}
	}
	t.repair.OfferRoom(nil)
}
