// Package repair is reslot's engine. It holds one schedule, applies events to it, and repairs the
// assignment by min-conflicts search, at a cost that depends on what an event disturbs and not on
// what the schedule holds.
//
// The engine does no I/O. Time and chance are inputs: the same schedule, events and seed give the
// same plan, unless a budget of time cuts a search short.
package repair

import (
	"time"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/explain"
	"reslot/repair/internal/fact"
	"reslot/repair/internal/history"
	"reslot/repair/internal/model"
	"reslot/repair/internal/outage"
	"reslot/repair/internal/search"
	"reslot/schedule"
)

// Options set how hard the engine searches.
type Options struct {
	Seed uint64
	// Budget and Steps each bound a search, which then goes on until one of them is spent or the plan
	// is provably best. With neither, effort grows with the damage. A step is roughly 0.1 µs of work.
	Budget time.Duration
	Steps  int64
	// Workers is the number of goroutines for a load, Solve and Optimize. Default 1.
	Workers int
	// Progress, if set, is called now and then during those, with the share of the work that is done.
	Progress func(done float64)
	// Owned gives the engine the problem for its own, which saves a large one time and memory. The problem must be
	// valid, as from schedule.Parse, and is not checked again. The engine may rewrite its jobs, without changing
	// what they mean. A load's Delta.Whole shares them, and leaves placements and reasons to Delta.Standings.
	Owned bool
}

// Engine holds one schedule. Only one goroutine may use it at a time.
type Engine struct {
	board board.Board
	catalog
	compiler model.Compiler
	options  Options
	// header is the problem without its lists.
	header    schedule.Problem
	search    *search.Search
	explainer *explain.Explainer
	memory    history.Memory
	// grace is the problem's, or 0.
	grace int64
	// The timers say when the clock next bears on each job, and on each resource's outages.
	jobTimers, outageTimers fact.Timers
	published               struct {
		now   int64
		score schedule.Score
	}
}

// A Plan is one revision. The engine has already moved on to it: store Delta, then publish Update.
type Plan struct {
	// Update lacks only its Revision, which the caller counts.
	Update schedule.Update
	Delta  schedule.Delta
	// Optimize is set if an event asked for a re-optimisation, and Budget if it said for how long.
	Optimize bool
	Budget   time.Duration
}

// newEngine returns an engine with the problem's resources and jobs, all unscheduled.
func newEngine(p *schedule.Problem, options Options) *Engine {
	e := &Engine{options: options, header: *p, grace: int64(basic.ValueOr(p.Grace, 0))}
	e.header.Resources, e.header.Jobs, e.header.Placements = nil, nil, nil
	e.header.Bound = nil
	e.header.Revision, e.header.Score, e.header.Reasons, e.header.Memory = 0, nil, nil, nil
	e.board.Rules = board.Rules{Weights: board.NewWeights(p.Weights), Origin: p.Start, HorizonStart: p.Start.Unix(), HorizonEnd: p.End.Or(model.Forever), Slack: int64(p.Slack)}
	e.board.FixedEnd = -model.Forever
	e.board.Waiting.Ranked, e.board.Shortened.Ranked = true, true
	e.published.now = p.Now.Or(e.board.HorizonStart)
	e.catalog = catalog{
		jobIDs: make(map[string]model.JobID, len(p.Jobs)),
		groups: map[string]*board.Group{},
	}
	e.compiler = model.NewCompiler(p)
	e.board.AddOwners(e.compiler.Owners)
	for i := range p.Resources {
		e.outageTimers.Set(e.addResource(&p.Resources[i]), outage.NextGuess(p.Resources[i].Outages))
	}
	// Spare slots keep the first jobs added from paying for a copy of all the others.
	room := len(p.Jobs) + len(p.Jobs)/16
	e.board.Jobs, e.records = make([]board.Job, 0, room), make([]record, 0, room)
	for i := range p.Jobs {
		e.newSlot(p.Jobs[i].ID)
	}
	for i := range p.Jobs {
		def := e.compiler.Job(&p.Jobs[i])
		if options.Owned {
			def.ShareNeeds()
		}
		e.attach(model.JobID(i), def)
	}
	e.search, e.explainer = search.New(&e.board), explain.New(&e.board.View)
	return e
}

// setNow draws the lines that the clock puts on the board. A re-optimisation also keeps the freeze.
func (e *Engine) setNow(now int64, cause schedule.Cause) {
	var freeze int64
	if cause == schedule.CauseOptimize {
		freeze = int64(e.header.Freeze)
	}
	e.board.Now, e.board.LockLine = now, now+freeze
	e.board.Earliest, e.board.Latest = max(e.board.HorizonStart, now+max(freeze, int64(e.header.Notice))), e.board.HorizonEnd
	e.board.MayPreempt = cause != schedule.CauseOptimize
}

// clockAt returns the schedule's now for a reading of the wall clock, or for none. It never goes back.
func (e *Engine) clockAt(wall schedule.Instant) int64 {
	return max(e.published.now, wall.Or(e.published.now))
}

// Now returns the now of the last plan.
func (e *Engine) Now() schedule.Instant { return e.board.Instant(e.published.now) }

// Score returns the score of the last plan.
func (e *Engine) Score() schedule.Score { return e.published.score }

// Jobs returns the number of jobs, scheduled or not.
func (e *Engine) Jobs() int { return int(e.board.Count) }

// Resources returns the resources, with their outages. The caller must not change their contents.
func (e *Engine) Resources() []schedule.Resource {
	list := make([]schedule.Resource, 0, len(e.board.Resources))
	for r := range model.ResourceID(len(e.board.Resources)) {
		if !e.resourceRemoved(r) {
			list = append(list, *e.board.Resources[r].Def.Spec)
		}
	}
	return list
}
