package main

import (
	"cmp"
	"context"
	"fmt"

	"reslot/events"
)

type loadCommand struct {
	File string `arg:"" help:"A problem, job table, shop or project; - for standard input."`
	Name string `placeholder:"NAME" help:"The schedule's name. Default: the problem's, or else the file's."`
	JSON bool   `name:"json" help:"Print the revision as JSON, without its changes."`
	inputFlags
	natsFlags
}

func (*loadCommand) Help() string {
	return `Loading over a schedule that exists is a repair: placements that still hold stay, and revisions go on counting.

Examples:

	reslot load night.yaml
	reslot show night --json | reslot load - --name rehearsal`
}

func (c *loadCommand) Run(ctx context.Context) error {
	progress := startProgress("reading " + c.File)
	defer progress.stop()
	problem, err := c.readProblem(c.File)
	if err != nil {
		return err
	}
	progress.set(unmeasured, "placing "+counted(len(problem.Jobs), "job"))
	return c.withClient(ctx, func(ctx context.Context, client *events.Client) error {
		name := cmp.Or(c.Name, problem.Name)
		stop := reportTrouble(ctx, client, name)
		loaded, err := client.Load(ctx, name, problem)
		stop()
		if err != nil {
			return err
		}
		progress.stop()
		return report(c.JSON, loaded, func(out screen) { out.loaded(loaded, len(problem.Jobs)) })
	})
}

func (s screen) loaded(r *events.Revision, jobs int) {
	s.line(bold.on(r.Schedule), plain(fmt.Sprintf(" is loaded as revision %d: %s placed in %s, %s",
		r.Revision, counted(jobs-r.Score.Unscheduled, "job"), took(r.TookMicros), scoreInWords(r.Score))))
}
