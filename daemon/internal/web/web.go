// Package web is the daemon's HTTP side: the API, the probes and metrics, and the operator's page.
//
// It reaches schedules only through an events.Client, so any daemon of a cluster serves any schedule,
// and no HTTP client, however slow, is ever waited for by a repair.
package web

import (
	"cmp"
	"log/slog"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"reslot/events"
)

// Options is what the handler needs of the daemon.
type Options struct {
	Client  *events.Client
	Metrics prometheus.Gatherer
	// Healthy and Ready answer the probes: nil is well.
	Healthy, Ready func() error
	// Token, if set, is asked of every request but the probes and the page's own files.
	Token string
	// Hosts are the names by which the daemon may be reached, besides localhost and its addresses.
	Hosts []string
	Log   *slog.Logger
}

// What one daemon gives its HTTP clients.
const (
	maxBodyBytes   = 16 << 20
	maxBodyEvents  = 10_000
	maxFileBytes   = 128 << 20
	maxStreams     = 256
	maxUnsentBytes = 96 << 20 // of large updates and replies, for all clients together
	maxCatchingUp  = 2        // streams that read past updates at once
	maxSnapshots   = 4        // in memory at once; more wait their turn
	answerTimeout  = time.Minute
	stallTimeout   = 30 * time.Second
	keepAlive      = 5 * time.Second
)

type server struct {
	Options
	streams, snapshots chan struct{} // semaphores
	stall              time.Duration // how long a client may take nothing
	catchingUp         chan struct{} // a semaphore
	unsent             unsent

	mu         sync.Mutex
	broadcasts map[string]*broadcast // by schedule
}

// New returns the handler of every route. A stream of updates ends only with its request's context, so
// cancel the http.Server's BaseContext before Shutdown.
func New(options Options) http.Handler { return newServer(options).handler() }

func newServer(options Options) *server {
	options.Log = cmp.Or(options.Log, slog.New(slog.DiscardHandler))
	return &server{
		Options:    options,
		streams:    make(chan struct{}, maxStreams),
		snapshots:  make(chan struct{}, maxSnapshots),
		stall:      stallTimeout,
		catchingUp: make(chan struct{}, maxCatchingUp),
		unsent:     unsent{limit: maxUnsentBytes, holders: map[*byte]int{}},
		broadcasts: map[string]*broadcast{},
	}
}

type route struct {
	pattern string
	handler http.Handler
	open    bool // it tells nothing of any schedule, and so needs no token
}

// api lists the routes that openapi.yaml describes.
func (s *server) api() []route {
	return []route{
		{pattern: "GET /v1/schedules", handler: s.answer(s.list)},
		{pattern: "GET /v1/schedules/{name}", handler: s.answer(s.status)},
		{pattern: "PUT /v1/schedules/{name}", handler: s.inTurn(withFile(s.answer(s.load)))},
		{pattern: feedPattern, handler: s.inTurn(http.HandlerFunc(s.feed))},
		{pattern: "GET /v1/schedules/{name}/snapshot", handler: s.inTurn(s.answer(s.snapshot))},
		{pattern: "GET /v1/schedules/{name}/resources", handler: s.answer(s.resources)},
		{pattern: "GET /v1/schedules/{name}/explain", handler: s.answer(s.explain)},
		{pattern: "GET /v1/schedules/{name}/history", handler: s.answer(s.history)},
		{pattern: "GET /v1/schedules/{name}/updates", handler: http.HandlerFunc(s.updates)},
		{pattern: "POST /v1/schedules/{name}/events", handler: s.answer(s.send)},
		{pattern: "POST /v1/schedules/{name}/whatif", handler: s.answer(s.whatIf)},
		{pattern: "GET /metrics", handler: promhttp.HandlerFor(s.Metrics, promhttp.HandlerOpts{})},
		{pattern: "GET /healthz", handler: s.probe(s.Healthy), open: true},
		{pattern: "GET /readyz", handler: s.probe(s.Ready), open: true},
		{pattern: "GET /openapi.yaml", handler: asset("openapi.yaml"), open: true},
		{pattern: "GET /schemas/{file}", handler: http.HandlerFunc(s.schema), open: true},
	}
}

// page lists the routes that only the page uses. They are no promise.
func (s *server) page() []route {
	return append(pageFiles(),
		route{pattern: "GET /page/schedules/{name}/timeline", handler: s.inTurn(s.answer(s.timeline))},
		route{pattern: "GET /page/schedules/{name}/outlines", handler: s.answer(s.outlines)},
		route{pattern: "GET /page/schedules/{name}/calendars", handler: s.answer(s.calendars)},
		route{pattern: "GET /page/schedules/{name}/altitudes", handler: s.answer(s.altitudes)},
		route{pattern: "GET /page/schedules/{name}/feed", handler: s.answer(s.feedQuery)},
	)
}

func (s *server) handler() http.Handler {
	mux := http.NewServeMux()
	for _, route := range append(s.api(), s.page()...) {
		if !route.open {
			route.handler = s.guard(route.handler)
		}
		mux.Handle(route.pattern, route.handler)
	}
	mux.Handle(anyRoute, s.unknownRoute(mux))
	return withSafeHeaders(mux)
}

const anyRoute = "/"

// unknownRoute refuses in JSON, where the mux would in plain text.
func (s *server) unknownRoute(mux *http.ServeMux) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var allowed []string
		for _, method := range []string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut} {
			other := r.Clone(r.Context())
			other.Method = method
			if _, pattern := mux.Handler(other); pattern != anyRoute {
				allowed = append(allowed, method)
			}
		}
		if len(allowed) == 0 {
			s.refuse(w, r, refusef(http.StatusNotFound, "no route is at %.200q; /openapi.yaml lists them all", r.URL.Path))
			return
		}
		w.Header().Set("Allow", strings.Join(allowed, ", "))
		s.refuse(w, r, refusef(http.StatusMethodNotAllowed, "%.200q takes %s, not %.20s", r.URL.Path, w.Header().Get("Allow"), r.Method))
	})
}
