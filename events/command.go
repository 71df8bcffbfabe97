package events

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/nats-io/nuid"

	"reslot/internal/encode"
	"reslot/internal/limits"
	"reslot/internal/wire"
	"reslot/schedule"
)

// Load gives the daemon a problem of any size, as the schedule of that name, and waits for its revision.
// The load takes its turn among the events. If it is refused, the schedule stays as it was.
// A load that has been handed over goes ahead even if ctx ends.
func (c *Client) Load(ctx context.Context, name string, p *schedule.Problem) (*Revision, error) {
	return c.LoadWith(ctx, name, p, LoadOptions{})
}

// LoadOptions change what a load does.
type LoadOptions struct {
	// Merge keeps the schedule's jobs and resources that the problem lacks.
	Merge bool
	// DryRun returns the revision that the load would make, and changes nothing.
	DryRun bool
}

// LoadWith is Load with options.
func (c *Client) LoadWith(ctx context.Context, name string, p *schedule.Problem, options LoadOptions) (*Revision, error) {
	named := *p
	named.Name, named.Reasons = name, nil
	pieces, err := encode.Problem(&named)
	if err != nil {
		return nil, wire.Failf(wire.Refused, "cannot encode the problem: %v", err)
	}
	return c.LoadFile(ctx, name, bytes.Join(pieces, nil), options)
}

// LoadFile is LoadWith for the content of a problem file, which the daemon reads as schedule.Parse does.
func (c *Client) LoadFile(ctx context.Context, name string, content []byte, options LoadOptions) (*Revision, error) {
	verb := wire.Load
	if options.Merge {
		verb = wire.Merge
	}
	if options.DryRun {
		verb = wire.DryRun + verb
	}
	return decode[*Revision](c.command(ctx, name, verb, content))
}

// Restore makes the schedule of that name what it was at a Backup, exactly, and waits for the revision:
// a load, numbered after both the backup's revision and the schedule's own.
func (c *Client) Restore(ctx context.Context, name string, backup []byte) (*Revision, error) {
	return decode[*Revision](c.command(ctx, name, wire.Restore, backup))
}

// Delete removes a schedule with its history, once the events before it are answered, and tells its watchers.
// A later load of that name starts again at revision 1.
func (c *Client) Delete(ctx context.Context, name string) error {
	_, err := c.command(ctx, name, wire.Delete, nil)
	return err
}

func (c *Client) command(ctx context.Context, name, verb string, data []byte) ([]byte, error) {
	if len(data) > limits.FileBytes {
		return nil, wire.Failf(wire.Refused, "%d bytes are more than the limit of %d", len(data), limits.FileBytes)
	}
	// A command would wait in the stream for ever if there were no daemon.
	if _, err := c.Status(ctx, name); err != nil && !errors.Is(err, ErrNoSchedule) {
		return nil, err
	}
	bucket := c.js.Transfers()
	var object string
	err := c.persist(ctx, func() error {
		object = nuid.Next()
		return bucket.Put(ctx, object, verb+" "+name, data)
	})
	if err != nil {
		return nil, err
	}
	turn := &nats.Msg{Subject: c.js.Named(wire.Events) + name, Header: nats.Header{wire.CommandHeader: {object}}}
	if _, err := c.publish(ctx, []*nats.Msg{turn}); err != nil {
		return nil, err
	}
	outcome, err := decode[wire.Outcome](c.awaitOutcome(ctx, bucket, object))
	if err != nil {
		return nil, fmt.Errorf("waiting for the %s: %w", verb, err)
	}
	if outcome.Failure != nil {
		return nil, outcome.Failure
	}
	return outcome.Revision, nil
}

// awaitOutcome polls, which needs no state on a server that may die meanwhile. The daemon drops a command just
// before it writes the outcome, so if both stay missing, they were purged.
func (c *Client) awaitOutcome(ctx context.Context, bucket wire.Bucket, command string) (data []byte, err error) {
	began := time.Now()
	for seen := began; time.Since(seen) < outage; {
		if err := wire.Sleep(ctx, min(2*time.Millisecond+time.Since(began)/50, 250*time.Millisecond)); err != nil {
			return nil, err
		}
		err := c.persist(ctx, func() (err error) {
			data, _, err = bucket.Get(ctx, wire.OutcomeName(command), limits.FileBytes)
			return err
		})
		if !errors.Is(err, jetstream.ErrObjectNotFound) {
			return data, err
		}
		if time.Since(seen) > time.Second {
			if waiting, err := bucket.Has(ctx, command); waiting || err != nil {
				seen = time.Now()
			}
		}
	}
	return nil, wire.Failf(wire.Unavailable, `NATS has lost the command or its outcome; "reslot status" shows whether it took effect`)
}
