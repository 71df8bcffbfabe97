// Package daemon runs reslot's daemon: it leads schedules, repairs them as events arrive over NATS, and
// serves the request API, the HTTP API and the page.
//
// A program that embeds it should give Go more Ps than there are workers (runtime.GOMAXPROCS), as
// "reslot serve" does, or events will wait for a re-optimisation to be pre-empted.
package daemon

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"os"
	"slices"
	"sync"

	"github.com/nats-io/nats.go"
	"github.com/robfig/cron/v3"

	"reslot/configs"
	"reslot/daemon/internal/api"
	"reslot/daemon/internal/embedded"
	"reslot/daemon/internal/folder"
	"reslot/daemon/internal/lead"
	"reslot/daemon/internal/metrics"
	"reslot/daemon/internal/supervise"
	"reslot/events"
	"reslot/internal/calendar"
)

// Daemon is a running daemon.
type Daemon struct {
	env        lead.Env
	server     *embedded.Server // nil with an outside one
	conn       *nats.Conn
	supervisor *supervise.Supervisor
	service    *api.Service
	client     *events.Client
	handler    http.Handler
	url        string
	httpURL    string

	endRequests context.CancelFunc // those over HTTP
	closing     sync.Once
	closers     []func() // run last to first
}

// Start starts a daemon, and returns when it takes events. If an outside NATS server is not there yet,
// it waits as long as ctx allows. After that, only Close stops the daemon. A nil log discards.
func Start(ctx context.Context, config configs.Config, log *slog.Logger) (*Daemon, error) {
	return start(ctx, config, log, lead.Hooks{})
}

func start(ctx context.Context, config configs.Config, log *slog.Logger, hooks lead.Hooks) (*Daemon, error) {
	if err := config.Check(); err != nil {
		return nil, err
	}
	if config.Name == "" {
		config.Name, _ = os.Hostname() // a daemon can do without a name
	}
	d := &Daemon{env: lead.Env{
		Config: config, Log: cmp.Or(log, slog.New(slog.DiscardHandler)), Hooks: hooks,
		Workers: make(lead.Workers, config.Workers), Verifying: make(chan struct{}, lead.MostVerifying),
	}}
	if err := d.open(ctx); err != nil {
		_ = d.Close()
		return nil, err
	}
	d.env.Log.Info("serving", "nats", d.url, "http", cmp.Or(d.httpURL, configs.Off), "data", config.Data)
	return d, nil
}

func (d *Daemon) open(ctx context.Context) error {
	data, err := folder.Open(d.env.Config.Data, d.env.Config.Namespace)
	if err != nil {
		return err
	}
	d.onClose(func() { _ = data.Close() })
	if err := d.connect(ctx, data); err != nil {
		return err
	}
	d.supervisor = supervise.New(&d.env, data)
	d.env.Metrics = metrics.New(func() []events.Status { return d.supervisor.Statuses() })
	d.onClose(d.supervisor.Close)
	if err := d.awaitJetStream(ctx); err != nil {
		return err
	}
	client, err := events.NewClientWith(d.conn, events.Options(d.env.Config.Scope))
	if err != nil {
		return err
	}
	if d.service, err = api.Start(&d.env, d.supervisor, client); err != nil {
		return fmt.Errorf("cannot register the request API: %w", err)
	}
	d.onClose(d.service.Close)
	if err := d.conn.Flush(); err != nil {
		return fmt.Errorf("cannot register the request API: %w", err)
	}
	if err := d.denial(); err != nil {
		return err
	}
	if err := d.startCron(); err != nil {
		return err
	}
	if d.server != nil {
		if err := d.server.Listen(); err != nil {
			return err
		}
		d.url = d.server.URL()
		d.watchServer()
	}
	if err := d.openClient(); err != nil {
		return err
	}
	return d.serveHTTP()
}

// startCron only signals the loops, so runs cannot overlap.
func (d *Daemon) startCron() error {
	if d.env.Config.OptimizeCron == configs.Off {
		return nil
	}
	times, err := calendar.Parse(d.env.Config.OptimizeCron)
	if err != nil {
		return err
	}
	clock := cron.New()
	clock.Schedule(times, cron.FuncJob(d.supervisor.Optimize))
	clock.Start()
	d.onClose(func() { <-clock.Stop().Done() })
	return nil
}

func (d *Daemon) onClose(closer func()) { d.closers = append(d.closers, closer) }

// URL returns the address of the daemon's NATS server, without any password or token.
func (d *Daemon) URL() string { return d.url }

// HTTPURL returns the address of the page, or "" if HTTP is off.
func (d *Daemon) HTTPURL() string { return d.httpURL }

// Client returns a client of the daemon's NATS server and namespace, which needs no port or credentials. It
// works until Close.
func (d *Daemon) Client() *events.Client { return d.client }

// Handler returns the page, the HTTP API, the probes and the metrics, for a server of the caller's. It
// keeps to http_token and http_hosts, and works even if http is off. To mount it below the root, use
// http.StripPrefix. Close ends the requests in hand, streams of updates among them.
func (d *Daemon) Handler() http.Handler { return d.handler }

// Close stops taking events, finishes and publishes the commits in hand, and hands the schedules to any
// other daemon. Events that are still waiting stay in their stream. Since every write has been synced
// already, it has nothing to fail at, and returns nil.
func (d *Daemon) Close() error {
	d.closing.Do(func() {
		for _, closer := range slices.Backward(d.closers) {
			closer()
		}
	})
	return nil
}
