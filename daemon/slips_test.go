package daemon

import (
	"fmt"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/nats-io/nats-server/v2/server"

	"reslot/internal/wire"
)

// slips is a simulation of what operators do to data folders and streams.
type slips struct {
	*site
	random *rand.Rand
	// folders has each data folder so far: the first daemon's, its copies, and some from other servers.
	folders []string
	applied []string
}

// TestSlips swaps, copies and ages data folders, and purges any one stream, while the daemon runs and while
// it is stopped. The folder that was last in use always comes back, so a sound copy always exists: no event may
// be lost or repeated, and no revision taken back.
func TestSlips(t *testing.T) {
	t.Parallel()
	for seed := range *seeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			s := &slips{random: rand.New(rand.NewPCG(seed, 1)), site: outsideSite(t, func(s *site) { s.hooks.Patience = forever })}
			s.load("shop", problem(5))
			foreign := embeddedSite(t)
			foreign.load("shop", problem(1))
			foreign.add("shop", "x", "y", "z")
			foreign.daemon.Close()
			s.folders = []string{t.TempDir(), foreign.config.Data}
			streams := []string{"", wire.EventStream, wire.UpdateStream, wire.JournalStream, wire.LeaseStream, "OBJ_" + wire.TransferBucket, "OBJ_" + wire.CheckpointBucket}
			for _, i := range s.random.Perm(2 * len(streams)) {
				s.round(streams[i/2], i%2 == 0)
			}
		})
	}
}

func (s *slips) round(stream string, whileRunning bool) {
	s.feed()
	before := s.snapshot("shop")
	purge := func(now bool) {
		if now && stream != "" {
			check(s.t, s.stream(stream).Purge(s.ctx))
		}
	}
	purge(whileRunning)
	s.daemon.Close()
	purge(!whileRunning)
	last := s.config.Data
	s.folders = append(s.folders, s.copy(last))

	// The wrong folder starts first, and has time to do its harm.
	pick := s.random.IntN(len(s.folders))
	fmt.Fprintf(&s.logs, "--- purged %q (running: %v); starting folder %d of %d\n", stream, whileRunning, pick, len(s.folders))
	s.config.Data = s.copy(s.folders[pick])
	s.start()
	check(s.t, s.daemon.WaitReady(s.ctx))
	if s.random.IntN(2) == 0 {
		s.daemon.Close()
	}
	wrong := s.daemon
	s.config.Data = last
	s.start()
	eventually(s.t, "the schedule is served", func() bool {
		status, err := s.Status(s.ctx, "shop")
		return err == nil && status.Trouble == ""
	})
	wrong.Close()
	if after := s.snapshot("shop"); after != before {
		s.t.Fatalf("the schedule was\n%s\nand is\n%s", before, after)
	}
	if s.random.IntN(4) == 0 {
		s.folders = append(s.folders, s.fork(s.folders[len(s.folders)-1]))
	}
}

// feed adds jobs, each in the very next revision, and sometimes loads the schedule over itself.
func (s *slips) feed() {
	revision := must(s.Status(s.ctx, "shop")).Revision
	if s.random.IntN(3) == 0 {
		revision++
		s.load("shop", must(s.Snapshot(s.ctx, "shop")))
	}
	for range 1 + s.random.IntN(2) {
		id := fmt.Sprint("e", len(s.applied))
		s.applied, revision = append(s.applied, id), revision+1
		if got := s.add("shop", id); got != revision {
			s.t.Fatalf("%s made revision %d, not %d", id, got, revision)
		}
	}
}

func (s *slips) copy(folder string) string {
	copied := s.t.TempDir()
	check(s.t, os.CopyFS(copied, os.DirFS(folder)))
	return copied
}

// fork returns a copy of a folder that has gone on elsewhere, on another server.
func (s *slips) fork(folder string) string {
	elsewhere := newSite(s.t)
	b := startBroker(s.t, &server.Options{})
	defer b.stop()
	elsewhere.config.Data, elsewhere.config.NATS = s.copy(folder), b.url()
	elsewhere.start()
	defer elsewhere.daemon.Close()
	elsewhere.connect(b.url())
	defer elsewhere.conn.Close()
	elsewhere.add("shop", "x", "y", "z", "w")
	return elsewhere.config.Data
}
