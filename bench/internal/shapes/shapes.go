// Package shapes makes problems of several shapes at any size, with disruptions, and measures a textbook
// dispatching rule on them. It needs Python 3.11.
package shapes

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"

	"reslot/bench/internal/referee"
)

//go:embed shapes.py rule.py
var scripts embed.FS

// A Case is the paths of a problem and its events, and what the rule makes of them.
type Case struct {
	Problem, Events string
	// Rule is its lateness on the problem, and Hindsight with every event known in advance. Both are 0
	// for a shape with no due dates.
	Rule, Hindsight float64
}

// Write puts a case in the folder. The same shape and size give the same files.
func Write(ctx context.Context, folder, shape string, jobs int) (Case, error) {
	source, err := os.MkdirTemp(folder, "shapes-")
	if err != nil {
		return Case{}, err
	}
	err = errors.Join(os.CopyFS(source, scripts), os.WriteFile(filepath.Join(source, "referee.py"), []byte(referee.Script), 0o600))
	if err != nil {
		return Case{}, err
	}
	prefix := filepath.Join(source, shape)
	python := exec.CommandContext(ctx, "python3", filepath.Join(source, "shapes.py"), shape, strconv.Itoa(jobs), prefix)
	python.Stderr = os.Stderr
	output, err := python.Output()
	if err != nil {
		return Case{}, fmt.Errorf("write the %s: %w", shape, err)
	}
	c := Case{Problem: prefix + ".json", Events: prefix + ".events.jsonl"}
	return c, json.Unmarshal(output, &c)
}
