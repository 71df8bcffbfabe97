package daemon

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"net/url"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"

	"reslot/daemon/internal/lead"
	"reslot/events"
	"reslot/internal/wire"
	"reslot/schedule"
)

func TestNamespacesNeverMeet(t *testing.T) {
	t.Parallel()
	s := outsideSite(t)
	s.load("shop", problem(5))
	s.add("shop", "p", "q")
	heard := s.overhear("reslot.>")

	staging := newSite(t)
	staging.config.NATS, staging.config.Namespace, staging.config.KeepRevisions = s.config.NATS, "staging", 1
	staging.start()
	staging.connect(s.config.NATS)
	if statuses := must(staging.List(s.ctx)); len(statuses) != 0 {
		t.Errorf("staging has %+v", statuses)
	}
	staging.load("shop", problem(1))
	staging.add("shop", "x", "y")
	eventually(t, "staging's history is trimmed", func() bool { return s.count("RESLOT_staging_UPDATES", "reslot-staging.updates.shop") == 1 })
	check(t, staging.Delete(s.ctx, "shop"))
	for pending, _, _ := heard.Pending(); pending > 0; pending-- {
		if m := must(heard.NextMsg(forever)); m.Subject != wire.Journal+"shop" { // its own daemon, as it goes idle
			t.Errorf("the default namespace heard %s", m.Subject)
		}
	}
	s.auditApplied("shop", "p", "q")

	s.restart(func() { s.config.Namespace = "other" })
	s.connect(s.config.NATS)
	if statuses := must(s.List(s.ctx)); len(statuses) != 0 {
		t.Errorf("a data folder carried %+v into another namespace", statuses)
	}
}

// bulky returns a problem of about that many kilobytes, which do not compress.
func bulky(kilobytes int) *schedule.Problem {
	p, random := problem(0), rand.New(rand.NewPCG(1, 1))
	for i := range kilobytes {
		var id strings.Builder
		for id.Len() < 900 {
			id.WriteString(strconv.FormatUint(random.Uint64(), 36))
		}
		p.Jobs = append(p.Jobs, schedule.Job{ID: fmt.Sprint(i, id.String()), Mode: schedule.Mode{Duration: new(schedule.Duration(1))}})
	}
	return p
}

// startLeaf returns a server with no JetStream of its own, and the hub that it is a leaf of.
func startLeaf(t *testing.T, domain string) (leaf *server.Server, hub *broker) {
	t.Helper()
	port := freePort()
	hub = startBroker(t, &server.Options{JetStreamDomain: domain, LeafNode: server.LeafNodeOpts{Host: "127.0.0.1", Port: must(strconv.Atoi(port))}})
	remote := &server.RemoteLeafOpts{URLs: []*url.URL{must(url.Parse("nats://127.0.0.1:" + port))}}
	leaf = must(server.NewServer(&server.Options{
		Host: "127.0.0.1", Port: server.RANDOM_PORT, NoSigs: true, NoLog: true, LeafNode: server.LeafNodeOpts{Remotes: []*server.RemoteLeafOpts{remote}},
	}))
	leaf.Start()
	t.Cleanup(func() { leaf.Shutdown(); leaf.WaitForShutdown() })
	eventually(t, "the leaf has its link", func() bool { return leaf.ReadyForConnections(forever) && hub.NumLeafNodes() == 1 })
	return leaf, hub
}

func TestBehindALeafNode(t *testing.T) {
	t.Parallel()
	leaf, hub := startLeaf(t, "hub")
	link := func() uint64 { return must(hub.Leafz(nil)).Leafs[0].ID }
	first := link()
	s := newSite(t)
	s.config.NATS, s.config.Domain = leaf.ClientURL(), "hub"
	s.start()
	s.connect(s.config.NATS)
	s.load("shop", bulky(2500))
	s.add("shop", "p")
	if history := must(s.History(s.ctx, "shop", events.HistoryQuery{})); len(history) != 2 {
		t.Errorf("the history has %d revisions", len(history))
	}
	s.restart(func() { s.config.Data = t.TempDir() })
	s.add("shop", "q")
	s.auditApplied("shop", "p", "q")
	if link() != first {
		t.Error("the leaf dropped its link")
	}
}

func TestALargeEventBehindALeafNodeIsAnswered(t *testing.T) {
	t.Parallel()
	leaf, hub := startLeaf(t, "hub")
	s := newSite(t)
	s.config.NATS, s.config.Domain = leaf.ClientURL(), "hub"
	s.start()
	s.connect(hub.url())
	s.load("shop", problem(1))
	s.restart(func() {
		must(s.js.Publish(s.ctx, wire.Events+"shop", append(addition("large"), strings.Repeat(" ", 900<<10)...)))
	})
	s.add("shop", "p")
	s.auditApplied("shop", "large", "p")
}

