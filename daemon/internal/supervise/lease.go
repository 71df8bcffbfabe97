package supervise

import (
	"bytes"
	"context"
	"maps"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"reslot/internal/wire"
)

const (
	// A lease is a key that ends with the bucket's own time to live. The first release had one for each schedule.
	leaseKey        = "daemon."
	earlierLeaseKey = "schedule."
	// watchEvery is how often the other daemons' leases are read: a watcher would miss their expiry.
	watchEvery = 250 * time.Millisecond
)

// lease is the state of the goroutine that keeps this daemon's.
type lease struct {
	bucket  jetstream.KeyValue
	written []byte
	renewed time.Time
	moved   time.Time // to another server
	// reconnects is the connection's count at the last renewal.
	reconnects uint64
	// trustFrom is when a missing lease means a dead daemon again. After an election or a purge, all are missing.
	trustFrom time.Time
}

// join takes the lease. The folder's earlier runs are dead, so their leases need not be waited out.
func (s *Supervisor) join(ctx context.Context) (*lease, error) {
	stream, err := s.openLease(ctx, "")
	if err != nil {
		return nil, err
	}
	s.env.Lease = max(stream.Info().Config.MaxAge, 3*retryPause)
	l := &lease{}
	l.bucket, err = wire.Ask(ctx, func(ctx context.Context) (jetstream.KeyValue, error) {
		return s.env.JS.KeyValue(ctx, s.env.JS.Named(wire.LeaseBucket))
	})
	if err != nil {
		return nil, err
	}
	peers, _, err := s.readLeases(ctx)
	if err != nil {
		return nil, err
	}
	for _, run := range s.folder.Earlier {
		if _, held := peers[run]; held {
			if _, err := wire.Ask(ctx, func(ctx context.Context) (any, error) { return nil, l.bucket.Delete(ctx, leaseKey+run) }); err != nil {
				return nil, err
			}
		}
	}
	if err := s.renew(ctx, l); err != nil {
		return nil, err
	}
	return l, s.watchLeases(ctx, l)
}

// keepLease renews the lease and reads the others until ctx ends, and then gives it up.
func (s *Supervisor) keepLease(ctx context.Context, l *lease) {
	for ctx.Err() == nil {
		pause := s.env.Lease / 3
		err := s.renew(ctx, l)
		if err == nil {
			err = s.watchLeases(ctx, l)
		}
		if err != nil {
			s.leaveIsolatedServer(l)
		}
		s.mu.Lock()
		if err != nil {
			pause = retryPause
		} else if len(s.members.peers) > 0 || s.members.earlierRelease {
			pause = min(pause, watchEvery)
		}
		s.mu.Unlock()
		select {
		case <-ctx.Done():
		case <-s.renewals:
		case <-time.After(pause):
		}
	}
	releasing, cancel := context.WithTimeout(context.WithoutCancel(ctx), wire.Patience/2)
	defer cancel()
	_ = l.bucket.Delete(releasing, leaseKey+s.folder.Run) // or else it runs out
	s.announce()
}

// leaveIsolatedServer moves the connection on if JetStream has been silent for longer than an election lasts.
// A server that is cut off from its peers keeps its clients, and can do nothing for them.
func (s *Supervisor) leaveIsolatedServer(l *lease) {
	const election = 10 * time.Second
	conn := s.env.JS.Conn()
	if conn.IsConnected() && len(conn.Servers()) > 1 && time.Since(l.renewed) > s.env.Lease/3+election && time.Since(l.moved) > election/2 {
		l.moved = time.Now()
		s.env.Log.Warn("JetStream stays silent; trying another NATS server")
		_ = conn.ForceReconnect() // it fails only once the connection is closed
	}
}

// renew writes the lease, if it is due or has news.
func (s *Supervisor) renew(ctx context.Context, l *lease) error {
	s.mu.Lock()
	value, err := json.Marshal(s.members.own())
	s.mu.Unlock()
	news, began := !bytes.Equal(value, l.written), time.Now()
	if err != nil || !news && began.Sub(l.renewed) < s.env.Lease/4 {
		return err
	}
	if _, err := wire.Insist(ctx, func(ctx context.Context) (uint64, error) { return l.bucket.Put(ctx, leaseKey+s.folder.Run, value) }); err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	lapsed, reconnects := l.written != nil && !s.members.fresh(), s.env.JS.Conn().Stats().Reconnects
	if lapsed {
		news, l.trustFrom = true, time.Now().Add(s.env.Lease/2)
		signal(s.rescans)
	}
	if lapsed || reconnects != l.reconnects { // another daemon may have taken any schedule, or NATS lost a part of it
		for _, r := range s.runners {
			r.loop.Verify()
		}
	}
	l.reconnects = reconnects
	l.written, l.renewed, s.members.freshUntil = value, began, began.Add(s.env.Lease)
	if news {
		s.announce()
	}
	return nil
}

