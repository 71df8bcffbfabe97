package command

import (
	"context"
	"errors"
	"fmt"
	"os"

	"reslot/cmd/reslot/internal/input"
	"reslot/cmd/reslot/internal/screen"
	"reslot/events"
	"reslot/schedule"
	"reslot/schedule/formats"
)

type sendCommand struct {
	Name string `arg:"" complete:"schedule" help:"The schedule."`
	File string `arg:"" help:"A file of events, one JSON object a line; - for standard input; or the JSON itself."`
	JSON bool   `name:"json" help:"Print each answer as a line of JSON."`
	input.TextFlags
	natsFlags

	out                *screen.Screen
	answered, rejected int
}

func (*sendCommand) Help() string {
	return `Exits 1 if any event was rejected; the others are applied all the same. From a pipe, events are sent as they come.

Examples:

	reslot send night events.jsonl
	reslot send night '{"type": "job.amended", "job": {"id": "m31", "priority": 9}}'
	tail -f alarms.jsonl | reslot send night -`
}

func (c *sendCommand) Run(ctx context.Context) error {
	return c.withClient(ctx, func(ctx context.Context, client *events.Client) error {
		// With no daemon to answer them, events would wait in the stream unseen.
		status, err := client.Status(ctx, c.Name)
		if err != nil && !errors.Is(err, events.ErrNoSchedule) {
			return err
		}
		c.out = screen.New(os.Stdout, zoneOf(c.Timezone, status))
		if err == nil {
			c.out.Since(status.Revision, status.Score)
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
	messages := messagesOf(lines)
	warn(ctx, client, c.Name, c.out.Clock, messages...)
	progress := screen.StartProgress("sending " + screen.Counted(len(lines), "event"))
	stop := reportTrouble(ctx, client, c.Name)
	receipts, err := client.SendRaw(ctx, c.Name, messages...)
	stop()
	progress.Stop()
	answers := make([]lineReceipt, len(receipts))
	for i, receipt := range receipts {
		answers[i] = lineReceipt{lines[i].Line, receipt}
		c.answered++
		if receipt.Status == schedule.Rejected {
			c.rejected++
		}
	}
	if err != nil && len(receipts) < len(lines) {
		screen.Notify("the events from line %d on have no answer, and may yet be applied", lines[len(receipts)].Line)
	}
	return errors.Join(err, c.print(ctx, client, answers), c.out.Flush())
}

type lineReceipt struct {
	Line int `json:"line"`
	events.Receipt
}

// print gives each answer, and for people follows those of one revision with its effects.
func (c *sendCommand) print(ctx context.Context, client *events.Client, answers []lineReceipt) error {
	if c.JSON {
		for _, answer := range answers {
			if err := screen.PrintJSON(c.out, answer); err != nil {
				return err
			}
		}
		return nil
	}
	if len(answers) > 0 && answers[0].Revision > 0 {
		err := eachUpdate(ctx, client, c.Name, answers[0].Revision, answers[len(answers)-1].Revision, func(update *schedule.Update) {
			if len(answers) == 0 || answers[0].Revision != update.Revision {
				c.out.Since(update.Revision, update.Score)
				return
			}
			for ; len(answers) > 0 && answers[0].Revision == update.Revision; answers = answers[1:] {
				c.printAnswer(answers[0], update.Now)
			}
			c.out.Effects(*update, changesShown)
		})
		if err != nil && ctx.Err() == nil {
			screen.Notify("cannot show what the events moved: %v", err) // the answers stand all the same
		}
	}
	for _, answer := range answers {
		c.printAnswer(answer, schedule.Instant{})
	}
	return nil
}

func (c *sendCommand) printAnswer(r lineReceipt, now schedule.Instant) {
	where := fmt.Sprintf("line %d", r.Line)
	if r.Revision > 0 {
		where += fmt.Sprintf(", revision %d", r.Revision)
	}
	c.out.Receipt(r.Answer, now, where)
}

func messagesOf(lines []formats.EventLine) [][]byte {
	messages := make([][]byte, len(lines))
	for i, line := range lines {
		messages[i] = line.Data
	}
	return messages
}
