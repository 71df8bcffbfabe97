package command

import (
	"context"

	"reslot/schedule"
)

type upCommand struct {
	verbFlags
	Resource string `arg:"" complete:"resource" help:"The resource's id."`
	Outage   string `placeholder:"ID" help:"One outage, which may be still to come: the id of the event that announced it. Default: all in effect now."`
}

func (*upCommand) Help() string {
	return `The jobs that the outage moved go back, where they still can.

Example:

	reslot up night north`
}

func (c *upCommand) Run(ctx context.Context) error {
	return c.run(ctx, "up", func(_ context.Context, d *draft) error {
		d.Type, d.Resource, d.Outage = schedule.ResourceRestored, c.Resource, c.Outage
		return nil
	})
}
