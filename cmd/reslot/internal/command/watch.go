package command

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"reslot/cmd/reslot/internal/screen"

	"reslot/events"
	"reslot/internal/suggest"
	"reslot/schedule"
)

// loadChangesShown keeps a load of many thousand jobs from flooding a terminal.
const loadChangesShown = 20

type watchCommand struct {
	Name     string `arg:"" help:"The schedule."`
	From     uint64 `placeholder:"REV" help:"Start with this revision. Default: the next."`
	To       uint64 `placeholder:"REV" help:"Stop after this revision. Default: go on until interrupted."`
	Resource string `placeholder:"R" help:"Show only the changes that involve this resource."`
	JSON     bool   `name:"json" help:"Print each update whole, as a line of JSON."`
	natsFlags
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
	if c.From == 0 && !c.JSON {
		screen.Notify("%s is at revision %d; waiting for the next", c.Name, status.Revision)
	}
	return cmp.Or(c.From, status.Revision+1), c.checkResource(ctx, client)
}

func (c *watchCommand) checkResource(ctx context.Context, client *events.Client) error {
	if c.Resource == "" {
		return nil
	}
	resources, err := client.Resources(ctx, c.Name)
	if err != nil {
		return err
	}
	var ids []string
	for _, resource := range resources {
		ids = append(ids, resource.ID)
	}
	if !slices.Contains(ids, c.Resource) {
		return fmt.Errorf("%s has no resource %q%s", c.Name, c.Resource, suggest.Hint(c.Resource, slices.Values(ids)))
	}
	return nil
}

func (c *watchCommand) print(update schedule.Update) error {
	shown := math.MaxInt
	if c.Resource != "" {
		update.Changes = slices.DeleteFunc(update.Changes, func(change schedule.Change) bool {
			return !holds(change.From, c.Resource) && !holds(change.To, c.Resource)
		})
		if len(update.Changes) == 0 && !slices.Contains(update.Resources, c.Resource) {
			return nil
		}
	} else if update.Cause == schedule.CauseLoad {
		shown = loadChangesShown
	}
	return screen.Report(c.JSON, update, func(out screen.Screen) {
		out.Update(update, shown)
		out.Line()
	})
}

func holds(at *schedule.Placement, resource string) bool {
	return at != nil && slices.Contains(at.Resources, resource)
}
