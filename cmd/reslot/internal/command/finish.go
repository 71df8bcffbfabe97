package command

import (
	"context"

	"reslot/cmd/reslot/internal/input"
	"reslot/schedule"
)

type finishCommand struct {
	verbFlags
	Job     string   `arg:"" complete:"job" help:"The job's id."`
	Started string   `placeholder:"T" help:"When it began, if that was neither as planned nor reported."`
	On      []string `placeholder:"R" complete:"resource" help:"The resources, one for each need, if not those planned."`
}

func (*finishCommand) Help() string {
	return `A finished job never changes again.

Examples:

	reslot finish shop gears-cut
	reslot finish shop gears-cut --started 08:05 --at 08:40` + timesHelp
}

func (c *finishCommand) Run(ctx context.Context) error {
	return c.run(ctx, "finish", func(_ context.Context, d *draft) error {
		d.Type, d.Job, d.End, d.Resources = schedule.JobFinished, c.Job, d.takeTime(), c.On
		d.Start = d.instant("--started", c.Started, input.Behind)
		return nil
	})
}
