package web_test

import (
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"
	"github.com/nats-io/nats.go"
	"github.com/prometheus/client_golang/prometheus"

	"reslot/configs"
	"reslot/daemon"
	"reslot/daemon/internal/testkit"
	"reslot/daemon/internal/web"
	"reslot/events"
	"reslot/schedule"
)

const (
	shop       = "/v1/schedules/shop"
	oddID      = "<img src=x> ../?#&=+ é"
	latheFails = `{"id": "jam", "type": "resource.failed", "resource": "lathe", "end": 200}`
	patience   = testkit.Timeout
)

var eventually = testkit.Eventually

// site is a real daemon with testdata/shop.yaml loaded, and a server of the handler under test.
type site struct {
	*httptest.Server
	t       *testing.T
	options web.Options
	log     *testkit.Log
}

func newSite(t *testing.T, adjust ...func(*web.Options)) *site {
	t.Helper()
	config := configs.Default()
	config.Data, config.Listen, config.HTTP = t.TempDir(), "127.0.0.1:0", configs.Off
	d := must(daemon.Start(t.Context(), config, slog.New(slog.DiscardHandler)))
	t.Cleanup(func() { _ = d.Close() })
	conn := must(nats.Connect(d.URL()))
	t.Cleanup(conn.Close)

	s := &site{t: t, log: &testkit.Log{}}
	well := func() error { return nil }
	s.options = web.Options{
		Client: events.NewClient(conn), Metrics: prometheus.NewRegistry(), Healthy: well, Ready: well,
		Log: slog.New(slog.NewTextHandler(s.log, &slog.HandlerOptions{Level: slog.LevelDebug})),
	}
	for _, change := range adjust {
		change(&s.options)
	}
	s.load()
	s.serve(web.New(s.options))
	return s
}

func (s *site) load() {
	problem := must(schedule.Parse(must(os.ReadFile("testdata/shop.yaml")), "shop.yaml"))
	must(s.options.Client.Load(s.t.Context(), "shop", problem))
}

func (s *site) serve(handler http.Handler) {
	server := httptest.NewServer(handler)
	s.Server = server
	s.t.Cleanup(func() {
		_ = server.Listener.Close() // or a page would reconnect, and Close would wait for its stream
		server.CloseClientConnections()
		server.Close()
	})
}

// send applies events over NATS, a revision each.
func (s *site) send(texts ...string) {
	s.t.Helper()
	for _, text := range texts {
		if receipt := must(s.options.Client.SendRaw(s.t.Context(), "shop", []byte(text)))[0]; receipt.Status != schedule.Applied {
			s.t.Fatalf("%.200s: %+v", text, receipt)
		}
	}
}

func (s *site) revision() uint64 {
	return must(s.options.Client.Status(s.t.Context(), "shop")).Revision
}

// request builds one from a line such as "GET /healthz", and headers such as "Host: localhost".
func (s *site) request(line, body string, headers ...string) *http.Request {
	method, path, _ := strings.Cut(line, " ")
	r := must(http.NewRequestWithContext(s.t.Context(), method, s.URL+path, strings.NewReader(body)))
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		r.Header.Set(name, value)
	}
	if host := r.Header.Get("Host"); host != "" {
		r.Host = host
	}
	return r
}

type reply struct {
	status int
	header http.Header
	body   string
}

func (s *site) call(line, body string, headers ...string) reply {
	return s.do(s.request(line, body, headers...))
}

func (s *site) do(r *http.Request) reply {
	response, err := s.Client().Do(r)
	if err != nil {
		s.t.Fatal(err)
	}
	defer response.Body.Close()
	return reply{response.StatusCode, response.Header, string(must(io.ReadAll(response.Body)))}
}

func (r reply) want(t *testing.T, status int, phrases ...string) reply {
	t.Helper()
	if r.status != status {
		t.Errorf("status %d, want %d: %.300s", r.status, status, r.body)
	}
	for _, phrase := range phrases {
		if !strings.Contains(r.body, phrase) {
			t.Errorf("the reply lacks %s: %.600s", phrase, r.body)
		}
	}
	return r
}

func decode[T any](text string) (value T) {
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		panic(fmt.Sprintf("%v: %.300s", err, text))
	}
	return value
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
