// Package embedded runs a NATS server with JetStream inside the daemon.
package embedded

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"reslot/configs"
	"reslot/internal/connect"
)

const (
	defaultAddress = "127.0.0.1:4222"
	// maxPayload is well above the limit on an event, so that one past it gets an answer, where the
	// server would cut its sender off.
	maxPayload = 8 << 20
)

// Server is the embedded server.
type Server struct {
	server  *server.Server
	options *server.Options
	log     *logger
}

// Start starts a server that keeps its streams in folder. Only this process can reach it until Listen.
func Start(config configs.Config, folder string, log *slog.Logger) (*Server, error) {
	options, err := optionsFor(config, folder)
	if err != nil {
		return nil, err
	}
	s := &Server{options: options, log: &logger{log: log}}
	if s.server, err = server.NewServer(options); err != nil {
		return nil, fmt.Errorf("cannot start the embedded NATS server: %w", err)
	}
	s.server.SetLogger(s.log, false, false)
	s.server.Start() // returns when the streams are recovered, and tells of failure only in its log
	if err := s.log.failure(); err != nil || !s.server.ReadyForConnections(time.Minute) {
		s.Close()
		return nil, fmt.Errorf("cannot start the embedded NATS server: %w", cmp.Or(err, errors.New("it did not become ready")))
	}
	return s, nil
}

func optionsFor(config configs.Config, folder string) (*server.Options, error) {
	host, portText, err := net.SplitHostPort(cmp.Or(config.Listen, defaultAddress))
	if err != nil {
		return nil, err
	}
	port, _ := strconv.Atoi(portText) // the config has been checked
	options := &server.Options{
		ServerName: "reslot", Host: host, Port: cmp.Or(port, server.RANDOM_PORT), DontListen: true, NoSigs: true,
		Authorization: config.ListenToken, MaxPayload: maxPayload,
		NoFastProducerStall: true, // a core subscriber that falls far behind misses updates, and delays none
		JetStream:           true, StoreDir: folder, SyncAlways: true, DisableJetStreamBanner: true, JetStreamDomain: config.Domain,
		JetStreamMaxStore: 1 << 56, JetStreamMaxMemory: 1 << 30, // each stream has a limit of its own
	}
	if config.ListenCert != "" {
		certificate, err := tls.LoadX509KeyPair(config.ListenCert, config.ListenKey)
		if err != nil {
			return nil, fmt.Errorf("listen_cert, listen_key: %w", err)
		}
		options.TLSConfig = &tls.Config{Certificates: []tls.Certificate{certificate}, MinVersion: tls.VersionTLS12}
	}
	return options, nil
}

// Connect opens a connection within the process.
func (s *Server) Connect(more ...nats.Option) (*nats.Conn, error) {
	return connect.To("nats://embedded", connect.Access{Token: s.options.Authorization}, append(more, nats.InProcessServer(s.server))...)
}

// Listen opens the port. Doing so last means that whoever can connect finds the streams there, so an
// event sent with core NATS to a daemon that is starting is not lost.
func (s *Server) Listen() error {
	listening := make(chan struct{})
	s.server.AcceptLoop(listening)
	<-listening
	if err := s.log.failure(); err != nil {
		return fmt.Errorf("the embedded NATS server cannot listen (%w); choose another address with --listen, "+
			"or use a NATS server that runs there with --nats", err)
	}
	return nil
}

// URL returns where clients connect.
func (s *Server) URL() string {
	scheme := "nats://"
	if s.options.TLSConfig != nil {
		scheme = "tls://"
	}
	return scheme + Reachable(s.server.Addr())
}

// Reachable returns a listener's address as a client on this machine would give it.
func Reachable(address net.Addr) string {
	if tcp, ok := address.(*net.TCPAddr); ok && tcp.IP.IsUnspecified() {
		return net.JoinHostPort("127.0.0.1", strconv.Itoa(tcp.Port))
	}
	return address.String()
}

// Healthy returns an error if JetStream needs a restart, as it does after the disk was full.
func (s *Server) Healthy() error {
	status := confirmed(func() *server.HealthStatus { return s.server.Healthz(&server.HealthzOptions{}) })
	if status.Error == "" && s.server.JetStreamEnabled() {
		return nil
	}
	return fmt.Errorf("the embedded NATS server cannot store (%s); if the disk is full make room, then restart the daemon",
		cmp.Or(status.Error, "JetStream has stopped"))
}

// confirmed asks again while the answer is only that the server is not ready. Healthz gives it a millisecond
// to show that, which a busy machine can miss.
func confirmed(healthz func() *server.HealthStatus) *server.HealthStatus {
	status := healthz()
	for began := time.Now(); strings.Contains(status.Error, "failed to be ready") && time.Since(began) < 5*time.Second; {
		time.Sleep(10 * time.Millisecond)
		status = healthz()
	}
	return status
}

// Close stops the server.
func (s *Server) Close() {
	s.server.Shutdown()
	s.server.WaitForShutdown()
}

// logger passes the server's warnings on, and keeps the failure that it would exit for.
type logger struct {
	log   *slog.Logger
	fatal atomic.Pointer[error]
}

func (l *logger) failure() error {
	if err := l.fatal.Load(); err != nil {
		return *err
	}
	return nil
}

func (l *logger) Fatalf(format string, args ...any) {
	l.fatal.CompareAndSwap(nil, new(fmt.Errorf(format, args...)))
}

func (l *logger) Errorf(format string, args ...any) { l.Warnf(format, args...) }

func (l *logger) Warnf(format string, args ...any) {
	l.log.Warn("the embedded NATS server reports", "message", fmt.Sprintf(format, args...))
}

func (l *logger) Noticef(string, ...any) {}
func (l *logger) Debugf(string, ...any)  {}
func (l *logger) Tracef(string, ...any)  {}
