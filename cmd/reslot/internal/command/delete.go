package command

import (
	"context"
	"errors"
	"fmt"
	"os"

	"reslot/cmd/reslot/internal/screen"
	"reslot/events"
)

type deleteCommand struct {
	Name string `arg:"" complete:"schedule" help:"The schedule."`
	Yes  bool   `short:"y" help:"Do not ask first. Only a terminal is ever asked."`
	natsFlags
}

func (c *deleteCommand) Run(ctx context.Context) error {
	return c.withClient(ctx, func(ctx context.Context, client *events.Client) error {
		if !c.Yes && screen.IsTerminal(os.Stdin) {
			status, err := client.Status(ctx, c.Name)
			if err != nil {
				return err
			}
			if !confirmed(ctx, fmt.Sprintf("Delete %s, with its %s and its history?", c.Name, screen.Counted(status.Jobs, "job"))) {
				return errors.New("nothing was deleted")
			}
		}
		defer reportTrouble(ctx, client, c.Name)()
		if err := client.Delete(ctx, c.Name); err != nil {
			return err
		}
		_, err := fmt.Println(c.Name, "is deleted")
		return err
	})
}