func limitedBroker(t *testing.T, limits server.JetStreamAccountLimits) *broker {
	t.Helper()
	account := server.NewAccount("tenant")
	b := startBroker(t, &server.Options{
		Accounts: []*server.Account{account}, Users: []*server.User{{Username: "u", Password: "p", Account: account}}, NoAuthUser: "u",
	})
	check(t, must(b.LookupAccount("tenant")).EnableJetStream(map[string]server.JetStreamAccountLimits{"": limits}, nil))
	return b
}

func TestStreamsAreSizedForTheAccount(t *testing.T) {
	t.Parallel()
	for name, setUp := range map[string]func(*site) *broker{
		"a quota of 2 GiB": func(s *site) *broker { return limitedBroker(s.t, server.JetStreamAccountLimits{MaxStore: 2 << 30}) },
		"small streams, which must have a size": func(s *site) *broker {
			s.config.StreamMiB = 0
			return limitedBroker(s.t, server.JetStreamAccountLimits{MaxStore: -1, StoreMaxStreamBytes: 10 << 20, MaxBytesRequired: true, MaxStreams: 6, MaxConsumers: 10})
		},
		"a quota that the first stream has taken": func(s *site) *broker {
			b := limitedBroker(s.t, server.JetStreamAccountLimits{MaxStore: 2 << 30})
			s.connect(b.url())
			must(s.js.CreateStream(s.ctx, jetstream.StreamConfig{Name: wire.EventStream, Subjects: []string{wire.Events + ">"}, Discard: jetstream.DiscardNew, MaxBytes: 2 << 30}))
			return b
		},
		"small pulls": func(s *site) *broker {
			return startBroker(s.t, &server.Options{JetStreamLimits: server.JSLimitOpts{MaxRequestBatch: 3}})
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newSite(t)
			s.config.NATS = setUp(s).url()
			s.start()
			s.connect(s.config.NATS)
			s.load("shop", problem(3))
			s.add("shop", "p", "q", "r", "s")
			s.auditApplied("shop", "p", "q", "r", "s")
			if config := s.stream(wire.EventStream).CachedInfo().Config; !config.DiscardNewPerSubject {
				t.Errorf("the event stream has %+v", config)
			}
		})
	}
}

func TestALimitThatIsTooLowIsNamed(t *testing.T) {
	t.Parallel()
	for want, limits := range map[string]server.JetStreamAccountLimits{
		"max_streams is 3, and must be at least 6":   {MaxStore: -1, MaxStreams: 3},
		"max_consumers is 1, and must be at least 4": {MaxStore: -1, MaxConsumers: 1},
		"must each leave 6 MiB free":                 {MaxStore: 3 << 20},
	} {
		s := newSite(t)
		s.config.NATS = limitedBroker(t, limits).url()
		if _, err := s.launch(s.config, lead.Hooks{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, with no word of %q", err, want)
		}
	}
}

func TestLargeRepliesLeaveRoomForLoads(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.config.NATS, s.config.StreamMiB = startBroker(t, &server.Options{MaxPayload: 64 << 10}).url(), 2
	s.start()
	s.connect(s.config.NATS)
	p := bulky(100)
	s.load("shop", p)
	var askers sync.WaitGroup
	for range 4 {
		askers.Go(func() {
			for range 3 {
				if _, err := s.SnapshotJSON(s.ctx, "shop"); err != nil {
					t.Error(err)
				}
			}
		})
	}
	askers.Wait()
	s.restart(func() {})
	s.load("shop", p)
	must(s.Backup(s.ctx, "shop"))
}

func TestAStuckScheduleLeavesRoomInTheEventStream(t *testing.T) {
	t.Parallel()
	stuck, free := make(chan struct{}), make(chan struct{})
	s := outsideSite(t, func(s *site) {
		s.config.StreamMiB = 1
		s.hooks.Applying = func(batch [][]byte) {
			if strings.Contains(string(batch[0]), "hang") {
				close(stuck)
				<-free
			}
		}
	})
	defer close(free)
	s.load("stuck", problem(1))
	s.load("shop", problem(1))
	must(s.js.Publish(s.ctx, wire.Events+"stuck", addition("hang")))
	<-stuck
	for range 1 << 20 / 100 {
		check(t, s.conn.Publish(wire.Events+"stuck", []byte(`{"type":"resource.restored","resource":"a","note":"`+strings.Repeat("x", 50)+`"}`)))
	}
	_, err := s.SendRaw(s.ctx, "stuck", addition("p"))
	if _, refused := errors.AsType[*jetstream.APIError](err); !refused || !strings.Contains(err.Error(), "far behind") {
		t.Errorf("a sender to the stuck schedule got %v", err)
	}
	s.add("shop", "p")
}
