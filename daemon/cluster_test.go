package daemon

import (
	"fmt"
	"io"
	"net"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"reslot/configs"
	"reslot/daemon/internal/lead"
	"reslot/daemon/internal/ledger"
	"reslot/internal/wire"
)

func freePort() string {
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	defer listener.Close()
	return fmt.Sprint(listener.Addr().(*net.TCPAddr).Port)
}

func startCluster(t *testing.T) (brokers []*broker) {
	t.Helper()
	seed := must(url.Parse("nats://127.0.0.1:" + freePort()))
	for i := range 3 {
		options := &server.Options{ServerName: fmt.Sprint("n", i), Routes: []*url.URL{seed}}
		options.Cluster = server.ClusterOpts{Name: "test", Host: "127.0.0.1", Port: server.RANDOM_PORT, NoAdvertise: true}
		if i == 0 {
			options.Cluster.Port = must(strconv.Atoi(seed.Port()))
		}
		brokers = append(brokers, startBroker(t, options))
	}
	return brokers
}

// line carries a daemon's connections. While it is paused nothing passes, as if the daemon were stopped.
type line struct {
	url    string
	paused sync.RWMutex
}

func newLine(t *testing.T, to *broker) *line {
	t.Helper()
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	t.Cleanup(func() { listener.Close() })
	l, address := &line{url: "nats://" + listener.Addr().String()}, to.Addr().String()
	go func() {
		for {
			near, err := listener.Accept()
			if err != nil {
				return
			}
			if far, err := net.Dial("tcp", address); err != nil {
				near.Close()
			} else {
				go l.carry(near, far)
				go l.carry(far, near)
			}
		}
	}()
	return l
}

func (l *line) carry(from io.Reader, to io.WriteCloser) {
	defer to.Close()
	buffer := make([]byte, 32<<10)
	for {
		n, err := from.Read(buffer)
		l.paused.RLock()
		_, failed := to.Write(buffer[:n])
		l.paused.RUnlock()
		if err != nil || failed != nil {
			return
		}
	}
}

// member is a daemon that can be paused in the middle of a commit.
type member struct {
	*Daemon
	line    *line
	pauseAt atomic.Value // a ledger.Step
	paused  atomic.Bool
}

func (s *site) join(name string, via *broker) *member {
	m, config := &member{line: newLine(s.t, via)}, s.config
	config.Name, config.NATS, config.Data = name, m.line.url, s.t.TempDir()
	m.Daemon = must(s.launch(config, lead.Hooks{Fault: func(step ledger.Step) error {
		if m.pauseAt.CompareAndSwap(step, ledger.Step("")) {
			m.line.paused.Lock()
			m.paused.Store(true)
			for m.paused.Load() && s.ctx.Err() == nil {
				time.Sleep(10 * time.Millisecond)
			}
			m.line.paused.Unlock()
		}
		return nil
	}}))
	return m
}

func (s *site) leader(name string) string { return must(s.Status(s.ctx, name)).Leader }

// streamLeaders returns the servers that lead the streams which are kept together. "" stands for an election.
func (s *site) streamLeaders() (servers []string) {
	for _, stream := range []string{wire.EventStream, wire.JournalStream, wire.UpdateStream, wire.LeaseStream} {
		leader := ""
		if subject, err := wire.OpenSubject(s.ctx, s.js, stream, ""); err == nil {
			leader = subject.Info().Cluster.Leader
		}
		servers = append(servers, leader)
	}
	slices.Sort(servers)
	return slices.Compact(servers)
}

func (s *site) awaitGathering() {
	s.t.Helper()
	eventually(s.t, "the streams' leaders are together", func() bool {
		servers := s.streamLeaders()
		return len(servers) == 1 && servers[0] != ""
	})
}

