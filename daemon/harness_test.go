package daemon

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"reflect"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"go.uber.org/goleak"

	"reslot/configs"
	"reslot/daemon/internal/lead"
	"reslot/daemon/internal/ledger"
	"reslot/daemon/internal/testkit"
	"reslot/events"
	"reslot/internal/wire"
	"reslot/schedule"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const forever = testkit.Timeout

var eventually = testkit.Eventually

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// site is a client's view of one NATS server or cluster, and the daemons on it.
type site struct {
	*events.Client
	t    *testing.T
	ctx  context.Context
	conn *nats.Conn
	js   jetstream.JetStream
	logs testkit.Log

	config configs.Config
	hooks  lead.Hooks
	daemon *Daemon
	broker *broker // nil with the embedded server
}

func newSite(t *testing.T) *site {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 2*forever)
	s := &site{t: t, ctx: ctx, config: configs.Default()}
	s.config.Data, s.config.HTTP, s.config.Workers, s.config.OptimizeCron = t.TempDir(), configs.Off, 1, configs.Off
	t.Cleanup(func() {
		cancel()
		if t.Failed() {
			t.Log("\n" + s.logs.String())
		}
	})
	return s
}

// embeddedSite starts a daemon on its own server, after any changes to the site.
func embeddedSite(t *testing.T, adjust ...func(*site)) *site {
	t.Helper()
	s := newSite(t)
	s.config.Listen = "127.0.0.1:0"
	for _, change := range adjust {
		change(s)
	}
	s.start()
	s.connect(s.daemon.URL())
	return s
}

// outsideSite starts a NATS server, and a daemon on it.
func outsideSite(t *testing.T, adjust ...func(*site)) *site {
	t.Helper()
	s := newSite(t)
	s.broker = startBroker(t, &server.Options{})
	s.config.NATS = s.broker.url()
	for _, change := range adjust {
		change(s)
	}
	s.start()
	s.connect(s.config.NATS)
	return s
}

func (s *site) connect(url string, options ...nats.Option) {
	s.conn = must(nats.Connect(url, append(options, nats.Timeout(forever), nats.MaxReconnects(-1), nats.ReconnectWait(20*time.Millisecond))...))
	s.t.Cleanup(s.conn.Close)
	s.js, s.Client = must(wire.NewBroker(s.conn, "", s.config.Domain)), must(events.NewClientWith(s.conn, events.Options(s.config.Scope)))
}

func (s *site) launch(config configs.Config, hooks lead.Hooks) (*Daemon, error) {
	d, err := start(s.ctx, config, slog.New(slog.NewTextHandler(&s.logs, nil)).With("daemon", config.Name), hooks)
	if err == nil {
		s.t.Cleanup(func() { d.Close() })
	}
	return d, err
}

func (s *site) start() { s.daemon = must(s.launch(s.config, s.hooks)) }

// restart stops the daemon, does something, and starts it again.
func (s *site) restart(meanwhile func()) {
	s.daemon.Close()
	meanwhile()
	s.start()
	if s.config.NATS == "" {
		s.connect(s.daemon.URL())
	}
}

func (s *site) shopFile() string { return s.config.Data + "/schedules/shop.db" }

func (s *site) stream(name string) jetstream.Stream { return must(s.js.Stream(s.ctx, name)) }

func (s *site) count(stream, subject string) uint64 {
	return must(wire.Counts(s.ctx, s.js, stream, subject))[subject]
}

// problem returns jobs of length 10 for two machines, on a manual clock.
func problem(jobs int) *schedule.Problem {
	p := &schedule.Problem{Start: schedule.Tick(0), Resources: []schedule.Resource{{ID: "a"}, {ID: "b"}}}
	for i := range jobs {
		mode := schedule.Mode{Duration: new(schedule.Duration(10)), Needs: []schedule.Need{{Any: []string{"a", "b"}}}}
		p.Jobs = append(p.Jobs, schedule.Job{ID: fmt.Sprint("j", i), Mode: mode})
	}
	return p
}

func parse(format string, args ...any) *schedule.Problem {
	return must(schedule.Parse(fmt.Appendf(nil, format, args...), "test"))
}

func addition(id string) []byte {
	return fmt.Appendf(nil, `{"id":%q,"type":"job.added","job":{"id":%q,"duration":10,"needs":[{"any":["a","b"]}]}}`, id, id)
}

func (s *site) load(name string, p *schedule.Problem) uint64 {
	s.t.Helper()
	revision, err := s.Load(s.ctx, name, p)
	check(s.t, err)
	return revision.Revision
}

// send sends one event, which must get the given answer.
func (s *site) send(name string, event []byte, want schedule.Status) events.Receipt {
	s.t.Helper()
	receipts, err := s.SendRaw(s.ctx, name, event)
	check(s.t, err)
	if receipts[0].Status != want {
		s.t.Fatalf("%.200s was answered %+v, not %s", event, receipts[0], want)
	}
	return receipts[0]
}

// add adds jobs one by one, each in a revision of its own.
func (s *site) add(name string, ids ...string) (revision uint64) {
	s.t.Helper()
	for _, id := range ids {
		revision = s.send(name, addition(id), schedule.Applied).Revision
	}
	return revision
}

func (s *site) snapshot(name string) string { return string(must(s.SnapshotJSON(s.ctx, name))) }

// overhear subscribes with core NATS, which also hears what a stream refuses.
func (s *site) overhear(subject string) *nats.Subscription {
	sub := must(s.conn.SubscribeSync(subject))
	check(s.t, s.conn.Flush())
	return sub
}

func nextUpdate(sub *nats.Subscription) *schedule.Update {
	u := new(schedule.Update)
	return must(u, json.Unmarshal(must(sub.NextMsg(forever)).Data, u))
}

