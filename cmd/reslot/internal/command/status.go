package command

import (
	"context"

	"reslot/cmd/reslot/internal/screen"
	"reslot/events"
)

type statusCommand struct {
	Name string `arg:"" optional:"" complete:"schedule" help:"One schedule. Default: all."`
	JSON bool   `name:"json" help:"Print JSON: a list, or for one schedule an object."`
	zoneFlag
	natsFlags
}

func (c *statusCommand) Run(ctx context.Context) error {
	return c.withClient(ctx, func(ctx context.Context, client *events.Client) error {
		if c.Name != "" {
			one, err := client.Status(ctx, c.Name)
			if err != nil {
				return err
			}
			return screen.Report(c.JSON, one, c.Timezone.Location, func(out *screen.Screen) { out.Statuses(*one) })
		}
		all, err := client.List(ctx)
		if err != nil {
			return err
		}
		if len(all) == 0 && !c.JSON {
			screen.Notify(`the daemon has no schedule yet; give it one with "reslot load FILE"`)
			return nil
		}
		return screen.Report(c.JSON, all, c.Timezone.Location, func(out *screen.Screen) { out.Statuses(all...) })
	})
}
