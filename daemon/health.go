package daemon

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"reslot/internal/wire"
)

// healthy returns an error only for what a restart would cure.
func (d *Daemon) healthy() error {
	switch {
	case d.conn.IsClosed():
		return errors.New("the connection to NATS has closed for good; restart the daemon")
	case d.service.Stopped():
		return errors.New("the request API has stopped; restart the daemon")
	case d.server != nil:
		return d.server.Healthy()
	}
	return nil
}

// Ready returns nil if the daemon can serve, and otherwise why not. It is what /readyz reports.
func (d *Daemon) Ready() error {
	if err := d.healthy(); err != nil {
		return err
	}
	if !d.conn.IsConnected() {
		return errors.New("not connected to NATS")
	}
	return d.supervisor.Ready()
}

// WaitReady waits until Ready returns nil. If ctx ends first, the error says what was still missing.
func (d *Daemon) WaitReady(ctx context.Context) error {
	for {
		cause := d.Ready()
		if cause == nil {
			return nil
		}
		if err := wire.Sleep(ctx, 10*time.Millisecond); err != nil {
			return fmt.Errorf("the daemon is not ready (%w): %w", cause, err)
		}
	}
}

// watchServer puts the embedded server's health in the log and the statuses. A stream that has met a full
// disk takes no more events, so no loop would ever find out.
func (d *Daemon) watchServer() {
	ctx, cancel := context.WithCancel(context.Background())
	var watching sync.WaitGroup
	watching.Go(func() {
		for wire.Sleep(ctx, time.Second) == nil {
			err := d.server.Healthy()
			if err == nil {
				d.env.Trouble.Store(nil)
				continue
			}
			if d.env.Trouble.Load() == nil {
				d.env.Log.Error("the embedded NATS server has failed", "error", err)
			}
			d.env.Trouble.Store(new(err.Error()))
		}
	})
	d.onClose(func() {
		cancel()
		watching.Wait()
	})
}
