package daemon

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"reslot/daemon/internal/embedded"
	"reslot/daemon/internal/folder"
	"reslot/daemon/internal/streams"
	"reslot/internal/connect"
	"reslot/internal/wire"
)

// connect starts the embedded server or waits for the outside one, and opens the daemon's connection.
func (d *Daemon) connect(ctx context.Context, data *folder.Folder) (err error) {
	config, log := d.env.Config, d.env.Log
	if d.url = connect.Redact(config.NATS); config.NATS == "" {
		if d.server, err = embedded.Start(config, data.Streams(), log); err != nil {
			return err
		}
		d.onClose(d.server.Close)
	}
	waiting := reminder{log: log}
	for {
		d.conn, err = d.dial(logEvents(log)...)
		if _, ofNetwork := errors.AsType[*net.OpError](err); !errors.Is(err, nats.ErrNoServers) && !ofNetwork || connect.RefusedByTLS(err) {
			break
		}
		if err := waiting.wait(ctx, err); err != nil {
			return err
		}
	}
	if err != nil {
		return err
	}
	d.env.JS, err = wire.NewBroker(d.conn, config.Namespace, config.Domain)
	return err
}

// dial opens a connection that closes with the daemon.
func (d *Daemon) dial(options ...nats.Option) (conn *nats.Conn, err error) {
	options = append(options,
		nats.Name("reslot daemon "+d.env.Config.Name),
		nats.ReconnectBufSize(-1), // what was published before an outage must not turn up after it
		nats.IgnoreAuthErrorAbort(), nats.NoCallbacksAfterClientClose(),
	)
	if d.server != nil {
		conn, err = d.server.Connect(options...)
	} else { // a server that hangs has to be noticed
		conn, err = connect.To(d.env.Config.NATS, connect.Access(d.env.Config.Access), append(options, nats.PingInterval(time.Second), nats.MaxPingsOutstanding(3))...)
	}
	if err == nil {
		d.onClose(conn.Close)
	}
	return conn, err
}

func logEvents(log *slog.Logger) []nats.Option {
	return []nats.Option{
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) { log.Warn("lost the connection to NATS", "error", err) }),
		nats.ReconnectHandler(func(conn *nats.Conn) { log.Info("reconnected to NATS", "server", conn.ConnectedAddr()) }),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { log.Warn("NATS reports an error", "error", err) }),
	}
}

// awaitJetStream makes the streams and starts to lead, once a cluster has elected its leaders.
func (d *Daemon) awaitJetStream(ctx context.Context) error {
	waiting := reminder{log: d.env.Log}
	for began := time.Now(); ; {
		err := streams.Ensure(ctx, d.env.JS, d.env.Config, d.env.Log)
		if err == nil {
			if err := streams.LimitBacklogs(ctx, d.env.JS); err != nil {
				d.env.Log.Warn("cannot limit each schedule's share of the event stream", "error", err)
			}
			err = d.supervisor.Start(ctx)
		}
		patience := wire.Patience
		if d.conn.ConnectedClusterName() != "" || d.env.Config.Domain != "" { // its servers, or a leaf's link, may be starting
			patience *= 5
		}
		absent := errors.Is(err, nats.ErrNoResponders) && time.Since(began) > patience
		switch denied := d.denial(); {
		case absent || errors.Is(err, jetstream.ErrJetStreamNotEnabled) || errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount):
			if domain := d.env.Config.Domain; domain != "" {
				return fmt.Errorf("the NATS server at %s reaches no JetStream in the domain %q; check nats_domain", d.url, domain)
			}
			return fmt.Errorf(`the NATS server at %s has no JetStream for this account; start it with "nats-server -js", `+
				"or if JetStream is beyond a leaf node, give its domain with --nats-domain", d.url)
		case denied != nil:
			return denied
		case !wire.Transient(err) && !errors.Is(err, jetstream.ErrStreamNotFound): // another daemon may be making it
			return err
		}
		if err := waiting.wait(ctx, err); err != nil {
			return err
		}
	}
}

// denial returns what the server has refused the daemon's user, which fails no call by itself.
func (d *Daemon) denial() error {
	if err := d.conn.LastError(); errors.Is(err, nats.ErrPermissionViolation) {
		return fmt.Errorf("the daemon's NATS user lacks a permission: %w", err)
	}
	return nil
}

// reminder waits between tries, and says now and then what for.
type reminder struct {
	log  *slog.Logger
	said time.Time
}

func (r *reminder) wait(ctx context.Context, cause error) error {
	if time.Since(r.said) > 10*time.Second && ctx.Err() == nil {
		r.said = time.Now()
		r.log.Warn("waiting for NATS", "error", cause)
	}
	if err := wire.Sleep(ctx, 100*time.Millisecond); err != nil {
		return fmt.Errorf("gave up waiting for NATS (%w): %w", cause, err)
	}
	return nil
}
