// Package referee judges reslot's output with a checker that shares no code with it. It needs Python 3.11.
package referee

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"os/exec"
	"strings"

	"reslot/schedule"
)

// Script is the referee's source, which other scripts import.
//
//go:embed referee.py
var Script string

// Solution checks the placements of a JSON problem file, and returns their true score.
func Solution(ctx context.Context, problem string) (schedule.Score, error) {
	return judge(ctx, problem)
}

// Run checks every revision of a run on a manual clock, scores included, and returns the last score.
// The events and the updates are files of JSON Lines.
func Run(ctx context.Context, problem, events, updates string) (schedule.Score, error) {
	return judge(ctx, problem, events, updates)
}

func judge(ctx context.Context, files ...string) (score schedule.Score, err error) {
	python := exec.CommandContext(ctx, "python3", append([]string{"-"}, files...)...)
	python.Stdin = strings.NewReader(Script)
	verdict, err := python.CombinedOutput()
	if err != nil {
		return score, fmt.Errorf("referee: %s (%w)", bytes.TrimSpace(verdict), err)
	}
	err = json.Unmarshal(verdict, &score)
	return score, err
}
