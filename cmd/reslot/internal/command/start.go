package command

import (
	"context"

	"reslot/schedule"
)

type startCommand struct {
	verbFlags
	Job string   `arg:"" complete:"job" help:"The job's id."`
	On  []string `placeholder:"R" complete:"resource" help:"The resources, one for each need, if not those planned."`
}

func (*startCommand) Help() string {
	return `A report is a fact: other jobs give way to it.

Examples:

	reslot start shop gears-cut
	reslot start shop gears-cut --at 08:05 --on saw,fitter` + timesHelp
}

func (c *startCommand) Run(ctx context.Context) error {
	return c.run(ctx, "start", func(_ context.Context, d *draft) error {
		d.Type, d.Job, d.Start, d.Resources = schedule.JobStarted, c.Job, d.takeTime(), c.On
		return nil
	})
}
