package command

import (
	"bytes"
	"context"
	"errors"
	"net"
	"os"
	"os/signal"
	"syscall"
	"time"

	"reslot/cmd/reslot/internal/input"
	"reslot/cmd/reslot/internal/screen"
	"reslot/configs"
	"reslot/configs/examples"
	"reslot/daemon"
	"reslot/events"
	"reslot/internal/connect"
	"reslot/schedule"
)

type demoCommand struct {
	Example string         `arg:"" enum:"observatory,workshop,groundstation" default:"observatory" help:"The schedule: ${enum}."`
	Pace    input.TimeSpan `placeholder:"D" default:"2s" help:"The pause before each disruption. Default: 2s."`
	Exit    bool           `help:"End after the last disruption, instead of waiting for Ctrl-C."`
	Listen  string         `placeholder:"HOST:PORT" help:"Address of the NATS server. Default: 127.0.0.1:4222, or a free port if that is busy."`
	HTTP    string         `name:"http" placeholder:"HOST:PORT" help:"Address of the page. Default: 127.0.0.1:8080, or a free port if that is busy."`
}

func (*demoCommand) Help() string {
	return `Everything runs in this process, on a temporary folder that is removed at the end.

Examples:

	reslot demo
	reslot demo workshop --pace 0 --exit`
}

func (c *demoCommand) Run(ctx context.Context) (err error) {
	// A closed pipe or terminal must not leave the folder behind.
	ctx, stop := signal.NotifyContext(ctx, syscall.SIGHUP, syscall.SIGPIPE)
	defer stop()
	config := configs.Default()
	if config.Data, err = os.MkdirTemp("", "reslot-demo-"); err != nil {
		return err
	}
	defer os.RemoveAll(config.Data)
	config.Listen, config.HTTP = c.Listen, c.HTTP
	if config.Listen == "" && !isFree(defaultNATSAddress) {
		config.Listen = "127.0.0.1:0"
	}
	running, err := daemon.Start(ctx, config, newLogger(os.Stderr, "warn", "text"))
	if err != nil {
		return err
	}
	if err = c.present(ctx, running); ctx.Err() != nil || errors.Is(err, syscall.EPIPE) {
		err = nil // this is how a demo ends
	}
	return errors.Join(err, running.Close())
}

const defaultNATSAddress = "127.0.0.1:4222"

func isFree(address string) bool {
	listener, err := net.Listen("tcp", address)
	return err == nil && listener.Close() == nil
}

func (c *demoCommand) present(ctx context.Context, running *daemon.Daemon) error {
	problem, script, err := readExample(c.Example)
	if err != nil {
		return err
	}
	conn, err := connect.To(running.URL(), connect.Access{})
	if err != nil {
		return err
	}
	defer conn.Close()
	client := events.NewClient(conn)
	loaded, err := client.Load(ctx, problem.Name, problem)
	if err != nil {
		return err
	}
	tour := &demoTour{Screen: screen.New(os.Stdout, problem.Location()), problem: problem, nats: running.URL(), page: running.HTTPURL()}
	tour.welcome(loaded)
	return c.play(ctx, client, tour, script)
}

// play sends the script, and shows every update, whoever caused it.
func (c *demoCommand) play(ctx context.Context, client *events.Client, tour *demoTour, script []schedule.Event) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	updates := make(chan schedule.Update)
	go func() { cancel(relayUpdates(ctx, client, tour.problem.Name, updates)) }()

	var awaited uint64 // the revision that answers the last event sent
	for next := time.After(time.Duration(c.Pace)); ; {
		if err := tour.Flush(); err != nil {
			return err
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case update := <-updates:
			tour.Update(update, changesShown)
			tour.Line()
			if update.Revision == awaited {
				next = time.After(time.Duration(c.Pace))
			}
		case <-next:
			if len(script) == 0 {
				if c.Exit {
					return nil
				}
				tour.invite()
				continue
			}
			tour.announce(script[0])
			receipts, err := client.Send(ctx, tour.problem.Name, script[0])
			if err != nil {
				return err
			}
			awaited, script = receipts[0].Revision, script[1:]
		}
	}
}

// relayUpdates passes on the updates after the load, until the context ends.
func relayUpdates(ctx context.Context, client *events.Client, name string, updates chan<- schedule.Update) error {
	for update, err := range client.Watch(ctx, name, 2) {
		if err != nil {
			return err
		}
		select {
		case updates <- *update:
		case <-ctx.Done():
		}
	}
	return nil
}

func readExample(name string) (*schedule.Problem, []schedule.Event, error) {
	problemText, errProblem := examples.Files.ReadFile(name + ".yaml")
	eventsText, errEvents := examples.Files.ReadFile(name + ".events.jsonl")
	if err := errors.Join(errProblem, errEvents); err != nil {
		return nil, nil, err
	}
	var script []schedule.Event
	for line := range bytes.Lines(eventsText) {
		event, err := schedule.ParseEvent(line)
		if err != nil {
			return nil, nil, err
		}
		script = append(script, event)
	}
	problem, err := schedule.Parse(problemText, name)
	return problem, script, err
}
