package command

import (
	"context"

	"reslot/cmd/reslot/internal/screen"

	"reslot/events"
)

type showCommand struct {
	Name   string `arg:"" help:"The schedule."`
	Output string `short:"o" placeholder:"F" enum:"table,json,csv,ics,svg" default:"table" help:"What to print: ${enum}. Default: table."`
	JSON   bool   `name:"json" help:"The same as --output json: a problem file, which load takes back."`
	natsFlags
}

func (*showCommand) Help() string {
	return `Examples:

	reslot show night
	reslot show night --json > night.json
	reslot show night --output ics > night.ics`
}

func (c *showCommand) Run(ctx context.Context) error {
	return c.withClient(ctx, func(ctx context.Context, client *events.Client) error {
		progress := screen.StartProgress("fetching " + c.Name)
		snapshot, err := client.Snapshot(ctx, c.Name)
		progress.Stop()
		if err != nil {
			return err
		}
		return printSchedule(snapshot, c.Output, c.JSON)
	})
}
