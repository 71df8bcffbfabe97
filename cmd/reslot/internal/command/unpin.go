package command

import (
	"context"

	"reslot/schedule"
)

type unpinCommand struct {
	verbFlags
	Job string `arg:"" complete:"job" help:"The job's id."`
}

func (*unpinCommand) Help() string {
	return `Example:

	reslot unpin night m31`
}

func (c *unpinCommand) Run(ctx context.Context) error {
	return c.run(ctx, "unpin", func(_ context.Context, d *draft) error {
		d.Type, d.Job = schedule.JobUnpinned, c.Job
		return nil
	})
}