// TestCluster is the short form of the cluster run in bench/crash, which kills real processes and times it.
func TestCluster(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.config.Lease = configs.Duration(time.Second)
	brokers := startCluster(t)
	members := map[string]*member{"first": s.join("first", brokers[0])}
	s.connect(brokers[0].url())
	if replicas := s.stream(wire.JournalStream).CachedInfo().Config.Replicas; replicas != 3 {
		t.Errorf("the journal has %d replicas", replicas)
	}
	s.awaitGathering() // in a move, a core subscriber may hear an update twice
	s.load("shop", problem(5))
	s.load("other", problem(5))
	members["second"] = s.join("second", brokers[1])
	spread := func() bool { return s.leader("shop") != s.leader("other") }

	// The leader stops before its entry is in the journal, and then after; the successor has an empty disk.
	var applied []string
	for _, step := range []ledger.Step{ledger.Journaling, ledger.Journaled} {
		eventually(t, "the schedules are spread", spread)
		applied = append(applied, "before "+string(step), string(step), "during "+string(step), "after "+string(step))
		ids := applied[len(applied)-4:]
		s.add("shop", ids[0])
		s.snapshot("shop")
		updates, sleeper := s.overhear(wire.Updates+"shop"), members[s.leader("shop")]
		sleeper.pauseAt.Store(step)
		s.add("shop", ids[1], ids[2])
		sleeper.paused.Store(false)
		eventually(t, "the sleeper leads again", spread)
		last := s.add("shop", ids[3])
		for _, want := range []uint64{last - 2, last - 1, last} {
			if u := nextUpdate(updates); u.Revision != want {
				t.Errorf("paused when %s, a core subscriber heard revision %d, not %d", step, u.Revision, want)
			}
		}
	}

	brokers[2].stop()
	s.add("shop", "one server fewer")
	members[s.leader("shop")].Close()
	s.add("shop", "one daemon fewer")
	s.auditApplied("shop", append(applied, "one server fewer", "one daemon fewer")...)
	s.auditApplied("other")
}

func TestLeadersAreBroughtTogetherUnlessTheyAreToBeLeft(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.config.LeaveLeaders = true
	brokers := startCluster(t)
	leaving := s.join("leaving", brokers[0])
	s.connect(brokers[1].url())
	s.load("shop", problem(2))
	const stepDown = "$JS.API.STREAM.LEADER.STEPDOWN."
	eventually(t, "the streams' leaders are apart", func() bool {
		servers := s.streamLeaders()
		if len(servers) == 1 {
			_, _ = s.conn.Request(stepDown+wire.EventStream, nil, wire.Patience) // or else the next round does it
		}
		return len(servers) > 1 && servers[0] != ""
	})
	if m, err := s.overhear(stepDown + "*").NextMsg(3 * time.Second); err == nil { // a daemon looks once a second
		t.Errorf("the daemon asked for %s", m.Subject)
	}
	leaving.Close()

	s.config.LeaveLeaders = false
	s.join("gathering", brokers[0])
	s.awaitGathering()
	s.add("shop", "p")
	s.auditApplied("shop", "p")
}

// A cluster that is electing its own leader leaves a request for a consumer unanswered, as this server does.
func TestEventsAreAnsweredWhileNoConsumerCanBeMade(t *testing.T) {
	t.Parallel()
	users := func(denied ...string) []*server.User {
		rights := &server.Permissions{Publish: &server.SubjectPermission{Deny: denied}}
		return []*server.User{{Username: "daemon", Password: "p", Permissions: rights}, {Username: "client", Password: "p"}}
	}
	s := newSite(t)
	b := startBroker(t, &server.Options{Users: users("$JS.API.CONSUMER.CREATE." + wire.EventStream + ".>")})
	s.config.NATS = "nats://daemon:p@" + b.Addr().String()
	s.start()
	s.connect("nats://client:p@" + b.Addr().String())
	s.load("shop", problem(2))
	s.add("shop", "p", "q")

	allowed := b.options.Clone()
	allowed.Users = users()
	check(t, b.ReloadOptions(allowed))
	eventually(t, "there is a consumer", func() bool { return s.stream(wire.EventStream).CachedInfo().State.Consumers > 0 })
	s.add("shop", "r")
	s.auditApplied("shop", "p", "q", "r")
}

func TestARestartDoesNotWaitOutItsLease(t *testing.T) {
	t.Parallel()
	s := outsideSite(t, func(s *site) { s.config.Lease = configs.Duration(time.Hour) })
	s.load("shop", problem(2))
	leases := must(s.js.KeyValue(s.ctx, wire.LeaseBucket))
	held := must(leases.Get(s.ctx, must(leases.Keys(s.ctx))[0]))
	s.restart(func() { must(leases.Put(s.ctx, held.Key(), held.Value())) }) // as kill -9 leaves it
	s.add("shop", "p")
	if strings.Contains(s.logs.String(), "rebuilding") {
		t.Error("the file was not used")
	}
}
