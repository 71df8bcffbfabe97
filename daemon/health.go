package daemon

import (
	"context"
	"errors"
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

func (d *Daemon) ready() error {
	if err := d.healthy(); err != nil {
		return err
	}
	if !d.conn.IsConnected() {
		return errors.New("not connected to NATS")
	}
	return d.supervisor.Ready()
}

// watchServer puts the embedded server's health in the log and the statuses. A stream that has met a full
// disk takes no more events, so no loop would ever find out.
func (d *Daemon) watchServer() {
	ctx, cancel := context.WithCancel(context.Background())
	var watching sync.WaitGroup
	watching.Go(func() {
		for wire.Sleep(ctx, time.Second) == nil {
			if err := d.server.Healthy(); err == nil {
				d.env.Trouble.Store(nil)
			} else if d.env.Trouble.Swap(new(err.Error())) == nil {
				d.env.Log.Error("the embedded NATS server has failed", "error", err)
			}
		}
	})
	d.onClose(func() {
		cancel()
		watching.Wait()
	})
}
