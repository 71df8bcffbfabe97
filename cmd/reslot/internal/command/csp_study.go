package command

import (
	"context"
	"os"

	"reslot/cmd/reslot/internal/csp/study"
	"reslot/cmd/reslot/internal/usage"
)

type cspStudyCommand struct {
	Runs    int    `default:"100" help:"How many times to run each experiment."`
	Largest int    `default:"1000000" help:"Leave out problems with more variables than this."`
	Seed    uint64 `placeholder:"N" help:"The seed of the random choices."`
}

func (*cspStudyCommand) Help() string {
	return `Each run is capped at 100 moves a variable. The whole study takes a few minutes on one core, and prints
each table when it is done. For a quick look:

	reslot csp study --runs 10 --largest 500`
}

func (c *cspStudyCommand) Run(ctx context.Context) error {
	const mostRuns, smallestGraph = 100_000, 30
	switch {
	case c.Runs < 1 || c.Runs > mostRuns:
		return usage.Errorf("--runs must be from 1 to %d", mostRuns)
	case c.Largest < smallestGraph:
		return usage.Errorf("--largest must be at least %d", smallestGraph)
	}
	return study.Study{Runs: c.Runs, Largest: c.Largest, Seed: c.Seed}.Run(ctx, os.Stdout)
}