// stored returns the messages of a schedule's updates as they are in the stream, unfiltered by the client.
func (s *site) stored(name string) (parts []schedule.Update) {
	subject := must(wire.OpenSubject(s.ctx, s.js, wire.UpdateStream, wire.Updates+name))
	last := must(subject.Last(s.ctx))
	var cursor wire.Cursor
	check(s.t, wire.Retry(s.ctx, forever, func() error {
		tail, err := subject.Tail(s.ctx, cursor)
		if err != nil {
			return err
		}
		defer tail.Close()
		for err == nil && cursor.Sequence < last.Cursor.Sequence {
			var batch []wire.Message
			batch, err = tail.Next(s.ctx)
			for _, m := range batch {
				parts = append(parts, schedule.Update{})
				check(s.t, json.Unmarshal(m.Data, &parts[len(parts)-1]))
			}
			cursor = tail.Cursor
		}
		return err
	}))
	return parts
}

// audit checks the promises on a schedule's whole stream of updates: revisions and their parts have no
// gap and no twin, and the changes add up to the daemon's schedule, which is valid. It returns the answers.
func (s *site) audit(name string) (answers []schedule.Answer) {
	s.t.Helper()
	live := must(s.Snapshot(s.ctx, name))
	placements := map[string]schedule.Placement{}
	var last schedule.Update
	for _, u := range s.stored(name) {
		if answers = append(answers, u.Events...); u.Revision == 0 {
			continue
		}
		continues := u.Revision == last.Revision && u.Part == last.Part+1 && u.Part <= last.Parts
		if begins := u.Revision == last.Revision+1 && u.Part <= 1 && last.Part == last.Parts; !begins && !continues {
			s.t.Fatalf("revision %d part %d follows revision %d part %d of %d", u.Revision, u.Part, last.Revision, last.Part, last.Parts)
		}
		last = u
		for _, change := range u.Changes {
			if from, placed := placements[change.Job]; placed != (change.From != nil) || placed && !reflect.DeepEqual(from, *change.From) {
				s.t.Fatalf("revision %d moves %s from %v, and it was at %v", u.Revision, change.Job, change.From, from)
			}
			if delete(placements, change.Job); change.To != nil {
				placements[change.Job] = *change.To
			}
		}
	}
	if last.Revision != live.Revision || len(placements)+len(live.Placements) > 0 && !reflect.DeepEqual(placements, live.Placements) {
		s.t.Fatalf("a subscriber has revision %d:\n%v\nthe daemon has revision %d:\n%v", last.Revision, placements, live.Revision, live.Placements)
	}
	if violations := schedule.Check(live); len(violations) > 0 {
		s.t.Fatal(violations)
	}
	return answers
}

// auditApplied is audit for a run in which these events, and no others, were applied, in this order.
func (s *site) auditApplied(name string, ids ...string) {
	s.t.Helper()
	var want []schedule.Answer
	for _, id := range ids {
		want = append(want, schedule.Answer{ID: id, Status: schedule.Applied})
	}
	sameOutcome := func(a, b schedule.Answer) bool { return a.ID == b.ID && a.Status == b.Status }
	if got := s.audit(name); !slices.EqualFunc(got, want, sameOutcome) {
		s.t.Fatalf("the answers are %v, not %v", got, want)
	}
}

// broker is a NATS server that can be stopped, and started again on its port and its folder.
type broker struct {
	options *server.Options
	*server.Server
}

func startBroker(t *testing.T, options *server.Options) *broker {
	t.Helper()
	options.Host, options.Port, options.NoSigs, options.NoLog = "127.0.0.1", server.RANDOM_PORT, true, true
	options.JetStream, options.StoreDir, options.JetStreamMaxStore = true, t.TempDir(), 1<<40
	b := &broker{options: options}
	b.start()
	options.Port = b.Addr().(*net.TCPAddr).Port
	t.Cleanup(b.stop)
	return b
}

func (b *broker) start() {
	for began := time.Now(); ; time.Sleep(100 * time.Millisecond) { // some client may have borrowed the port
		b.Server = must(server.NewServer(b.options.Clone()))
		if b.Start(); b.ReadyForConnections(5 * time.Second) {
			return
		}
		if b.stop(); time.Since(began) > forever {
			panic("the NATS server does not start")
		}
	}
}

func (b *broker) stop() {
	b.Shutdown()
	b.WaitForShutdown()
}

func (b *broker) url() string { return b.ClientURL() }

// copyOf copies a folder, and returns what puts the copy back in its place.
func copyOf(t *testing.T, folder string) (putBack func()) {
	t.Helper()
	kept := t.TempDir()
	check(t, os.CopyFS(kept, os.DirFS(folder)))
	return func() {
		check(t, os.RemoveAll(folder))
		check(t, os.CopyFS(folder, os.DirFS(kept)))
	}
}

// failing returns a hook that fails one step of the ledger, every time.
func failing(step ledger.Step) func(ledger.Step) error {
	return func(at ledger.Step) error {
		if at == step {
			return errors.New("a simulated failure")
		}
		return nil
	}
}

// pausingDialer makes connections that call pause before they first write a text.
type pausingDialer struct {
	text  string
	pause func()
}

type pausingConn struct {
	net.Conn
	text  []byte
	pause func()
}

func (d pausingDialer) Dial(network, address string) (net.Conn, error) {
	conn, err := net.Dial(network, address)
	return &pausingConn{conn, []byte(d.text), sync.OnceFunc(d.pause)}, err
}

func (c *pausingConn) Write(p []byte) (int, error) {
	if bytes.Contains(p, c.text) {
		c.pause()
	}
	return c.Conn.Write(p)
}
