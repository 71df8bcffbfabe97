package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"time"

	"reslot/schedule"
)

// repairCase is one event on a valid schedule, with the best cost that CP-SAT found after it.
type repairCase struct {
	Family  string          `json:"family"`
	Problem string          `json:"problem"`
	Best    float64         `json:"best"`
	Seconds float64         `json:"cpsat_seconds"`
	Event   json.RawMessage `json:"event"`
}

// repaired is a case after reslot's repair. Damage is cost above that of the undisturbed schedule.
type repaired struct {
	repairCase
	load, repair schedule.Update
}

func (r repaired) damage() float64     { return r.repair.Score.Cost - r.load.Score.Cost }
func (r repaired) bestDamage() float64 { return r.Best - r.load.Score.Cost }

func (b *bench) repairWithBudget(ctx context.Context) error {
	results, err := b.repairCases(ctx, "--budget", "100ms")
	if err != nil {
		return err
	}
	level := b.reportRepairs(results, 1.05)
	b.atLeast("cases level with CP-SAT's best, or better", level, 65, inPercent)
	if b.peer != nil {
		return b.repairByPeer(ctx, results)
	}
	return nil
}

func (b *bench) repairQuickly(ctx context.Context) error {
	results, err := b.repairCases(ctx, "--budget", "10ms")
	if err != nil {
		return err
	}
	b.note("cases level with CP-SAT's best, or better", b.reportRepairs(results, 1.10), inPercent)
	return nil
}

func (b *bench) repairByDefault(ctx context.Context) error {
	results, err := b.repairCases(ctx)
	if err != nil {
		return err
	}
	b.note("cases level with CP-SAT's best, or better", b.reportRepairs(results, 1.20), inPercent)
	return nil
}

// reportRepairs prints each family's damage, and returns the percentage of cases level or better.
func (b *bench) reportRepairs(results []repaired, target float64) float64 {
	ours, theirs := map[string]float64{}, map[string]float64{}
	var level float64
	var times, theirTimes sample
	for _, r := range results {
		ours[r.Family] += r.damage()
		theirs[r.Family] += r.bestDamage()
		if r.damage() <= r.bestDamage() {
			level++
		}
		times = append(times, float64(r.repair.TookMicros)/1e3)
		theirTimes = append(theirTimes, r.Seconds)
	}
	for _, family := range slices.Sorted(maps.Keys(ours)) {
		b.atMost(family+": damage over CP-SAT's best", ours[family]/theirs[family], target, asRatio)
	}
	b.note("median time", times.median(), inMilliseconds)
	b.note("CP-SAT's median time, as recorded with the cases", theirTimes.median(), inSeconds)
	return 100 * level / float64(len(results))
}

func (b *bench) repairCases(ctx context.Context, flags ...string) ([]repaired, error) {
	cases, err := readLines[repairCase](filepath.Join(b.Data, "repair", "cases.jsonl"))
	if err != nil {
		return nil, err
	}
	var results []repaired
	for i := 0; i < len(cases); i += sized(b, 1, 8) {
		r, err := b.repairOne(ctx, cases[i], flags)
		if err != nil {
			return nil, fmt.Errorf("case %d, on %s: %w", i+1, cases[i].Problem, err)
		}
		detail("%-8s %-3s damage %6.0f, CP-SAT's %6.0f, in %d µs", r.Problem, r.repair.Events[0].ID, r.damage(), r.bestDamage(), r.repair.TookMicros)
		results = append(results, r)
	}
	return results, nil
}

// caseFiles returns the paths of a case's problem and its event.
func (b *bench) caseFiles(c repairCase) (problem, event string, err error) {
	event, err = b.save("event.jsonl", c.Event)
	return filepath.Join(b.Data, "repair", c.Problem+".json"), event, err
}

func (b *bench) repairOne(ctx context.Context, c repairCase, flags []string) (repaired, error) {
	path, event, err := b.caseFiles(c)
	if err != nil {
		return repaired{}, err
	}
	given, err := readProblem(path)
	if err != nil {
		return repaired{}, err
	}
	updates, err := b.replay(ctx, path, event, flags...)
	if err != nil {
		return repaired{}, err
	}
	r := repaired{c, updates[0], updates[1]}
	switch {
	case !maps.EqualFunc(given.Placements, placedAfter(r.load), samePlace):
		err = errors.New("the load changed a valid schedule")
	case r.repair.Events[0].Status != schedule.Applied:
		err = errors.New("the event was not applied")
	case given.Weights.Lost == nil && r.repair.Score.Lost > 0:
		err = errors.New("a job was left out, though all can be placed")
	}
	return r, err
}

// repairByPeer gives CP-SAT a hundred times reslot's budget on each case.
func (b *bench) repairByPeer(ctx context.Context, results []repaired) error {
	budget := sized(b, 10*time.Second, 3*time.Second)
	var ours, theirs, times sample
	for _, r := range results {
		problem, event, err := b.caseFiles(r.repairCase)
		if err != nil {
			return err
		}
		answer, err := b.peer.Solve(ctx, budget, problem, event)
		if err != nil {
			return err
		}
		times = append(times, answer.Seconds)
		if answer.Placements != nil {
			ours, theirs = append(ours, r.damage()), append(theirs, answer.Cost-r.load.Score.Cost)
		}
	}
	peer := fmt.Sprintf("CP-SAT here, at most %v: ", budget)
	b.note(peer+"median time", times.median(), inSeconds)
	b.note(peer+"cases with no schedule", float64(len(results)-len(theirs)), asCount)
	b.note(peer+"reslot's damage over the cost that it reports, on the rest", ours.sum()/theirs.sum(), asRatio)
	return nil
}

// placedAfter returns the schedule that a subscriber holds after the updates.
func placedAfter(updates ...schedule.Update) map[string]schedule.Placement {
	placed := map[string]schedule.Placement{}
	for _, update := range updates {
		for _, change := range update.Changes {
			if change.To == nil {
				delete(placed, change.Job)
			} else {
				placed[change.Job] = *change.To
			}
		}
	}
	return placed
}

func samePlace(a, b schedule.Placement) bool {
	return a.Start.Unix() == b.Start.Unix() && a.End.Unix() == b.End.Unix() && a.Mode == b.Mode && slices.Equal(a.Resources, b.Resources)
}
