package command

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"time"

	"reslot/cmd/reslot/internal/input"
	"reslot/repair"
)

const mostWorkers = 256

// searchFlags steer the engine, for the commands that run it themselves.
type searchFlags struct {
	Budget  input.TimeSpan `placeholder:"D" help:"How long each search may take, such as 100ms or 10s."`
	Steps   int64          `placeholder:"N" help:"How many steps each search may take; ten million are about a second. Unlike a time, this is reproducible."`
	Seed    uint64         `placeholder:"N" help:"The seed of the search's random choices."`
	Workers int            `placeholder:"N" help:"How many searches optimise side by side. Default: one a core, or one with --steps."`
}

func (f *searchFlags) Validate() error {
	switch {
	case f.Steps < 0:
		return errors.New("--steps cannot be negative")
	case f.Workers < 0 || f.Workers > mostWorkers:
		return fmt.Errorf("--workers must be from 1 to %d", mostWorkers)
	}
	return nil
}

func (f *searchFlags) engineOptions() repair.Options {
	workers := runtime.GOMAXPROCS(0)
	if f.Steps > 0 {
		workers = 1
	}
	return repair.Options{Seed: f.Seed, Budget: time.Duration(f.Budget), Steps: f.Steps, Workers: cmp.Or(f.Workers, workers)}
}
