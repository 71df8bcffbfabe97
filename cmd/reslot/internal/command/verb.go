package command

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/go-json-experiment/json"

	"reslot/cmd/reslot/internal/input"
	"reslot/cmd/reslot/internal/screen"
	"reslot/cmd/reslot/internal/usage"
	"reslot/events"
	"reslot/schedule"
)

// changesShown keeps a load, or a failure in a year's schedule, from flooding a terminal.
const changesShown = 20

const timesHelp = `

A time is 14:00, 2pm, +2h, 'tomorrow 09:00', 'fri 09:00' or '2027-03-01 14:00', on the schedule's clock.`

// verbFlags are common to the commands that send one event, and print what it moved.
type verbFlags struct {
	Name   string `arg:"" complete:"schedule" help:"The schedule."`
	Note   string `group:"The event" placeholder:"TEXT" help:"Why, for reasons and the history to show."`
	At     string `group:"The event" placeholder:"T" help:"When it happened, if not now. A manual clock moves forward to this time."`
	ID     string `group:"The event" name:"id" placeholder:"ID" help:"The event's id, which makes it safe to repeat. Default: a new one."`
	DryRun bool   `group:"The event" help:"Show what would change, and change nothing."`
	JSON   bool   `group:"The event" name:"json" help:"Print the update as JSON."`
	zoneFlag
	natsFlags
}

// draft is a verb's event in the making, and what the verb may consult to complete it.
type draft struct {
	schedule.Event
	client *events.Client
	status *events.Status
	clock  input.Clock
	// happened is the value of --at. A verb that reports a fact takes it with takeTime.
	happened  schedule.Instant
	timeTaken bool
	// ask makes a warning a question, if there is someone to ask.
	ask bool
	// wrong gathers the flags that could not be read.
	wrong error
}

// run has the verb compose its event, and sends or previews it.
func (f *verbFlags) run(ctx context.Context, verb string, compose func(context.Context, *draft) error) error {
	return f.withClient(ctx, func(ctx context.Context, client *events.Client) error {
		d, err := f.newDraft(ctx, client, verb)
		if err != nil {
			return err
		}
		err = compose(ctx, d)
		if !d.happened.IsZero() && !d.timeTaken && d.status.Clock != schedule.ManualClock {
			d.fail("--at", fmt.Errorf("%s follows the wall clock, so %s can only happen now", f.Name, verb))
		}
		if err := cmp.Or(d.wrong, err); err != nil {
			return err
		}
		message, err := json.Marshal(&d.Event)
		if err != nil {
			return err
		}
		warned := warn(ctx, client, f.Name, screen.Clock{Zone: d.clock.Zone}, message)
		if warned && d.ask && !f.DryRun && !confirmed(ctx, "Go ahead?") {
			return errors.New("nothing was sent")
		}
		return f.deliver(ctx, d, message)
	})
}

func (f *verbFlags) newDraft(ctx context.Context, client *events.Client, verb string) (*draft, error) {
	status, err := client.Status(ctx, f.Name)
	if err != nil {
		return nil, err
	}
	d := &draft{client: client, status: status, clock: input.Clock{Now: nowOf(status), Zone: zoneOf(f.Timezone, status)}}
	// Undo needs an id, and reasons show it, so it is short.
	d.ID, d.Note = cmp.Or(f.ID, verb+"-"+strings.ToLower(rand.Text()[:7])), f.Note
	if status.Clock != schedule.ManualClock {
		d.happened = d.instant("--at", f.At, input.Behind)
		return d, d.wrong
	}
	d.happened = d.instant("--at", f.At, input.Around)
	if !d.happened.IsZero() && d.happened.Unix() > d.clock.Now.Unix() {
		d.At, d.clock.Now = d.happened, d.happened
	}
	return d, d.wrong
}

