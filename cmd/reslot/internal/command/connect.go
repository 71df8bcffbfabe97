package command

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"reslot/cmd/reslot/internal/usage"

	"reslot/cmd/reslot/internal/screen"

	"github.com/nats-io/nats.go"

	"reslot/cmd/reslot/internal/input"
	"reslot/configs"
	"reslot/events"
	"reslot/internal/connect"
)

// natsFlags say how to reach a daemon.
type natsFlags struct {
	NATS           string `name:"nats" group:"Connection" placeholder:"URL" help:"The daemon's NATS server, or several with commas between. Default: $$NATS_URL, then nats://127.0.0.1:4222."`
	configs.Access `embed:"" group:"Connection"`
	configs.Scope  `embed:"" group:"Connection"`
	Timeout        input.TimeSpan `group:"Connection" placeholder:"D" help:"Give up after this long. Default: wait as long as a daemon is there."`

	impatient bool // do not wait for a daemon that may be starting
}

// withClient connects, and does the work.
func (f *natsFlags) withClient(ctx context.Context, work func(context.Context, *events.Client) error) error {
	if f.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Duration(f.Timeout))
		defer cancel()
	}
	ctx, deny := context.WithCancelCause(ctx)
	defer deny(nil)
	conn, err := f.dial(ctx, onDenial(deny))
	if err != nil {
		return err
	}
	defer conn.Close()
	f.FillFromEnvironment(os.Getenv)
	client, err := events.NewClientWith(conn, events.Options(f.Scope))
	if err != nil {
		return usage.Errorf("%w", err)
	}
	switch err = work(ctx, client); {
	case err == nil:
	case errors.Is(context.Cause(ctx), nats.ErrPermissionViolation):
		return fmt.Errorf("this NATS user lacks a permission: %w", context.Cause(ctx))
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return fmt.Errorf("gave up after %v; what was handed to NATS may still be applied", time.Duration(f.Timeout))
	}
	return err
}

// dial keeps trying for a moment, so that a script can start a daemon and use it on the next line.
func (f *natsFlags) dial(ctx context.Context, option nats.Option) (*nats.Conn, error) {
	const patience, pause = time.Second, 25 * time.Millisecond
	url := cmp.Or(f.NATS, os.Getenv("NATS_URL"), nats.DefaultURL)
	f.FromEnvironment(os.Getenv)
	if err := f.CheckFiles(); err != nil {
		return nil, err
	}
	for began := time.Now(); ; time.Sleep(pause) {
		conn, err := connect.To(url, connect.Access(f.Access), option)
		switch {
		case !errors.Is(err, nats.ErrNoServers):
			return conn, err
		case f.impatient || ctx.Err() != nil || time.Since(began) > patience:
			return nil, fmt.Errorf(`nothing is listening at %s; start a daemon with "reslot serve", or give its address with --nats`, connect.Redact(url))
		}
	}
}

// onDenial passes on what NATS refuses. That fails no call, so the client would take it for an outage,
// and keep trying.
func onDenial(deny func(error)) nats.Option {
	return nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
		switch {
		case !errors.Is(err, nats.ErrPermissionViolation):
		case strings.Contains(err.Error(), ".CONSUMER.DELETE."): // the server drops an idle one itself
			screen.Notify("%v", err)
		default:
			deny(err)
		}
	})
}
