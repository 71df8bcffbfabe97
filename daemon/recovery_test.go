package daemon

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"reslot/daemon/internal/lead"
	"reslot/events"
	"reslot/internal/wire"
	"reslot/schedule"
)

// another starts one more daemon on the site's server.
func (s *site) another(name, data string) {
	config := s.config
	config.Name, config.Data = name, data
	must(s.launch(config, lead.Hooks{}))
}

func filesSetAside(data string) []string { return must(filepath.Glob(data + "/schedules/*.db.aside*")) }

func TestAFolderFromElsewhereOverwritesNoSchedule(t *testing.T) {
	t.Parallel()
	for _, leaderIsUp := range []bool{true, false} {
		t.Run(fmt.Sprint("the leader is up: ", leaderIsUp), func(t *testing.T) {
			t.Parallel()
			s := outsideSite(t)
			s.load("shop", problem(75))
			s.load("other", problem(1))
			s.add("shop", "p")
			laptop := embeddedSite(t) // its schedule is the younger, and has more revisions
			laptop.load("shop", problem(2))
			laptop.add("shop", "x", "y", "z")
			laptop.daemon.Close()
			if !leaderIsUp {
				s.daemon.Close()
			}

			s.another("laptop", laptop.config.Data)
			eventually(t, "its file is set aside", func() bool { return len(filesSetAside(laptop.config.Data)) == 1 })
			s.add("shop", "q")
			if status := must(s.Status(s.ctx, "shop")); status.Jobs != 77 {
				t.Errorf("the status is %+v", status)
			}
			s.auditApplied("shop", "p", "q")
		})
	}
}

func TestACopyThatWentOnElsewhereOverwritesNoSchedule(t *testing.T) {
	t.Parallel()
	s := outsideSite(t)
	s.load("shop", problem(2))
	s.add("shop", "p")
	staging := newSite(t)
	s.restart(func() { check(t, os.CopyFS(staging.config.Data, os.DirFS(s.config.Data))) })
	staging.config.NATS = startBroker(t, &server.Options{}).url()
	staging.start()
	staging.connect(staging.config.NATS)
	staging.add("shop", "x", "y", "z")
	staging.daemon.Close()
	s.add("shop", "q")

	s.restart(func() { s.config.Data = staging.config.Data })
	s.add("shop", "r")
	s.auditApplied("shop", "p", "q", "r")
	if aside := filesSetAside(staging.config.Data); len(aside) != 1 {
		t.Errorf("the files set aside are %v", aside)
	}
}

func TestADaemonWithNoCopyYieldsToOneThatHas(t *testing.T) {
	t.Parallel()
	for _, stream := range []string{wire.JournalStream, "OBJ_" + wire.CheckpointBucket} {
		t.Run(stream, func(t *testing.T) {
			t.Parallel()
			s := outsideSite(t)
			s.load("shop", problem(2))
			s.add("shop", "p")
			s.restart(func() {
				check(t, s.stream(stream).Purge(s.ctx))
				must(s.js.Publish(s.ctx, wire.Events+"shop", addition("waiting")))
				config := s.config
				config.Name, config.Data = "standby", t.TempDir()
				must(s.launch(config, lead.Hooks{Patience: forever}))
				eventually(t, "the standby finds no copy", func() bool {
					status, err := s.Status(s.ctx, "shop")
					return err == nil && status.Trouble != ""
				})
			})
			s.add("shop", "q")
			s.auditApplied("shop", "p", "waiting", "q")
		})
	}
}

func TestACheckpointStandsInForThePurgedJournal(t *testing.T) {
	t.Parallel()
	s := outsideSite(t, func(s *site) { s.hooks.Patience = time.Second })
	s.load("shop", problem(2))
	s.load("moved-on", problem(2))
	s.add("moved-on", "p")
	s.restart(func() {
		s.config.Data = t.TempDir()
		check(t, s.stream(wire.JournalStream).Purge(s.ctx))
	})
	s.add("shop", "p")
	s.auditApplied("shop", "p")
	s.send("moved-on", addition("q"), schedule.Rejected)
	if aside := filesSetAside(s.config.Data); len(aside) != 1 || !strings.Contains(aside[0], "moved-on") {
		t.Errorf("the checkpoint that fell short is not kept: %v", aside)
	}
}

func TestAnUpdateThatTheStreamDroppedIsNotPublishedAgain(t *testing.T) {
	t.Parallel()
	s := outsideSite(t, func(s *site) { s.config.StreamMiB = 1 })
	s.load("quiet", problem(1))
	s.add("quiet", "p")
	for s.count(wire.UpdateStream, wire.Updates+"quiet") > 0 {
		s.load("busy", problem(0))
		s.load("busy", problem(1000))
	}
	updates := s.overhear(wire.Updates + "quiet")
	s.restart(func() {})
	s.snapshot("quiet")
	s.add("quiet", "q")
	if u := nextUpdate(updates); u.Revision != 3 {
		t.Errorf("revision %d was published again", u.Revision)
	}
}

func TestAChangedDescriptionRepeatsNoEvent(t *testing.T) {
	t.Parallel()
	s := outsideSite(t)
	s.load("shop", problem(2))
	// The stream keeps the events, as it does until they are trimmed.
	s.restart(func() { s.hooks.Fault = failing("trimming") })
	s.send("shop", []byte(`{"type":"job.added","job":{"id":"once","duration":1}}`), schedule.Applied)
	s.restart(func() {
		config := s.stream(wire.EventStream).CachedInfo().Config
		config.Description = "ours"
		must(s.js.UpdateStream(s.ctx, config))
	})
	s.add("shop", "p")
	s.auditApplied("shop", "", "p")
}

func TestASenderIsToldOfADeletion(t *testing.T) {
	t.Parallel()
	s := outsideSite(t)
	s.load("shop", problem(2))
	updates := s.overhear(wire.Updates + "shop")
	// The sender stands still from when its event is stored until the history has been purged.
	conn := must(nats.Connect(s.config.NATS, nats.SetCustomDialer(pausingDialer{"CONSUMER.CREATE", func() {
		nextUpdate(updates)
		check(t, s.Delete(s.ctx, "shop"))
	}})))
	defer conn.Close()
	ctx, cancel := context.WithTimeout(s.ctx, forever/3)
	defer cancel()
	if _, err := events.NewClient(conn).SendRaw(ctx, "shop", addition("p")); !errors.Is(err, events.ErrNoSchedule) {
		t.Fatalf("the sender got %v", err)
	}
	if u := nextUpdate(updates); u.Cause != schedule.CauseDelete || u.Revision != 0 {
		t.Errorf("a subscriber heard %+v", u)
	}
}
