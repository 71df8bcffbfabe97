package command

import (
	"cmp"
	"context"

	"reslot/cmd/reslot/internal/input"
	"reslot/cmd/reslot/internal/screen"
	"reslot/events"
	"reslot/schedule"
)

type loadCommand struct {
	File   string `arg:"" help:"A problem, job table, shop or project; - for standard input."`
	Name   string `placeholder:"NAME" help:"The schedule's name. Default: the problem's, or else the file's."`
	Merge  bool   `help:"Keep the jobs and resources that the file lacks."`
	DryRun bool   `help:"Show what would change, and change nothing."`
	JSON   bool   `name:"json" help:"Print the revision as JSON, without its changes."`
	input.Flags
	natsFlags
}

func (*loadCommand) Help() string {
	return `Loading over a schedule that exists is a repair: placements that still hold stay, as do reports and the outages that events added. Jobs that the file lacks are removed, and named.

Examples:

	reslot load night.yaml
	reslot load new-orders.csv --name shop --merge --dry-run
	reslot show night --json | reslot load - --name rehearsal`
}

func (c *loadCommand) Run(ctx context.Context) error {
	progress := screen.StartProgress("reading " + c.File)
	defer progress.Stop()
	file, err := c.ReadFile(c.File)
	if err != nil {
		return err
	}
	// The daemon has to parse what it is sent, so a large JSON file goes as it is. A merge is checked here
	// by itself, as it would not be there.
	problem := file.Settings()
	asItIs := problem != nil && !c.Merge
	if !asItIs {
		if problem, err = file.Problem(); err != nil {
			return err
		}
	}
	progress.Set(screen.Unmeasured, "loading "+c.File)
	name, zone := cmp.Or(c.Name, problem.Name), cmp.Or(c.Timezone.Location, problem.Location())
	options := events.LoadOptions{Merge: c.Merge, DryRun: c.DryRun}
	return c.withClient(ctx, func(ctx context.Context, client *events.Client) error {
		stop := reportTrouble(ctx, client, name)
		var loaded *events.Revision
		if asItIs {
			loaded, err = client.LoadFile(ctx, name, file.Data, options)
			err = file.NameIn(err, name)
		} else {
			loaded, err = client.LoadWith(ctx, name, problem, options)
		}
		stop()
		if err != nil {
			return err
		}
		progress.Stop()
		for _, warning := range loaded.Warnings {
			screen.Notify("warning: %s", warning)
		}
		return screen.Report(c.JSON, loaded, zone, func(out *screen.Screen) {
			if loaded.Revision == 1 {
				out.Loaded(loaded, loaded.Changed)
				return
			}
			out.Reloaded(loaded)
			out.Effects(withChanges(ctx, client, loaded), changesShown)
		})
	})
}

// withChanges returns a load's update with the changes that its answer leaves out, if they are few enough to fetch.
func withChanges(ctx context.Context, client *events.Client, loaded *events.Revision) schedule.Update {
	const mostFetched = 50_000
	whole := loaded.Update
	if !loaded.DryRun && len(whole.Changes) < loaded.Changed && loaded.Changed <= mostFetched {
		// The load stands whether or not its changes can be shown.
		_ = eachUpdate(ctx, client, whole.Schedule, whole.Revision, whole.Revision, func(update *schedule.Update) { whole = *update })
	}
	return whole
}
