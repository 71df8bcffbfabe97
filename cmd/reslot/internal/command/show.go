package command

import (
	"cmp"
	"context"
	"time"

	"reslot/cmd/reslot/internal/input"
	"reslot/cmd/reslot/internal/usage"
	"reslot/cmd/reslot/internal/view"
	"reslot/schedule"

	"reslot/cmd/reslot/internal/screen"
	"reslot/events"
)

type showCommand struct {
	Name   string `arg:"" complete:"schedule" help:"The schedule."`
	Output string `short:"o" placeholder:"F" enum:"table,json,csv,ics,svg" default:"table" help:"What to print: ${enum}. Default: table."`
	JSON   bool   `name:"json" help:"The same as --output json: a problem file, which load takes back."`

	Resource    []string `group:"Filters" sep:"none" placeholder:"R" complete:"resource" help:"Only the jobs that hold this resource, or wait for it. Repeatable."`
	Day         string   `group:"Filters" placeholder:"DAY" help:"Only the work of one day: today, tomorrow, fri or 2027-03-01."`
	Owner       []string `group:"Filters" sep:"none" placeholder:"OWNER" help:"Only this owner's jobs. Repeatable."`
	Late        bool     `group:"Filters" help:"Only the jobs that end after they are due."`
	Unscheduled bool     `group:"Filters" help:"Only the jobs that have no place. With --late, both kinds."`
	zoneFlag
	natsFlags
}

func (*showCommand) Help() string {
	return `Filters apply to every kind of output. A resource's use is the share of its open time that jobs hold, over the day or else the whole plan.

Examples:

	reslot show night
	reslot show shop --resource lathe --day today
	reslot show shop --late --unscheduled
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
		filter, err := c.filter(snapshot)
		if err != nil {
			return err
		}
		return printSchedule(snapshot, outputFormat(c.Output, c.JSON), c.Timezone, filter)
	})
}

func (c *showCommand) filter(p *schedule.Problem) (view.Filter, error) {
	filter := view.Filter{Resources: c.Resource, Owners: c.Owner, Late: c.Late, Unscheduled: c.Unscheduled}
	if c.Day != "" {
		clock := input.Clock{Now: cmp.Or(p.Now, p.Start), Zone: cmp.Or(c.Timezone.Location, p.Location())}
		if !p.Manual() && p.Start.IsDate() {
			clock.Now = schedule.Date(time.Now())
		}
		start, end, err := clock.Day(c.Day)
		if err != nil {
			return filter, usage.Errorf("--day: %w", err)
		}
		filter.Period = &view.Period{Start: start, End: end}
	}
	return filter, filter.Check(p)
}
