package daemon

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"slices"
	"time"

	"reslot/configs"
	"reslot/daemon/internal/embedded"
	"reslot/daemon/internal/web"
	"reslot/events"
)

const defaultHTTP = "127.0.0.1:8080"

// openClient makes the daemon's client, and the handler that works through it.
func (d *Daemon) openClient() error {
	config := d.env.Config
	conn, err := d.dial(logEvents(slog.New(slog.DiscardHandler))...) // its own, so that its traffic delays no repair
	if err != nil {
		return err
	}
	if d.client, err = events.NewClientWith(conn, events.Options(config.Scope)); err != nil {
		return err
	}
	host, _, _ := net.SplitHostPort(cmp.Or(config.HTTP, defaultHTTP))
	routes := web.New(web.Options{
		Client: d.client, Metrics: d.env.Metrics, Healthy: d.healthy, Ready: d.Ready, Token: config.HTTPToken,
		Hosts: append(slices.Clone(config.HTTPHosts), cmp.Or(host, "localhost")), Log: d.env.Log,
	})
	var serving context.Context
	serving, d.endRequests = context.WithCancel(context.Background())
	d.onClose(d.endRequests)
	d.handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithCancel(r.Context())
		defer cancel()
		defer context.AfterFunc(serving, cancel)()
		routes.ServeHTTP(w, r.WithContext(ctx))
	})
	return nil
}

func (d *Daemon) serveHTTP() error {
	if d.env.Config.HTTP == configs.Off {
		return nil
	}
	listener, scheme, err := d.listenHTTP()
	if err != nil {
		return err
	}
	d.httpURL = scheme + "://" + embedded.Reachable(listener.Addr())
	server := &http.Server{
		Handler:           d.handler,
		ReadHeaderTimeout: 10 * time.Second,
		IdleTimeout:       2 * time.Minute,
		ErrorLog:          slog.NewLogLogger(d.env.Log.Handler(), slog.LevelDebug),
	}
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			d.env.Log.Error("HTTP has stopped", "error", err)
		}
	}()
	d.onClose(func() {
		d.endRequests()
		ctx, cancel := context.WithTimeout(context.Background(), 500*time.Millisecond)
		defer cancel()
		_ = server.Shutdown(ctx)
		_ = server.Close() // for clients that take nothing
		<-stopped
	})
	return nil
}

func (d *Daemon) listenHTTP() (listener net.Listener, scheme string, err error) {
	config := d.env.Config
	var certificate tls.Certificate
	if config.HTTPCert != "" {
		if certificate, err = tls.LoadX509KeyPair(config.HTTPCert, config.HTTPKey); err != nil {
			return nil, "", fmt.Errorf("http_cert, http_key: %w", err)
		}
	}
	listener, err = net.Listen("tcp", cmp.Or(config.HTTP, defaultHTTP))
	if err != nil && config.HTTP == "" { // nobody asked for that port
		d.env.Log.Info("the usual HTTP port is busy; taking a free one", "usual", defaultHTTP)
		listener, err = net.Listen("tcp", "127.0.0.1:0")
	}
	if err != nil {
		return nil, "", fmt.Errorf(`cannot serve HTTP (%w); choose another address with --http, or pass --http off`, err)
	}
	if config.HTTPCert == "" {
		return listener, "http", nil
	}
	// HTTP/2 lets a browser hold more than six streams of updates.
	secure := &tls.Config{Certificates: []tls.Certificate{certificate}, MinVersion: tls.VersionTLS12, NextProtos: []string{"h2", "http/1.1"}}
	return tls.NewListener(listener, secure), "https", nil
}
