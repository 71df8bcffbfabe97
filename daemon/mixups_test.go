package daemon

import (
	"os"
	"strings"
	"testing"

	"github.com/nats-io/nats-server/v2/server"

	"reslot/internal/wire"
	"reslot/schedule"
)

// moveTo restarts the site's daemon, with its data folder, on another server.
func (s *site) moveTo(b *broker) {
	s.restart(func() { s.config.NATS = b.url() })
	s.connect(b.url())
}

func TestAFolderThatReturnsToAServerRepeatsNoEvent(t *testing.T) {
	t.Parallel()
	s := outsideSite(t)
	s.load("shop", problem(2))
	s.send("shop", []byte(`{"type":"job.added","job":{"id":"once","duration":1}}`), schedule.Applied)
	s.moveTo(startBroker(t, &server.Options{}))
	s.send("shop", []byte(`{"type":"job.cancelled","job":"once"}`), schedule.Applied)
	s.moveTo(s.broker)
	if revision := s.add("shop", "p"); revision != 4 || strings.Contains(s.snapshot("shop"), "once") {
		t.Errorf("at revision %d, the schedule is %s", revision, s.snapshot("shop"))
	}
}

func TestAFileIsKeptWhenNATSHasAnotherScheduleOfItsName(t *testing.T) {
	t.Parallel()
	s := outsideSite(t)
	s.load("shop", problem(2))
	s.add("shop", "p")
	first, other := s.config.Data, startBroker(t, &server.Options{})
	s.config.Data = t.TempDir()
	s.moveTo(other)
	s.load("shop", problem(5))
	s.restart(func() { s.config.Data = first })
	if got := must(s.Snapshot(s.ctx, "shop")); len(got.Jobs) != 5 {
		t.Errorf("the schedule has %d jobs", len(got.Jobs))
	}
	if _, err := os.Stat(s.shopFile() + ".aside"); err != nil {
		t.Error(err)
	}
}

func TestADamagedFileWithNoCopyNamesTheWayOut(t *testing.T) {
	t.Parallel()
	s := outsideSite(t)
	s.load("shop", problem(2))
	s.restart(func() {
		check(t, os.Truncate(s.shopFile(), 0))
		s.config.NATS = startBroker(t, &server.Options{}).url()
	})
	eventually(t, "the log names the way out", func() bool { return strings.Contains(s.logs.String(), "reslot restore") })
}

func TestAStrayMessageAmongTheUpdatesIsPassedOver(t *testing.T) {
	t.Parallel()
	s := outsideSite(t)
	s.load("shop", problem(2))
	s.add("shop", "p")
	s.restart(func() { must(s.js.Publish(s.ctx, wire.Updates+"shop", addition("misdirected"))) })
	s.add("shop", "q")
	if stored := s.count(wire.UpdateStream, wire.Updates+"shop"); stored != 4 {
		t.Errorf("three revisions and a stray make %d messages", stored)
	}
	want := uint64(1)
	for u, err := range s.Watch(s.ctx, "shop", 1) {
		if err != nil || u.Revision != want {
			t.Fatalf("for revision %d, got %+v, %v", want, u, err)
		}
		if want++; want > 3 {
			break
		}
	}
}
