package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"time"

	"reslot/bench/internal/referee"
	"reslot/schedule"
)

func (b *bench) solveBudget() time.Duration { return sized(b, 10*time.Second, 300*time.Millisecond) }

// deepSpaceNetwork counts the hours tracked. A job's priority is the seconds that it asks for.
func (b *bench) deepSpaceNetwork(ctx context.Context) error {
	var hours, peerHours float64
	for _, week := range sized(b, []int{10, 20, 30, 40, 50}, []int{10}) {
		solved, score, err := b.solve(ctx, b.week(week), "--budget", b.solveBudget().String())
		if err != nil {
			return err
		}
		var requested float64
		for _, job := range solved.Jobs {
			requested += float64(job.Worth())
		}
		b.note(fmt.Sprintf("week %d", week), (requested-score.Lost)/3600, inHours)
		hours += (requested - score.Lost) / 3600
		if b.peer != nil {
			if score, _, err = b.solveByPeer(ctx, b.week(week)); err != nil {
				return err
			}
			peerHours += (requested - score.Lost) / 3600
		}
	}
	b.atLeast("all weeks", hours, 6020, inHours)
	if b.peer != nil {
		b.note("all weeks, by CP-SAT on the same budget", peerHours, inHours)
	}
	return nil
}

func (b *bench) week(n int) string {
	return filepath.Join(b.Data, "dsn", fmt.Sprintf("week%d.json", n))
}

func (b *bench) jobShops(ctx context.Context) error      { return b.shops(ctx, ".txt", 1) }
func (b *bench) flexibleShops(ctx context.Context) error { return b.shops(ctx, ".txt", 1) }
func (b *bench) projects(ctx context.Context) error      { return b.shops(ctx, ".sm", 2) }

// shops measures makespans above the best known, on the folder that is named like the row.
func (b *bench) shops(ctx context.Context, extension string, target float64) error {
	instances, err := bestKnown(filepath.Join(b.Data, b.row), extension)
	if err != nil {
		return err
	}
	var gaps, peerGaps sample
	instances = instances[:sized(b, len(instances), min(2, len(instances)))]
	for _, instance := range instances {
		_, score, err := b.solve(ctx, instance.path, "--budget", b.solveBudget().String())
		if err != nil {
			return err
		}
		if score.Unscheduled > 0 || score.Makespan < instance.lower {
			return fmt.Errorf("%s: %d jobs are left out, and the makespan is %d for a lower bound of %d", instance.path, score.Unscheduled, score.Makespan, instance.lower)
		}
		detail("%-12s %5d, best known %5d", filepath.Base(instance.path), score.Makespan, instance.upper)
		gaps = append(gaps, instance.gap(score))
		if b.peer == nil {
			continue
		}
		score, found, err := b.solveByPeer(ctx, instance.path)
		if err != nil {
			return err
		}
		if found {
			peerGaps = append(peerGaps, instance.gap(score))
		}
	}
	b.atMost(fmt.Sprintf("mean above best known, %d instances", len(gaps)), gaps.mean(), target, inPercent)
	if b.peer != nil {
		b.note(fmt.Sprintf("CP-SAT on the same budget, on the %d that it solved", len(peerGaps)), peerGaps.mean(), inPercent)
	}
	return nil
}

type instance struct {
	path         string
	lower, upper int64 // a lower bound of 0: none is proved
}

func (i instance) gap(score schedule.Score) float64 {
	return 100 * float64(score.Makespan-i.upper) / float64(i.upper)
}

// bestKnown reads a folder's best-known.csv, whose columns begin: instance, lower (if any is proved), upper.
func bestKnown(folder, extension string) ([]instance, error) {
	data, err := os.ReadFile(filepath.Join(folder, "best-known.csv"))
	if err != nil {
		return nil, err
	}
	records, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil {
		return nil, err
	}
	if len(records) < 2 || slices.Index(records[0], "upper") < 1 {
		return nil, fmt.Errorf("%s/best-known.csv lists no instance with its bounds", folder)
	}
	var instances []instance
	for _, record := range records[1:] {
		if records[0][1] == "upper" {
			record = slices.Insert(record, 1, "")
		}
		lower, errLower := strconv.ParseInt("0"+record[1], 10, 64)
		upper, errUpper := strconv.ParseInt(record[2], 10, 64)
		if err := errors.Join(errLower, errUpper); err != nil {
			return nil, fmt.Errorf("the bounds of %s: %w", record[0], err)
		}
		instances = append(instances, instance{filepath.Join(folder, record[0]+extension), lower, upper})
	}
	return instances, nil
}

// solveByPeer returns the referee's score for CP-SAT's schedule, which is empty if it found none.
func (b *bench) solveByPeer(ctx context.Context, path string) (score schedule.Score, found bool, err error) {
	if filepath.Ext(path) != ".json" {
		converted, err := b.reslot(ctx, "convert", path)
		if err != nil {
			return score, false, err
		}
		if path, err = b.save("converted.json", converted); err != nil {
			return score, false, err
		}
	}
	problem, err := readProblem(path)
	if err != nil {
		return score, false, err
	}
	answer, err := b.peer.Solve(ctx, b.solveBudget(), path)
	if err != nil {
		return score, false, err
	}
	problem.Placements = answer.Placements
	if path, err = b.saveJSON("cpsat.json", problem); err != nil {
		return score, false, err
	}
	score, err = referee.Solution(ctx, path)
	return score, answer.Placements != nil, err
}

// sameSeed runs solve and replay twice each, on one worker and a budget of steps.
func (b *bench) sameSeed(ctx context.Context) error {
	flags := []string{"--seed", "7", "--steps", "500000", "--workers", "1"}
	files, err := b.workload(ctx, 200)
	if err != nil {
		return err
	}
	var solved [2]*schedule.Problem
	var replayed [2][]schedule.Update
	for i := range 2 {
		if solved[i], _, err = b.solve(ctx, b.week(10), flags...); err != nil {
			return err
		}
		if replayed[i], err = b.replay(ctx, files.Problem, files.Events, flags...); err != nil {
			return err
		}
	}
	same := maps.EqualFunc(solved[0].Placements, solved[1].Placements, samePlace)
	b.line("solve twice: the same placements", strconv.FormatBool(same), "true", b.verdict(same))
	same = slices.EqualFunc(replayed[0], replayed[1], func(x, y schedule.Update) bool { return reflect.DeepEqual(x.Changes, y.Changes) })
	b.line("replay twice: the same changes", strconv.FormatBool(same), "true", b.verdict(same))
	return nil
}
