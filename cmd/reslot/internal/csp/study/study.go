// Package study reruns the experiments of Minton, Johnston, Philips and Laird, and sets our figures beside theirs.
package study

import (
	"context"
	"fmt"
	"io"
	"slices"

	"reslot/repair/csp"
)

// movesPerVariable is the papers' cap on a run.
const movesPerVariable = 100

// Study says how large the experiments are. Nothing in it depends on time, so it always prints the same.
type Study struct {
	Runs    int // of each experiment
	Largest int // number of variables; larger experiments are left out
	Seed    uint64
}

// Run writes a Markdown table for each experiment, as soon as that is done.
func (s Study) Run(ctx context.Context, w io.Writer) error {
	for _, experiment := range []func(*lab) *table{repairQueens, buildQueens, networkQueens, threeColor, wrongRepairs} {
		l := &lab{Study: s, ctx: ctx}
		t := experiment(l)
		if l.err != nil {
			return l.err
		}
		if _, err := io.WriteString(w, t.markdown()); err != nil {
			return err
		}
	}
	return nil
}

// lab runs one experiment. After an error its runs do nothing.
type lab struct {
	Study
	ctx context.Context
	err error
}

func (l *lab) ok(err error) bool {
	if l.err == nil {
		l.err = err
	}
	return l.err == nil
}

func (l *lab) sizes(sizes ...int) []int {
	return slices.DeleteFunc(sizes, func(n int) bool { return n > l.Largest })
}

// repeat makes a trial for each run, with its own seed. Experiments share seeds, and so graphs and greedy starts.
func (l *lab) repeat(runs int, trial func(seed uint64) csp.Result) (all results) {
	for i := 0; i < runs && l.ok(l.ctx.Err()); i++ {
		r := trial(l.Seed<<32 + uint64(i))
		r.Values = nil // too large to keep
		all = append(all, r)
	}
	l.ok(l.ctx.Err())
	return all
}

func (l *lab) solve(model csp.Model, options csp.Options) csp.Result {
	options.MaxMoves = movesPerVariable * int64(model.Variables())
	r, err := csp.Solve(l.ctx, model, options)
	l.ok(err)
	return r
}

type results []csp.Result

func solved(r csp.Result) bool { return r.Solved }

func (all results) percent(holds func(csp.Result) bool) string {
	count := 0
	for _, r := range all {
		if holds(r) {
			count++
		}
	}
	return fmt.Sprintf("%.0f%%", 100*float64(count)/float64(len(all)))
}

// moves returns those of the solved runs, in order, each over unit.
func (all results) moves(unit int) (moves []float64) {
	for _, r := range all {
		if r.Solved {
			moves = append(moves, float64(r.Moves)/float64(unit))
		}
	}
	slices.Sort(moves)
	return moves
}

const noFigure = "-"

func mean(values []float64) string {
	if len(values) == 0 {
		return noFigure
	}
	sum := 0.0
	for _, value := range values {
		sum += value
	}
	return fmt.Sprintf("%.1f", sum/float64(len(values)))
}

func median(sorted []float64, decimals int) string {
	if len(sorted) == 0 {
		return noFigure
	}
	return fmt.Sprintf("%.*f", decimals, (sorted[(len(sorted)-1)/2]+sorted[len(sorted)/2])/2)
}
