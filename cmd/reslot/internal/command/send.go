package command

import (
	"context"
	"errors"
	"fmt"
	"os"

	"reslot/cmd/reslot/internal/screen"

	"reslot/cmd/reslot/internal/input"
	"reslot/events"
	"reslot/schedule"
	"reslot/schedule/formats"
)

type sendCommand struct {
	Name string `arg:"" help:"The schedule."`
	File string `arg:"" help:"The events, one JSON object a line; - for standard input."`
	JSON bool   `name:"json" help:"Print each answer as a line of JSON."`
	input.TextFlags
	natsFlags

	answered, rejected int
}

func (*sendCommand) Help() string {
	return `Exits 1 if any event was rejected; the others are applied all the same. From a pipe, events are sent as they come.

Examples:

	reslot send night events.jsonl
	echo '{"type": "resource.failed", "resource": "north"}' | reslot send night -`
}

func (c *sendCommand) Run(ctx context.Context) error {
	return c.withClient(ctx, func(ctx context.Context, client *events.Client) error {
		// With no daemon to answer them, events would wait in the stream unseen.
		if _, err := client.Status(ctx, c.Name); err != nil && !errors.Is(err, events.ErrNoSchedule) {
			return err
		}
		if err := c.sendAll(ctx, client); err != nil {
			return err
		}
		if c.rejected > 0 {
			return fmt.Errorf("%d of %s rejected", c.rejected, screen.Counted(c.answered, "event"))
		}
		return nil
	})
}

func (c *sendCommand) sendAll(ctx context.Context, client *events.Client) error {
	if c.File == "-" {
		return input.FollowEvents(ctx, os.Stdin, c.Options(), func(lines []formats.EventLine) error { return c.send(ctx, client, lines) })
	}
	lines, err := c.ReadEvents(c.File)
	if err != nil {
		return err
	}
	return c.send(ctx, client, lines)
}

func (c *sendCommand) send(ctx context.Context, client *events.Client, lines []formats.EventLine) error {
	progress := screen.StartProgress("sending " + screen.Counted(len(lines), "event"))
	stop := reportTrouble(ctx, client, c.Name)
	receipts, err := client.SendRaw(ctx, c.Name, messagesOf(lines)...)
	stop()
	progress.Stop()
	out := screen.New(os.Stdout)
	for i, receipt := range receipts {
		if err := c.print(out, lineReceipt{lines[i].Line, receipt}); err != nil {
			return err
		}
		c.answered++
		if receipt.Status == schedule.Rejected {
			c.rejected++
		}
	}
	if err != nil && len(receipts) < len(lines) {
		screen.Notify("the events from line %d on have no answer, and may yet be applied", lines[len(receipts)].Line)
	}
	return errors.Join(err, out.Flush())
}

type lineReceipt struct {
	Line int `json:"line"`
	events.Receipt
}

func (c *sendCommand) print(out screen.Screen, r lineReceipt) error {
	if c.JSON {
		return screen.PrintJSON(out, r)
	}
	where := fmt.Sprintf("line %d", r.Line)
	if r.Revision > 0 {
		where += fmt.Sprintf(", revision %d", r.Revision)
	}
	out.Table(0, [][]screen.Span{append(screen.AnswerRow(r.Answer), screen.Faint.On("("+where+")"))})
	return nil
}

func messagesOf(lines []formats.EventLine) [][]byte {
	messages := make([][]byte, len(lines))
	for i, line := range lines {
		messages[i] = line.Data
	}
	return messages
}
