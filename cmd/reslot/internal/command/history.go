package command

import (
	"context"
	"os"
	"time"

	"reslot/cmd/reslot/internal/screen"
	"reslot/events"
)

type historyCommand struct {
	Name  string `arg:"" complete:"schedule" help:"The schedule."`
	Job   string `arg:"" optional:"" complete:"job" help:"A job, to list only its moves."`
	Limit uint32 `short:"n" placeholder:"N" help:"List only the latest so many. Default: all that are kept."`
	JSON  bool   `name:"json" help:"Print each revision as a line of JSON."`
	zoneFlag
	natsFlags
}

func (*historyCommand) Help() string {
	return `To see one revision in full, use "reslot watch NAME --from REV --to REV".

Examples:

	reslot history night -n 20
	reslot history night m31`
}

func (c *historyCommand) Run(ctx context.Context) error {
	return c.withSchedule(ctx, c.Name, func(ctx context.Context, client *events.Client, status *events.Status) error {
		past, err := client.History(ctx, c.Name, events.HistoryQuery{Job: c.Job, Limit: int(c.Limit)})
		if err != nil {
			return err
		}
		if len(past) == 0 && c.Job != "" {
			if _, err := client.Explain(ctx, c.Name, c.Job); err != nil {
				return err // a mistyped id, most likely
			}
		}
		return c.print(past, zoneOf(c.Timezone, status))
	})
}

func (c *historyCommand) print(past []events.Revision, zone *time.Location) error {
	out := screen.New(os.Stdout, zone)
	switch {
	case c.JSON:
		for _, revision := range past {
			if err := screen.PrintJSON(out, revision); err != nil {
				return err
			}
		}
	case c.Job != "":
		out.Moves(past)
	default:
		out.Revisions(past)
	}
	return out.Flush()
}