func (f *verbFlags) deliver(ctx context.Context, d *draft, message []byte) error {
	draw, obtain := (*screen.Screen).Update, sendOne
	if f.DryRun {
		draw, obtain = (*screen.Screen).Preview, previewOne
	}
	update, answer, err := obtain(ctx, d.client, f.Name, message)
	if err != nil {
		return err
	}
	if answer.Status == schedule.Rejected && !f.JSON {
		return errors.New(answer.Error)
	}
	err = screen.Report(f.JSON, update, d.clock.Zone, func(out *screen.Screen) {
		out.Since(d.status.Revision, d.status.Score)
		draw(out, *update, changesShown)
		if len(update.Changes) > changesShown && !f.DryRun {
			out.Line(screen.Faint.On("  all of it: "), screen.Command(fmt.Sprintf("reslot watch %s --from %d --to %[2]d", f.Name, update.Revision)))
		}
	})
	if err == nil && answer.Status == schedule.Rejected {
		return errors.New(answer.Error)
	}
	return err
}

// sendOne returns an event's answer, and the update that gave it, which may answer others too.
func sendOne(ctx context.Context, client *events.Client, name string, message []byte) (*schedule.Update, schedule.Answer, error) {
	defer reportTrouble(ctx, client, name)()
	receipts, err := client.SendRaw(ctx, name, message)
	if err != nil {
		return nil, schedule.Answer{}, err
	}
	receipt := receipts[0]
	if receipt.Revision == 0 {
		return nil, receipt.Answer, errors.New(receipt.Error)
	}
	var answering *schedule.Update
	err = eachUpdate(ctx, client, name, receipt.Revision, receipt.Revision, func(update *schedule.Update) { answering = update })
	if err != nil {
		err = fmt.Errorf("the event was answered %q in revision %d, which cannot be read: %w", receipt.Status, receipt.Revision, err)
	}
	return answering, receipt.Answer, err
}

func previewOne(ctx context.Context, client *events.Client, name string, message []byte) (*schedule.Update, schedule.Answer, error) {
	update, err := client.WhatIf(ctx, name, message)
	if err != nil {
		return nil, schedule.Answer{}, err
	}
	return update, update.Events[0], nil
}

// eachUpdate visits the updates from one revision to another, both of which have been published.
func eachUpdate(ctx context.Context, client *events.Client, name string, from, to uint64, visit func(*schedule.Update)) error {
	for update, err := range client.Watch(ctx, name, from) {
		if err != nil {
			return err
		}
		if update.Revision < from {
			return fmt.Errorf("%s was deleted meanwhile", name)
		}
		visit(update)
		if update.Revision >= to {
			break
		}
	}
	return nil
}

func (d *draft) fail(flag string, err error) {
	if err != nil && d.wrong == nil {
		d.wrong = usage.Errorf("%s: %w", flag, err)
	}
}

// instant reads a flag's time, which is zero if the flag was not given.
func (d *draft) instant(flag, text string, lookBack time.Duration) schedule.Instant {
	if text == "" {
		return schedule.Instant{}
	}
	t, err := d.clock.Instant(text, lookBack)
	d.fail(flag, err)
	return t
}

// length reads a flag's length of time, which is nil if the flag was not given.
func (d *draft) length(flag string, given *input.Length) *schedule.Duration {
	if given == nil {
		return nil
	}
	d.fail(flag, given.Suits(d.clock.Now))
	return &given.Duration
}

// takeTime returns the value of --at as the time of the fact reported, which is zero for now.
func (d *draft) takeTime() schedule.Instant {
	d.timeTaken = true
	if d.happened.Or(d.clock.Now.Unix()) > d.clock.Now.Unix() {
		d.fail("--at", fmt.Errorf("%s is still to come", d.words(d.happened)))
	}
	return d.happened
}

func (d *draft) words(t schedule.Instant) string { return screen.Clock{Zone: d.clock.Zone}.Stamp(t) }

// confirmed asks a question on a terminal. Where there is none, the answer is yes.
func confirmed(ctx context.Context, question string) bool {
	if !screen.IsTerminal(os.Stdin) {
		return true
	}
	fmt.Fprint(os.Stderr, question, " [y/N] ")
	answer, _ := input.ReadChunk(ctx, os.Stdin) // no answer is a no
	return strings.HasPrefix(strings.ToLower(string(answer)), "y")
}
