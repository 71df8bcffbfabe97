package command

import (
	"context"
	"fmt"

	"reslot/cmd/reslot/internal/input"
	"reslot/schedule"
)

type delayCommand struct {
	verbFlags
	Job   string        `arg:"" complete:"job" help:"The job's id."`
	By    *input.Length `xor:"end" required:"" placeholder:"D" help:"How much later than planned it will end."`
	Until string        `xor:"end" required:"" placeholder:"T" help:"When it will end."`
}

func (*delayCommand) Help() string {
	return `To make a job that has not begun start later, pin it.

Examples:

	reslot delay shop gears-turn --by 45m
	reslot delay shop gears-turn --until 14:00` + timesHelp
}

func (c *delayCommand) Run(ctx context.Context) error {
	return c.run(ctx, "delay", func(ctx context.Context, d *draft) error {
		why, err := d.client.Explain(ctx, c.Name, c.Job)
		if err != nil {
			return err
		}
		at, now := why.Placement, d.clock.Now.Unix()
		switch {
		case at == nil:
			return fmt.Errorf(`%s has no place; if it is running, report that with "reslot start"`, c.Job)
		case at.State == schedule.Finished:
			return fmt.Errorf("%s was reported finished at %s", c.Job, d.words(at.End))
		case at.State == "" && at.Start.Unix() > now:
			return fmt.Errorf(`%s does not start until %s; move it with "reslot pin", or report it with "reslot start"`, c.Job, d.words(at.Start))
		}
		d.Type, d.Job, d.End = schedule.JobDelayed, c.Job, d.instant("--until", c.Until, input.Ahead)
		if by := d.length("--by", c.By); by != nil {
			d.End = at.End.At(at.End.Unix() + int64(*by))
		}
		if d.End.Unix() < now {
			return fmt.Errorf(`%s would end at %s, which is past; give a later end, or report it with "reslot finish --at"`, c.Job, d.words(d.End))
		}
		return nil
	})
}
