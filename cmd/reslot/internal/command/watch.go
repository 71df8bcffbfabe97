package command

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"

	"reslot/cmd/reslot/internal/view"

	"reslot/cmd/reslot/internal/screen"
	"reslot/events"
	"reslot/schedule"
)

type watchCommand struct {
	Name     string `arg:"" complete:"schedule" help:"The schedule."`
	From     uint64 `placeholder:"REV" help:"Start with this revision. Default: the next."`
	To       uint64 `placeholder:"REV" help:"Stop after this revision. Default: go on until interrupted."`
	Resource string `placeholder:"R" complete:"resource" help:"Show only the changes that involve this resource."`
	JSON     bool   `name:"json" help:"Print each update whole, as a line of JSON."`
	zoneFlag
	natsFlags

	out *screen.Screen
}

func (*watchCommand) Help() string {
	return `It carries on across lost connections, with no revision missed or repeated.

Examples:

	reslot watch night
	reslot watch night --resource north
	reslot watch night --json --from 1 --to 50 > updates.jsonl`
}

func (c *watchCommand) Validate() error {
	if c.To > 0 && c.To < c.From {
		return errors.New("--to is before --from")
	}
	return nil
}

func (c *watchCommand) Run(ctx context.Context) error {
	err := c.withClient(ctx, c.watch)
	if errors.Is(err, context.Canceled) {
		return nil // this is how a watch ends
	}
	if errors.Is(err, events.ErrRevisionGone) {
		return fmt.Errorf(`%w; "reslot history %s" lists those that are kept`, err, c.Name)
	}
	return err
}

func (c *watchCommand) watch(ctx context.Context, client *events.Client) error {
	from, err := c.firstRevision(ctx, client)
	if err != nil {
		return err
	}
	if c.To > 0 && c.To < from {
		return fmt.Errorf("revision %d is past; give --from as well", c.To)
	}
	for update, err := range client.Watch(ctx, c.Name, from) {
		if err != nil {
			return err
		}
		if update.Cause == schedule.CauseLoad && !c.JSON {
			status, _ := client.Status(ctx, c.Name) // a load may bring another zone; failing that, times are in UTC, and say so
			c.out.Zone = zoneOf(c.Timezone, status)
		}
		if err := c.print(*update); err != nil {
			return err
		}
		if c.To > 0 && update.Revision >= c.To {
			break
		}
	}
	return nil
}

// firstRevision also tells the user why a watch may stay silent.
func (c *watchCommand) firstRevision(ctx context.Context, client *events.Client) (uint64, error) {
	status, err := client.Status(ctx, c.Name)
	c.out = screen.New(os.Stdout, zoneOf(c.Timezone, status))
	switch {
	case errors.Is(err, events.ErrNoSchedule):
		screen.Notify("%v\nwaiting for it to be loaded", err)
		return cmp.Or(c.From, 1), nil
	case errors.Is(err, events.ErrUnavailable) && c.From > 0:
		screen.Notify("%v\nreading the updates that NATS has kept", err)
		return c.From, nil
	case err != nil:
		return 0, err
	}
	c.out.Since(status.Revision, status.Score)
	if c.From == 0 && !c.JSON {
		screen.Notify("%s is at revision %d; waiting for the next", c.Name, status.Revision)
	}
	return cmp.Or(c.From, status.Revision+1), c.checkResource(ctx, client)
}

func (c *watchCommand) checkResource(ctx context.Context, client *events.Client) error {
	if c.Resource == "" {
		return nil
	}
	ids, err := resourceIDs(ctx, client, c.Name)
	if err != nil {
		return err
	}
	return view.Known(c.Name, "resource", ids, c.Resource)
}

func (c *watchCommand) print(update schedule.Update) error {
	shown := math.MaxInt
	if c.Resource != "" && update.Revision > 0 {
		update.Changes = slices.DeleteFunc(update.Changes, func(change schedule.Change) bool {
			return !holds(change.From, c.Resource) && !holds(change.To, c.Resource)
		})
		if len(update.Changes) == 0 && !slices.Contains(update.Resources, c.Resource) {
			return nil
		}
	} else if update.Cause == schedule.CauseLoad {
		shown = changesShown
	}
	if c.JSON {
		return screen.PrintJSON(os.Stdout, update)
	}
	c.out.Update(update, shown)
	c.out.Line()
	return c.out.Flush()
}

func holds(at *schedule.Placement, resource string) bool {
	return at != nil && slices.ContainsFunc(view.Pieces(*at), func(piece schedule.Placement) bool { return slices.Contains(piece.Resources, resource) })
}
