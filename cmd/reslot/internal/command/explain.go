package command

import (
	"context"

	"reslot/cmd/reslot/internal/screen"

	"reslot/events"
)

type explainCommand struct {
	Name string `arg:"" help:"The schedule."`
	Job  string `arg:"" help:"The job's id."`
	JSON bool   `name:"json" help:"Print the explanation as JSON."`
	natsFlags
}

func (*explainCommand) Help() string {
	return `For a placed job, it names the event that last moved it. For an unscheduled one, it says what is in the way, and the cheapest change that would let it in.

Example:

	reslot explain night m31`
}

func (c *explainCommand) Run(ctx context.Context) error {
	return c.withClient(ctx, func(ctx context.Context, client *events.Client) error {
		why, err := client.Explain(ctx, c.Name, c.Job)
		if err != nil {
			return err
		}
		return screen.Report(c.JSON, why, func(out screen.Screen) { out.Explanation(why) })
	})
}
