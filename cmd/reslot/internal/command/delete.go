package command

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"reslot/cmd/reslot/internal/screen"

	"reslot/cmd/reslot/internal/input"
	"reslot/events"
)

type deleteCommand struct {
	Name string `arg:"" help:"The schedule."`
	Yes  bool   `short:"y" help:"Do not ask first. Only a terminal is ever asked."`
	natsFlags
}

func (c *deleteCommand) Run(ctx context.Context) error {
	return c.withClient(ctx, func(ctx context.Context, client *events.Client) error {
		if !c.Yes && screen.IsTerminal(os.Stdin) {
			if err := c.confirm(ctx, client); err != nil {
				return err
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

func (c *deleteCommand) confirm(ctx context.Context, client *events.Client) error {
	status, err := client.Status(ctx, c.Name)
	if err != nil {
		return err
	}
	fmt.Fprintf(os.Stderr, "Delete %s, with its %s and its history? [y/N] ", c.Name, screen.Counted(status.Jobs, "job"))
	answer, _ := input.ReadChunk(ctx, os.Stdin) // no answer is a no
	if !strings.HasPrefix(strings.ToLower(string(answer)), "y") {
		return errors.New("nothing was deleted")
	}
	return nil
}
