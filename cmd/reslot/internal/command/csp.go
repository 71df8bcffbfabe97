package command

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"time"

	"reslot/cmd/reslot/internal/csp/modelfile"
	"reslot/cmd/reslot/internal/input"
	"reslot/cmd/reslot/internal/screen"
	"reslot/cmd/reslot/internal/usage"
	"reslot/repair/csp"
)

type cspCommand struct {
	Queens cspQueensCommand `cmd:"" help:"Place N queens so that none attacks another."`
	Color  cspColorCommand  `cmd:"" aliases:"colour" help:"Colour a graph so that neighbours differ."`
	Solve  cspSolveCommand  `cmd:"" help:"Solve a model written in JSON or YAML."`
	Study  cspStudyCommand  `cmd:"" help:"Rerun the published experiments, and print our figures beside theirs."`
}

const cspStrategiesHelp = `

Strategies that repair: auto, greedy, hill-climb, informed, best-first, network, tabu, anneal, genetic.

Strategies that build from nothing: backtrack, las-vegas, most-constrained, brelaz, forward, propagate.

A run that finds no solution prints the best that it met, and exits with 1.`

// cspFlags are common to the commands that solve one problem.
type cspFlags struct {
	Strategy   string         `placeholder:"S" help:"How to search. Default: the one that does best on the problem."`
	Seed       uint64         `placeholder:"N" help:"The seed of the random choices."`
	Budget     input.TimeSpan `placeholder:"D" help:"How long to search. Default: 10s, or 1m for queens."`
	MaxMoves   int64          `placeholder:"N" help:"How many moves to make. Unlike a time, this is reproducible."`
	Start      string         `placeholder:"FILE" help:"Repair the \"values\" in this file, such as an earlier run's JSON."`
	NoRestarts bool           `help:"Do not start again when a repair stalls."`
	Prune      int            `placeholder:"N" help:"For informed: leave a branch whose conflicts have climbed by N."`
	JSON       bool           `help:"Print one JSON object."`
}

func (f *cspFlags) Validate() error {
	if f.MaxMoves < 0 || f.Prune < 0 {
		return errors.New("--max-moves and --prune cannot be negative")
	}
	if f.Strategy == "" {
		return nil
	}
	_, err := modelfile.Strategy(f.Strategy)
	return err
}

// cspTask is what differs between those commands.
type cspTask struct {
	strategy   csp.Strategy  // the default, if not auto
	budget     time.Duration // the default, if not 10s
	solve      func(context.Context, csp.Options) (csp.Result, error)
	parseStart func(data []byte, name string) ([]int, error)
	writeJSON  func(w *bufio.Writer, values []int)
	writeText  func(w *bufio.Writer, values []int)
}

// modelTask is the task of a model whose values are plain numbers.
func modelTask(model csp.Model, writeText func(*bufio.Writer, []int)) cspTask {
	return cspTask{
		solve:      func(ctx context.Context, o csp.Options) (csp.Result, error) { return csp.Solve(ctx, model, o) },
		parseStart: func(data []byte, name string) ([]int, error) { return modelfile.ParseStart(data, name, model) },
		writeJSON:  writeNumberList,
		writeText:  writeText,
	}
}

func (f *cspFlags) run(ctx context.Context, task cspTask) error {
	options, err := f.options(task)
	if err != nil {
		return err
	}
	limit := cmp.Or(time.Duration(f.Budget), task.budget, 10*time.Second)
	searching, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	result, err := task.solve(searching, options)
	if err != nil {
		return usage.Errorf("%w", err) // the problem has been checked, so the options do not go together
	}
	timedOut := searching.Err() != nil
	if err := f.print(task, options.Strategy, result); err != nil {
		return err
	}
	switch {
	case result.Solved:
		return nil
	case result.Proved:
		return errors.New("there is no solution")
	case ctx.Err() != nil:
		return ctx.Err()
	case timedOut:
		return fmt.Errorf("found no solution in %v, though there may be one; try another --budget or --strategy", limit)
	}
	return fmt.Errorf("found no solution in %s, though there may be one", screen.Counted(int(result.Moves), "move"))
}

func (f *cspFlags) options(task cspTask) (csp.Options, error) {
	options := csp.Options{
		Strategy: cmp.Or(csp.Strategy(f.Strategy), task.strategy, csp.Auto),
		Seed:     f.Seed, MaxMoves: f.MaxMoves, NoRestarts: f.NoRestarts, Prune: f.Prune,
	}
	if f.Prune > 0 && options.Strategy != csp.Informed {
		return options, usage.Errorf("--prune goes with --strategy informed, not %s", options.Strategy)
	}
	if f.Start == "" {
		return options, nil
	}
	data, name, err := input.Read(f.Start)
	if err == nil {
		options.Start, err = task.parseStart(data, name)
	}
	return options, err
}

func (f *cspFlags) print(task cspTask, strategy csp.Strategy, r csp.Result) error {
	w := bufio.NewWriterSize(os.Stdout, 1<<16)
	if f.JSON {
		// Written in pieces, so that ten million values need no second copy.
		fmt.Fprintf(w, `{"solved":%t,"proved":%t,"strategy":%q,"moves":%d,"backtracks":%d,"restarts":%d,`,
			r.Solved, r.Proved, strategy, r.Moves, r.Backtracks, r.Restarts)
		fmt.Fprintf(w, `"conflicts":%d,"penalty":%d,"changed":%d,"values":`, r.Conflicts, r.Penalty, r.Changed)
		task.writeJSON(w, r.Values)
		fmt.Fprintln(w, "}")
		return w.Flush()
	}
	fmt.Fprintf(w, "%s (%s: %s, %s, %s)\n", f.verdict(r), strategy,
		screen.Counted(int(r.Moves), "move"), screen.Counted(int(r.Backtracks), "backtrack"), screen.Counted(int(r.Restarts), "restart"))
	if r.Values != nil {
		task.writeText(w, r.Values)
	}
	return w.Flush()
}

func (f *cspFlags) verdict(r csp.Result) string {
	verdict := "solved"
	switch {
	case !r.Solved && r.Values == nil:
		return "not solved"
	case !r.Solved:
		verdict = "not solved: the best assignment met has " + screen.Counted(r.Conflicts, "conflict")
	case r.Penalty > 0 && r.Proved:
		verdict += fmt.Sprintf(" with penalty %d, the least possible", r.Penalty)
	case r.Penalty > 0:
		verdict += fmt.Sprintf(" with penalty %d, the least found", r.Penalty)
	}
	if f.Start != "" {
		verdict += ", " + screen.Counted(r.Changed, "variable") + " changed"
	}
	return verdict
}

func writeNumberList(w *bufio.Writer, values []int) {
	fmt.Fprint(w, "[")
	for i, value := range values {
		piece := w.AvailableBuffer()
		if i > 0 {
			piece = append(piece, ',')
		}
		_, _ = w.Write(strconv.AppendInt(piece, int64(value), 10)) // Flush reports any error
	}
	fmt.Fprint(w, "]")
}