// announce has the other daemons read the leases now.
func (s *Supervisor) announce() {
	_ = s.env.JS.Conn().Publish(s.env.JS.Named(wire.Presence), []byte(s.folder.Run)) // or else they find out a little later
}

func (s *Supervisor) hear(m *nats.Msg) {
	if string(m.Data) != s.folder.Run {
		signal(s.renewals)
	}
}

func (s *Supervisor) watchLeases(ctx context.Context, l *lease) error {
	peers, earlierRelease, err := s.readLeases(ctx)
	if err != nil {
		return err
	}
	if _, held := peers[s.folder.Run]; !held {
		l.renewed, l.trustFrom = time.Now().Add(-s.env.Lease/4), time.Now().Add(s.env.Lease/2)
	}
	delete(peers, s.folder.Run)
	s.mu.Lock()
	defer s.mu.Unlock()
	if time.Now().Before(l.trustFrom) {
		known := maps.Clone(s.members.peers)
		maps.Copy(known, peers)
		peers = known
	}
	if earlierRelease && !s.members.earlierRelease {
		s.env.Log.Warn("daemons of an earlier release are leading schedules; waiting for them to stop")
	}
	if earlierRelease != s.members.earlierRelease || !reflect.DeepEqual(peers, s.members.peers) {
		s.members.peers, s.members.earlierRelease = peers, earlierRelease
		signal(s.rescans)
	}
	return nil
}

// readLeases returns the daemons that hold one, by run.
func (s *Supervisor) readLeases(ctx context.Context) (held map[string]member, earlierRelease bool, err error) {
	prefix := s.leaseSubject("")
	keys, err := wire.Counts(ctx, s.env.JS, s.env.JS.Named(wire.LeaseStream), prefix+">")
	if err != nil {
		return nil, false, err
	}
	held = map[string]member{}
	for subject := range keys {
		key := strings.TrimPrefix(subject, prefix)
		run, ofDaemon := strings.CutPrefix(key, leaseKey)
		if !ofDaemon && (earlierRelease || !strings.HasPrefix(key, earlierLeaseKey)) {
			continue
		}
		value, err := s.readLease(ctx, key)
		var m member
		switch {
		case err != nil:
			return nil, false, err
		case len(value) == 0:
		case !ofDaemon:
			earlierRelease = !slices.Contains(s.folder.Earlier, string(value))
		case json.Unmarshal(value, &m) == nil:
			held[run] = m
		}
	}
	return held, earlierRelease, nil
}

// readLease returns a key's value, which is empty if nobody holds it. It asks the stream's leader, where the
// bucket's own Get may be stale.
func (s *Supervisor) readLease(ctx context.Context, key string) ([]byte, error) {
	subject, err := s.openLease(ctx, key)
	if err != nil {
		return nil, err
	}
	last, err := subject.Last(ctx)
	if last == nil {
		return nil, err
	}
	return last.Data, nil
}

func (s *Supervisor) openLease(ctx context.Context, key string) (*wire.Subject, error) {
	return wire.OpenSubject(ctx, s.env.JS, s.env.JS.Named(wire.LeaseStream), s.leaseSubject(key))
}

func (s *Supervisor) leaseSubject(key string) string {
	return "$KV." + s.env.JS.Named(wire.LeaseBucket) + "." + key
}

// held reports whether another daemon, of that run, still has the schedule. One that is not known may have
// only just started, so its lease is looked up.
func (s *Supervisor) held(ctx context.Context, run, name string) (bool, error) {
	if run == "" || run == s.folder.Run || wire.CheckName(run) != nil {
		return false, nil
	}
	s.mu.Lock()
	_, known := s.members.peers[run]
	s.mu.Unlock()
	var peer member
	if !known {
		value, err := s.readLease(ctx, leaseKey+run)
		if err != nil || json.Unmarshal(value, &peer) != nil {
			return false, err
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if !known {
		s.members.peers[run] = peer
	}
	return s.members.holds(run, name), nil
}
