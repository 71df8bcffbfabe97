package command

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"reslot/cmd/reslot/internal/screen"

	"reslot/cmd/reslot/internal/input"
	"reslot/events"
	"reslot/schedule"
)

type whatIfCommand struct {
	Name string `arg:"" help:"The schedule."`
	File string `arg:"" help:"The events, one JSON object a line; - for standard input."`
	JSON bool   `name:"json" help:"Print the update as JSON."`
	input.TextFlags
	natsFlags
}

func (*whatIfCommand) Help() string {
	return `The events are repaired together, as a burst. Like send, it exits 1 if any is rejected.

Example:

	echo '{"type": "resource.failed", "resource": "north"}' | reslot whatif night -`
}

func (c *whatIfCommand) Run(ctx context.Context) error {
	lines, err := c.ReadEvents(c.File)
	if err != nil {
		return err
	}
	return c.withClient(ctx, func(ctx context.Context, client *events.Client) error {
		update, err := client.WhatIf(ctx, c.Name, messagesOf(lines)...)
		if err != nil {
			return err
		}
		err = screen.Report(c.JSON, update, func(out screen.Screen) {
			out.Line(screen.Bold.On("what if"), screen.Plain(fmt.Sprintf("  %s  %s, none of them made", screen.Moment(update.Now), screen.Counted(len(update.Changes), "change"))),
				screen.Faint.On("  "+screen.ScoreInWords(update.Score)))
			out.Effects(*update, math.MaxInt)
		})
		if err == nil && slices.ContainsFunc(update.Events, func(a schedule.Answer) bool { return a.Status == schedule.Rejected }) {
			return errors.New("not every event would be applied")
		}
		return err
	})
}
