package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"reslot/bench/internal/shapes"
	"reslot/bench/internal/workload"
	"reslot/schedule"
)

// shapes measures each shape at two sizes. The last two have no targets.
func (b *bench) shapes(ctx context.Context) error {
	for i, shape := range []string{"factory", "cluster", "backlog", "fleet", "semester", "flow", "theatre"} {
		judge := b.atMost
		if i >= 5 {
			judge = func(figure string, value, _ float64, u unit) { b.note(figure, value, u) }
		}
		var medians sample
		for _, jobs := range sized(b, []int{3_000, 30_000}, []int{700, 1_400}) {
			median, err := b.shape(ctx, shape, jobs, judge)
			if err != nil {
				return fmt.Errorf("%s of %d jobs: %w", shape, jobs, err)
			}
			medians = append(medians, median)
		}
		if medians[1] >= 1 {
			judge(shape+": median at ten times the size", medians[1]/medians[0], 1.5, asRatio)
		}
	}
	return b.networkAtLoad(ctx)
}

func (b *bench) shape(ctx context.Context, shape string, jobs int, judge func(string, float64, float64, unit)) (median float64, err error) {
	c, err := shapes.Write(ctx, b.folder, shape, jobs)
	if err != nil {
		return 0, err
	}
	updates, err := b.replay(ctx, c.Problem, c.Events)
	if err != nil {
		return 0, err
	}
	_, solved, err := b.solve(ctx, c.Problem, "--budget", b.solveBudget().String())
	if err != nil {
		return 0, err
	}
	name, times := fmt.Sprintf("%s, %d jobs: ", shape, jobs), repairTimes(updates)
	loaded, last := updates[0].Score, updates[len(updates)-1].Score
	var moved sample
	for _, update := range updates[1:] {
		moved = append(moved, float64(update.Score.Moved))
	}
	b.note(name+"load", float64(updates[0].TookMicros)/1e6, inSeconds)
	b.note(name+"median event", times.median(), inMilliseconds)
	judge(name+"p99 event", times.percentile(99), 50, inMilliseconds)
	judge(name+"jobs moved by an event", moved.mean(), 30, asCount)
	if c.Rule == 0 {
		b.note(name+"lost at load", loaded.Lost, asCount)
		judge(name+"that over lost after solving", loaded.Lost/solved.Lost, 1.25, asRatio)
		return times.median(), nil
	}
	if loaded.Lost+last.Lost+solved.Lost > 0 {
		return 0, errors.New("a job was left out, though all can be placed")
	}
	target := 0.9
	if jobs > 10_000 {
		target = 0.95
	}
	judge(name+"lateness over the rule's, at load", float64(loaded.Late)/c.Rule, 1, asRatio)
	judge(name+"after solving", float64(solved.Late)/c.Rule, target, asRatio)
	judge(name+"after the events", float64(last.Late)/c.Hindsight, 1.25, asRatio)
	return times.median(), nil
}

func (b *bench) networkAtLoad(ctx context.Context) error {
	files, err := b.workload(ctx, 1)
	if err != nil {
		return err
	}
	updates, err := b.replay(ctx, files.Problem, files.Events)
	if err != nil {
		return err
	}
	_, solved, err := b.solve(ctx, files.Problem, "--budget", b.solveBudget().String())
	if err != nil {
		return err
	}
	b.note("the network: lost at load", updates[0].Score.Lost, asCount)
	b.atMost("the network: that over lost after solving", updates[0].Score.Lost/solved.Lost, 1.25, asRatio)
	return nil
}

func (b *bench) largeShops(ctx context.Context) error { return b.shops(ctx, ".txt", 8.7) }

// recovery gives a daemon a factory with a poor plan, and has it re-optimise while events arrive.
func (b *bench) recovery(ctx context.Context) error {
	c, err := shapes.Write(ctx, b.folder, "factory", sized(b, 30_000, 3_000))
	if err != nil {
		return err
	}
	poor, err := b.poorPlan(ctx, c.Problem)
	if err != nil {
		return err
	}
	s, err := b.loadSession(ctx, workload.Files{Problem: poor, Events: c.Events})
	if err != nil {
		return err
	}
	defer s.close()
	if err := s.send([]byte(`{"type": "optimize.requested", "budget": "15s"}`)); err != nil {
		return err
	}
	beat := time.NewTicker(100 * time.Millisecond)
	defer beat.Stop()
	for _, event := range s.events {
		<-beat.C
		if err := errors.Join(ctx.Err(), s.send(event)); err != nil {
			return err
		}
	}
	if err := s.settle(ctx); err != nil {
		return err
	}
	s.close()
	b.note("lateness over the rule's, as loaded", float64(s.updates[0].Score.Late)/c.Rule, asRatio)
	b.atMost("after the events, re-optimising", float64(s.updates[len(s.updates)-1].Score.Late)/c.Hindsight, 1, asRatio)
	b.note("publish to update p99", s.roundTrips().percentile(99), inMilliseconds)
	return s.judge(ctx)
}

// poorPlan saves a problem, under the session's name, with a plan that was made for the opposite priorities.
func (b *bench) poorPlan(ctx context.Context, path string) (string, error) {
	problem, err := readProblem(path)
	if err != nil {
		return "", err
	}
	opposite := *problem
	opposite.Jobs = make([]schedule.Job, len(problem.Jobs))
	for i, job := range problem.Jobs {
		job.Priority = new(100 / job.Worth())
		opposite.Jobs[i] = job
	}
	if path, err = b.saveJSON("opposite.json", opposite); err != nil {
		return "", err
	}
	solved, _, err := b.solve(ctx, path, "--steps", "1")
	if err != nil {
		return "", err
	}
	problem.Name, problem.Placements = workload.Name, solved.Placements
	return b.saveJSON("poor.json", problem)
}
