package lead

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/go-json-experiment/json"

	"reslot/daemon/internal/ledger"
	"reslot/events"
	"reslot/internal/wire"
	"reslot/repair"
	"reslot/schedule"
)

// result is what came of a command.
type result struct {
	change ledger.Change
	// update is what its sender is told of: the change's, or for a dry run one that is not published.
	update   *schedule.Update
	warnings []string
}

func (l *Loop) load(ctx context.Context, data []byte, verb string) (result, error) {
	applied, err := l.ledger.Store().AppliedIDs()
	if err != nil {
		return result{}, err
	}
	verb, dryRun := strings.CutPrefix(verb, wire.DryRun)
	var p *schedule.Problem
	var engine *repair.Engine
	var plan *repair.Plan
	var now schedule.Instant
	panicked := l.catch(func() { // the old engine is only read, so it stays good
		if p, err = l.readProblem(data, verb == wire.Merge); err != nil {
			return
		}
		if !p.Manual() {
			now = p.Start.At(l.env.Now().Unix())
		}
		engine, plan, err = repair.Load(ctx, p, l.engine, now, l.engineOptions())
	})
	if ctx.Err() != nil {
		return result{}, ctx.Err()
	}
	if err := errors.Join(panicked, err); err != nil {
		return result{}, wire.Failf(wire.Refused, "%v", err)
	}
	loaded := result{update: &plan.Update}
	if !p.Manual() && !p.End.IsZero() && p.End.Unix() <= now.Unix() {
		loaded.warnings = append(loaded.warnings, fmt.Sprintf(`the horizon ended at %v, which the wall clock has passed: nothing more can be placed, `+
			`and past jobs are forgotten after keep_jobs; to rehearse it, set "clock": "manual"`, p.End))
	}
	if dryRun {
		plan.Update.Schedule, plan.Update.Revision = l.name, l.ledger.Head().Revision+1
		return loaded, nil
	}
	l.install(engine, p)
	loaded.change = l.revision(plan)
	loaded.change.Applied = applied
	return loaded, nil
}

// readProblem returns the problem that a load gives the engine.
func (l *Loop) readProblem(data []byte, merge bool) (*schedule.Problem, error) {
	p, err := schedule.Parse(data, l.name)
	switch {
	case merge && l.unusable != "":
		return nil, fmt.Errorf("there is nothing to merge with: %s", l.unusable)
	case merge && l.engine != nil:
		if err != nil { // it may name jobs and resources that only the schedule has
			p = new(schedule.Problem)
			if unreadable := json.Unmarshal(data, p, json.RejectUnknownMembers(true)); unreadable != nil {
				return nil, err
			}
		}
		p, err = l.merged(p)
	}
	if err != nil {
		return nil, err
	}
	p.Name = l.name
	return p, nil
}

// merged returns p with the schedule's other jobs and resources. It goes through JSON, so that it is checked as
// any file is, and shares nothing with the engine.
func (l *Loop) merged(p *schedule.Problem) (*schedule.Problem, error) {
	data, err := json.Marshal(l.engine.Merged(p))
	if err != nil {
		return nil, err
	}
	return schedule.Parse(data, l.name)
}

// summarize returns a load's update as its sender is told of it.
func (r result) summarize() events.Revision {
	u, dryRun := r.update, r.change.Update == nil
	summary := events.Revision{Update: *u, Changed: len(u.Changes), DryRun: dryRun, Warnings: r.warnings}
	summary.Changes, summary.Resources, summary.Jobs = nil, nil, nil
	if dryRun {
		summary.Changes = mostTelling(u.Changes)
	} else {
		summary.Published = time.Now().UTC()
	}
	for i := range u.Changes {
		if u.Changes[i].Removed {
			summary.Removed = append(summary.Removed, u.Changes[i].Job)
		}
	}
	return summary
}

// mostTelling returns as many changes as a dry run shows. Those that only place a new job go first to be cut.
func mostTelling(changes []schedule.Change) []schedule.Change {
	const shown = 10_000
	if len(changes) <= shown {
		return changes
	}
	var disturbed, placed []schedule.Change
	for _, change := range changes {
		if change.From != nil || change.To == nil {
			disturbed = append(disturbed, change)
		} else if len(placed) < shown {
			placed = append(placed, change)
		}
	}
	return append(disturbed, placed...)[:shown]
}
