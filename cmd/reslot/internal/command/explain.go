package command

import (
	"context"

	"reslot/cmd/reslot/internal/screen"
	"reslot/events"
)

type explainCommand struct {
	Name string `arg:"" complete:"schedule" help:"The schedule."`
	Job  string `arg:"" complete:"job" help:"The job's id."`
	JSON bool   `name:"json" help:"Print the explanation as JSON."`
	zoneFlag
	natsFlags
}

func (*explainCommand) Help() string {
	return `For a placed job, it names the event that last moved it. For an unscheduled one, it says what is in the way, and the cheapest change that would let it in.

Example:

	reslot explain night m31`
}

func (c *explainCommand) Run(ctx context.Context) error {
	return c.withSchedule(ctx, c.Name, func(ctx context.Context, client *events.Client, status *events.Status) error {
		why, err := client.Explain(ctx, c.Name, c.Job)
		if err != nil {
			return err
		}
		return screen.Report(c.JSON, why, zoneOf(c.Timezone, status), func(out *screen.Screen) { out.Explanation(why, nowOf(status)) })
	})
}
