package command

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"reslot/events"
	"reslot/schedule"
)

type undoCommand struct {
	verbFlags
	Event string `arg:"" optional:"" help:"The id of an event, as the history shows it. Default: the latest that still stands."`
}

func (*undoCommand) Help() string {
	return `What the event did is undone, and the jobs that it moved go back where they still can. Undo again to go further back. It is refused if a later event builds on that one.

Examples:

	reslot undo shop --dry-run
	reslot undo shop e17`
}

func (c *undoCommand) Run(ctx context.Context) error {
	return c.run(ctx, "undo", func(ctx context.Context, d *draft) error {
		d.Type, d.Event.Event = schedule.EventWithdrawn, c.Event
		if c.Event != "" {
			return nil
		}
		var err error
		d.Event.Event, err = latestStanding(ctx, d.client, c.Name)
		return err
	})
}

// latestStanding returns the id of the latest event that changed the schedule and has not been withdrawn.
func latestStanding(ctx context.Context, client *events.Client, name string) (string, error) {
	for limit := 8; ; limit *= 8 { // it is nearly always the last, and a history may be long
		past, err := client.History(ctx, name, events.HistoryQuery{Limit: limit})
		if err != nil {
			return "", err
		}
		id, err := latestIn(past)
		if id != "" || err != nil {
			return id, err
		}
		if len(past) < limit {
			return "", errors.New("the history holds nothing to undo")
		}
	}
}

func latestIn(past []events.Revision) (string, error) {
	withdrawn := map[string]bool{}
	for _, revision := range slices.Backward(past) {
		for _, answer := range slices.Backward(revision.Events) {
			switch {
			case answer.Status != schedule.Applied, answer.Type == schedule.ClockAdvanced, answer.Type == schedule.OptimizeRequested:
			case answer.Type == schedule.EventWithdrawn:
				withdrawn[answer.Withdrew] = true
			case answer.ID == "":
				return "", fmt.Errorf("the latest event, in revision %d, has no id, so it cannot be undone; send its opposite", revision.Revision)
			case !withdrawn[answer.ID]:
				return answer.ID, nil
			}
		}
		if revision.Cause == schedule.CauseLoad {
			return "", fmt.Errorf("there is nothing to undo since the load in revision %d; to undo that, load the earlier file", revision.Revision)
		}
	}
	return "", nil
}
