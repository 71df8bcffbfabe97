package command

import (
	"context"
	"time"

	"reslot/cmd/reslot/internal/view"

	"reslot/cmd/reslot/internal/input"
	"reslot/cmd/reslot/internal/screen"
	"reslot/repair"
)

const defaultSolveBudget = 5 * time.Second

type solveCommand struct {
	File   string `arg:"" help:"A problem, job table, shop or project; - for standard input."`
	Output string `short:"o" placeholder:"F" enum:"json,table,csv,ics,svg" default:"json" help:"What to print: ${enum}. Default: json."`
	JSON   bool   `name:"json" help:"The same as --output json."`
	searchFlags
	input.Flags
}

func (*solveCommand) Help() string {
	return `Prints the problem file with the best placements found, their score, and a bound that no plan can beat. It searches for 5s unless given --budget or --steps, and stops early if the schedule is provably best. Ctrl-C prints the best so far.

Examples:

	reslot solve night.yaml > solved.json
	reslot solve la01.txt --budget 1s --output table
	reslot solve night.yaml --steps 10000000 --seed 7`
}

func (c *solveCommand) Run(ctx context.Context) error {
	progress := screen.StartProgress("reading " + c.File)
	defer progress.Stop()
	problem, err := c.ReadProblem(c.File)
	if err != nil {
		return err
	}
	placing := "placing " + screen.Counted(len(problem.Jobs), "job")
	progress.Set(0, placing)
	options := c.engineOptions()
	if options.Budget == 0 && options.Steps == 0 {
		options.Budget = defaultSolveBudget
	}
	options.Progress = func(done float64) { progress.Set(done, placing) }
	solved, err := repair.Solve(ctx, problem, options)
	if err != nil {
		return err
	}
	progress.Stop()
	format := outputFormat(c.Output, c.JSON)
	if err := printSchedule(solved, format, c.Timezone, view.Filter{}); err != nil {
		return err
	}
	if format != "table" { // which says it itself
		screen.Notify("%s: %s", solved.Name, screen.Summary(solved))
	}
	return nil
}
