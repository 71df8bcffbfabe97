package command

import (
	"context"
	"time"

	"reslot/cmd/reslot/internal/input"
	"reslot/schedule"
)

type downCommand struct {
	verbFlags
	Resource string        `arg:"" complete:"resource" help:"The resource's id."`
	From     string        `placeholder:"T" help:"When the outage begins. Default: now."`
	For      *input.Length `xor:"end" placeholder:"D" help:"How long it lasts, such as 2h."`
	Until    string        `xor:"end" placeholder:"T" help:"When it ends."`
	Expect   *input.Length `xor:"end" placeholder:"D" help:"A guess at how long. It grows by as much again until \"reslot up\"."`
	Amount   *int          `placeholder:"N" help:"How many units are lost. Default: all."`
}

func (*downCommand) Help() string {
	return `With no end, the resource is down until "reslot up", and all its work must go elsewhere. A guess moves much less.

Examples:

	reslot down night north --for 2h --note "dome jammed"
	reslot down shop cnc --expect 30m
	reslot down shop miller --from 10:00 --until 12:00 --dry-run` + timesHelp
}

func (c *downCommand) Run(ctx context.Context) error {
	return c.run(ctx, "down", func(_ context.Context, d *draft) error {
		d.Type, d.Resource, d.Amount = schedule.ResourceFailed, c.Resource, c.Amount
		d.Start = d.instant("--from", c.From, input.Around)
		if c.From == "" {
			d.Start = d.takeTime()
		}
		d.Duration, d.Expected = d.length("--for", c.For), d.length("--expect", c.Expect)
		lookBack := input.Ahead
		if !d.Start.IsZero() {
			lookBack = time.Duration(d.clock.Now.Unix()-d.Start.Unix()) * time.Second // the first such time after the start
		}
		d.End = d.instant("--until", c.Until, lookBack)
		return nil
	})
}
