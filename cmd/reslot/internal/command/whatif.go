package command

import (
	"context"
	"errors"
	"math"
	"slices"

	"reslot/cmd/reslot/internal/input"
	"reslot/cmd/reslot/internal/screen"
	"reslot/events"
	"reslot/schedule"
)

type whatIfCommand struct {
	Name string `arg:"" complete:"schedule" help:"The schedule."`
	File string `arg:"" help:"A file of events, one JSON object a line; - for standard input; or the JSON itself."`
	JSON bool   `name:"json" help:"Print the update as JSON."`
	input.TextFlags
	natsFlags
}

func (*whatIfCommand) Help() string {
	return `The events are repaired together, as a burst. Like send, it exits 1 if any is rejected.

Example:

	reslot whatif night '{"type": "resource.failed", "resource": "north"}'`
}

func (c *whatIfCommand) Run(ctx context.Context) error {
	lines, err := c.ReadEvents(c.File)
	if err != nil {
		return err
	}
	return c.withSchedule(ctx, c.Name, func(ctx context.Context, client *events.Client, status *events.Status) error {
		zone := zoneOf(c.Timezone, status)
		warn(ctx, client, c.Name, screen.Clock{Zone: zone}, messagesOf(lines)...)
		update, err := client.WhatIf(ctx, c.Name, messagesOf(lines)...)
		if err != nil {
			return err
		}
		err = screen.Report(c.JSON, update, zone, func(out *screen.Screen) {
			out.Since(status.Revision, status.Score)
			out.Preview(*update, math.MaxInt)
		})
		if err == nil && slices.ContainsFunc(update.Events, func(a schedule.Answer) bool { return a.Status == schedule.Rejected }) {
			return errors.New("not every event would be applied")
		}
		return err
	})
}
