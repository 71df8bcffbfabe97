package command

import (
	"context"

	"reslot/schedule"
)

type cancelCommand struct {
	verbFlags
	Jobs []string `arg:"" name:"job" complete:"job" help:"The ids of jobs, or of cadences."`
}

func (*cancelCommand) Help() string {
	return `Its room goes to waiting jobs, and the jobs that followed it now follow what it did.

Example:

	reslot cancel shop bushes --note "bought in"`
}

func (c *cancelCommand) Run(ctx context.Context) error {
	return c.run(ctx, "cancel", func(_ context.Context, d *draft) error {
		d.Type, d.Jobs = schedule.JobCancelled, c.Jobs
		if len(c.Jobs) == 1 {
			d.Job, d.Jobs = c.Jobs[0], nil
		}
		return nil
	})
}
