package command

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"time"

	"reslot/cmd/reslot/internal/input"
	"reslot/cmd/reslot/internal/screen"
	"reslot/cmd/reslot/internal/usage"
	"reslot/configs"
	"reslot/repair"
	"reslot/schedule"
	"reslot/schedule/formats"
)

type replayCommand struct {
	File   string `arg:"" help:"The problem file."`
	Events string `arg:"" help:"The events, one JSON object a line, or - for standard input."`
	Output string `short:"o" placeholder:"F" enum:"json,table" default:"json" help:"What to print: ${enum}. Default: json."`
	JSON   bool   `name:"json" help:"The same as --output json."`
	searchFlags
	input.Flags
}

func (*replayCommand) Help() string {
	return `The clock is manual, each event is a revision, and the engine is the daemon's. The load comes first.

Examples:

	reslot replay night.yaml events.jsonl > updates.jsonl
	reslot replay night.yaml events.jsonl --output table --budget 100ms`
}

func (c *replayCommand) Run(ctx context.Context) error {
	if c.File == "-" && c.Events == "-" {
		return usage.Errorf("standard input can hold the problem or the events, not both")
	}
	problem, err := c.ReadProblem(c.File)
	if err != nil {
		return err
	}
	lines, err := c.ReadEvents(c.Events)
	if err != nil {
		return err
	}
	problem.Clock = schedule.ManualClock
	return c.play(ctx, problem, lines)
}

func (c *replayCommand) play(ctx context.Context, problem *schedule.Problem, lines []formats.EventLine) error {
	progress := screen.StartProgress("loading " + screen.Counted(len(problem.Jobs), "job"))
	defer progress.Stop()
	engine, plan, err := repair.Load(ctx, problem, nil, schedule.Instant{}, c.engineOptions())
	if err != nil {
		return err
	}
	if screen.IsTerminal(os.Stdout) {
		progress.Stop() // the updates themselves show it
	}
	run := replayed{out: screen.New(os.Stdout, cmp.Or(c.Timezone.Location, problem.Location())), table: c.Output == "table" && !c.JSON, applied: map[string]bool{}}
	if err := run.publish(plan.Update); err != nil {
		return err
	}
	for i, line := range lines {
		if err := ctx.Err(); err != nil {
			return err
		}
		progress.Set(float64(i)/float64(len(lines)), fmt.Sprintf("event %d of %d", i+1, len(lines)))
		plan := engine.Apply(repair.Batch{Events: [][]byte{line.Data}, Applied: run.hasApplied})
		if err := run.publish(plan.Update); err != nil {
			return err
		}
		if !plan.Optimize {
			continue
		}
		if gain := engine.Optimize(ctx, cmp.Or(plan.Budget, time.Duration(c.Budget), time.Duration(configs.Default().OptimizeBudget))); gain != nil {
			if err := run.publish(gain.Update); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

// replayed stands in for the daemon's store: it counts revisions, and remembers the ids applied.
type replayed struct {
	out      *screen.Screen
	table    bool
	revision uint64
	applied  map[string]bool
}

func (r *replayed) hasApplied(id string) bool { return r.applied[id] }

func (r *replayed) publish(update schedule.Update) error {
	r.revision++
	update.Revision = r.revision
	for _, answer := range update.Events {
		if answer.Status == schedule.Applied && answer.ID != "" {
			r.applied[answer.ID] = true
		}
	}
	if r.table {
		r.out.Update(update, math.MaxInt)
		r.out.Line()
	} else if err := screen.PrintJSON(r.out, update); err != nil {
		return err
	}
	return r.out.Flush()
}
