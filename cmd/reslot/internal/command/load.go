package command

import (
	"cmp"
	"context"

	"reslot/cmd/reslot/internal/screen"

	"reslot/cmd/reslot/internal/input"
	"reslot/events"
)

type loadCommand struct {
	File string `arg:"" help:"A problem, job table, shop or project; - for standard input."`
	Name string `placeholder:"NAME" help:"The schedule's name. Default: the problem's, or else the file's."`
	JSON bool   `name:"json" help:"Print the revision as JSON, without its changes."`
	input.Flags
	natsFlags
}

func (*loadCommand) Help() string {
	return `Loading over a schedule that exists is a repair: placements that still hold stay, and revisions go on counting.

Examples:

	reslot load night.yaml
	reslot show night --json | reslot load - --name rehearsal`
}

func (c *loadCommand) Run(ctx context.Context) error {
	progress := screen.StartProgress("reading " + c.File)
	defer progress.Stop()
	problem, err := c.ReadProblem(c.File)
	if err != nil {
		return err
	}
	progress.Set(screen.Unmeasured, "placing "+screen.Counted(len(problem.Jobs), "job"))
	return c.withClient(ctx, func(ctx context.Context, client *events.Client) error {
		name := cmp.Or(c.Name, problem.Name)
		stop := reportTrouble(ctx, client, name)
		loaded, err := client.Load(ctx, name, problem)
		stop()
		if err != nil {
			return err
		}
		progress.Stop()
		return screen.Report(c.JSON, loaded, func(out screen.Screen) { out.Loaded(loaded, len(problem.Jobs)) })
	})
}
