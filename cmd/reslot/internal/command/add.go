package command

import (
	"context"

	"reslot/cmd/reslot/internal/input"
	"reslot/cmd/reslot/internal/screen"
	"reslot/schedule"
)

type addCommand struct {
	verbFlags
	Job      string       `arg:"" help:"The new job's id."`
	Duration input.Length `required:"" placeholder:"D" help:"The length of the work, such as 45m."`
	Needs    []string     `sep:"none" placeholder:"R" complete:"resource" help:"A resource to hold; 'mill|lathe' is either, and 'oven*2' two units. Repeatable."`
	Priority *int         `placeholder:"N" help:"Its worth, from 1 to 1000000. Default: 1."`
	Due      string       `xor:"due" placeholder:"T" help:"When it should be done."`
	ASAP     bool         `xor:"due" name:"asap" help:"It is due now, so every minute that it waits counts."`
	After    []string     `placeholder:"JOB" complete:"job" help:"Jobs that must end before it starts."`
	Owner    string       `placeholder:"OWNER" help:"Whose work it is."`
	Pause    bool         `help:"The work may stop while a resource is closed or down, and go on afterwards."`
	Preempts bool         `help:"It may interrupt a running job of lower priority."`
}

func (*addCommand) Help() string {
	return `For a job with windows, modes or a target, send a job.added event.

Examples:

	reslot add shop axle --duration 90m --needs lathe --needs turner --priority 20 --asap
	reslot add night flats --duration 10m --needs 'north|south' --due 06:00` + timesHelp
}

func (c *addCommand) Run(ctx context.Context) error {
	return c.run(ctx, "add", func(ctx context.Context, d *draft) error {
		resources, err := resourceIDs(ctx, d.client, c.Name)
		if err != nil {
			return err
		}
		job := schedule.Job{ID: c.Job, Priority: c.Priority, ASAP: c.ASAP, Owner: c.Owner, Pause: c.Pause, Preempts: c.Preempts}
		job.Duration, job.Due = d.length("--duration", &c.Duration), d.instant("--due", c.Due, input.Ahead)
		for _, text := range c.Needs {
			needs, err := input.Needs(text, resources)
			d.fail("--needs", err)
			job.Needs = append(job.Needs, needs...)
		}
		for _, id := range c.After {
			job.After = append(job.After, schedule.Link{Job: id})
		}
		if len(c.Needs) == 0 && c.Duration.Duration > 0 {
			screen.Notify("warning: with no --needs, %s holds no resource, and nothing makes room for it", c.Job)
		}
		d.Type, d.NewJobs = schedule.JobAdded, []schedule.Job{job}
		return nil
	})
}
