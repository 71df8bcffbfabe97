// Package events is the Go client of a reslot daemon. It sends events and waits for their answers,
// follows a schedule's updates, and asks about the schedule, all over NATS.
//
// Every method waits as long as its context allows, through reconnections and failovers.
package events

import (
	"context"
	"errors"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"reslot/internal/wire"
)

// The errors that callers can match with errors.Is. The error returned has the details in its text.
var (
	// ErrNoSchedule says that no schedule of that name is loaded.
	ErrNoSchedule error = wire.Failf(wire.NoSchedule, "no such schedule")
	// ErrNoJob says that the schedule has no such job.
	ErrNoJob error = wire.Failf(wire.NoJob, "no such job")
	// ErrRefused says that the name, problem or request is at fault. Nothing was changed.
	ErrRefused error = wire.Failf(wire.Refused, "refused")
	// ErrBusy says that too many requests of this kind are in hand. Try again shortly.
	ErrBusy error = wire.Failf(wire.Busy, "the daemon is busy")
	// ErrUnavailable says that no daemon runs, or that none can serve the schedule now.
	ErrUnavailable error = wire.Failf(wire.Unavailable, "no daemon is available")
	// ErrRevisionGone says that the update stream lacks the next revision. Take a Snapshot, and watch
	// from the revision after it.
	ErrRevisionGone = errors.New("the revision is not in the update stream")
)

const (
	// outage is how long a call outlasts the absence of NATS.
	outage = time.Minute
	// startup is how long a call waits for a daemon that may be just starting.
	startup = 2 * time.Second
)

// Client talks to the daemons on one NATS server or cluster. It is safe for concurrent use.
type Client struct {
	conn *nats.Conn
	js   wire.Broker
}

// NewClient returns a client that uses nc, which stays the caller's to close. For a connection that
// should outlast outages, pass nats.MaxReconnects(-1) to nats.Connect.
func NewClient(nc *nats.Conn) *Client {
	c, err := NewClientWith(nc, Options{})
	if err != nil {
		panic(err) // only a wrong option fails
	}
	return c
}

// Options say where on a NATS account the daemons are. Each matches their setting of the same name.
type Options struct {
	Namespace string
	// Domain is the JetStream domain: the daemons' nats_domain.
	Domain string
}

// NewClientWith is NewClient for daemons that have a namespace, or a JetStream domain.
func NewClientWith(nc *nats.Conn, options Options) (*Client, error) {
	js, err := wire.NewBroker(nc, options.Namespace, options.Domain)
	if err != nil {
		return nil, wire.Failf(wire.Refused, "%v", err)
	}
	return &Client{conn: nc, js: js}, nil
}

func checkName(name string) error {
	if err := wire.CheckName(name); err != nil {
		return wire.Failf(wire.Refused, "%v", err)
	}
	return nil
}

func (c *Client) errNoDaemon() error {
	if namespace := c.js.Namespace; namespace != "" {
		return wire.Failf(wire.Unavailable, `no reslot daemon is running in the namespace %q; start one with "reslot serve --namespace %s"`, namespace, namespace)
	}
	return wire.Failf(wire.Unavailable, `no reslot daemon is running on this NATS server; start one with "reslot serve"`)
}

// persist repeats try through an outage of NATS, and for a moment if no daemon has made the streams.
func (c *Client) persist(ctx context.Context, try func() error) error {
	for began := time.Now(); ; {
		err := wire.Retry(ctx, outage, try)
		switch {
		case err != nil && ctx.Err() != nil:
			return ctx.Err()
		case errors.Is(err, nats.ErrNoResponders):
			return wire.Failf(wire.Unavailable, "JetStream does not answer (%v); if it is beyond a leaf node, give its domain", err)
		case wire.Transient(err):
			return wire.Failf(wire.Unavailable, "JetStream does not answer: %v", err)
		case !errors.Is(err, jetstream.ErrStreamNotFound) && !errors.Is(err, jetstream.ErrBucketNotFound):
			return err
		case time.Since(began) > startup:
			return c.errNoDaemon()
		}
		if err := wire.Sleep(ctx, 100*time.Millisecond); err != nil {
			return err
		}
	}
}
