package command

import (
	"context"

	"reslot/cmd/reslot/internal/input"
	"reslot/schedule"
)

type pinCommand struct {
	verbFlags
	Job   string   `arg:"" complete:"job" help:"The job's id."`
	Start string   `placeholder:"T" help:"When its work must begin."`
	On    []string `placeholder:"R" complete:"resource" help:"Resources that it must hold."`
	Yes   bool     `short:"y" help:"Do not ask before a pin that cannot hold. Only a terminal is ever asked."`
}

func (*pinCommand) Help() string {
	return `With neither --start nor --on, the job is pinned where it is. No other job displaces a pinned one.

Examples:

	reslot pin night m31
	reslot pin shop gearbox-assemble --start "tomorrow 13:30" --dry-run` + timesHelp
}

func (c *pinCommand) Run(ctx context.Context) error {
	return c.run(ctx, "pin", func(_ context.Context, d *draft) error {
		d.Type, d.Job, d.Resources, d.ask = schedule.JobPinned, c.Job, c.On, !c.Yes
		d.Start = d.instant("--start", c.Start, input.Ahead)
		return nil
	})
}
