package daemon

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"reslot/daemon/internal/ledger"
	"reslot/events"
	"reslot/internal/wire"
	"reslot/schedule"
)

func TestRestart(t *testing.T) {
	t.Parallel()
	s := outsideSite(t)
	s.load("shop", problem(3))
	s.add("shop", "p")
	s.send("shop", []byte(`{"id":"f","type":"resource.failed","resource":"a","at":5}`), schedule.Applied)
	before := s.snapshot("shop")
	s.restart(func() {})
	if after := s.snapshot("shop"); after != before {
		t.Errorf("a restart changed\n%s\nto\n%s", before, after)
	}
	s.restart(func() { must(s.js.Publish(s.ctx, wire.Events+"shop", addition("waiting"))) })
	s.add("shop", "q")
	s.auditApplied("shop", "p", "f", "waiting", "q")
}

func TestDamagedFileIsRebuilt(t *testing.T) {
	t.Parallel()
	s := embeddedSite(t)
	s.load("shop", problem(50))
	var older []byte
	s.restart(func() { older = must(os.ReadFile(s.shopFile())) })
	var applied []string
	for name, damage := range map[string]func([]byte) []byte{
		"empty":     func([]byte) []byte { return nil },
		"truncated": func(file []byte) []byte { return file[:3*os.Getpagesize()] },
		"flipped": func(file []byte) []byte {
			return bytes.ReplaceAll(file, []byte(`"duration":10`), []byte(`"duration":11`))
		},
		"garbage": func(file []byte) []byte { return bytes.Repeat([]byte("junk"), len(file)/4) },
		"older":   func([]byte) []byte { return older },
	} {
		s.add("shop", name)
		applied = append(applied, name)
		before := s.snapshot("shop")
		s.restart(func() { check(t, os.WriteFile(s.shopFile(), damage(must(os.ReadFile(s.shopFile()))), 0o600)) })
		if after := s.snapshot("shop"); after != before {
			t.Errorf("a file that is %s changed\n%s\nto\n%s", name, before, after)
		}
	}
	s.auditApplied("shop", applied...)
	s.send("shop", addition("empty"), schedule.Duplicate)
}

func TestStreamsPurgedOrDeleted(t *testing.T) {
	t.Parallel()
	all := []string{wire.EventStream, wire.UpdateStream, wire.JournalStream, wire.LeaseStream, "OBJ_" + wire.TransferBucket, "OBJ_" + wire.CheckpointBucket}
	for name, harm := range map[string]func(s *site){
		"events purged":   func(s *site) { check(s.t, s.stream(wire.EventStream).Purge(s.ctx)) },
		"updates purged":  func(s *site) { check(s.t, s.stream(wire.UpdateStream).Purge(s.ctx)) },
		"journal purged":  func(s *site) { check(s.t, s.stream(wire.JournalStream).Purge(s.ctx)) },
		"events deleted":  func(s *site) { check(s.t, s.js.DeleteStream(s.ctx, wire.EventStream)) },
		"updates deleted": func(s *site) { check(s.t, s.js.DeleteStream(s.ctx, wire.UpdateStream)) },
		"all deleted": func(s *site) {
			for _, stream := range all {
				check(s.t, s.js.DeleteStream(s.ctx, stream))
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := outsideSite(t)
			s.load("shop", problem(2))
			s.add("shop", "p", "q", "r")
			s.snapshot("shop")
			updates := s.overhear(wire.Updates + "shop")
			harm(s)
			time.Sleep(20 * time.Millisecond) // under a flood, the daemon does not look before it publishes
			eventually(t, "the streams are there", func() bool {
				_, noEvents := s.js.Stream(s.ctx, wire.EventStream)
				_, noUpdates := s.js.Stream(s.ctx, wire.UpdateStream)
				return noEvents == nil && noUpdates == nil
			})
			s.add("shop", "s", "t")
			for _, want := range []uint64{5, 6} {
				if u := nextUpdate(updates); u.Revision != want {
					t.Errorf("a core subscriber heard revision %d, not %d", u.Revision, want)
				}
			}
			before := s.snapshot("shop")
			s.restart(func() { s.config.Data = t.TempDir() })
			if after := s.snapshot("shop"); after != before {
				t.Errorf("NATS's copy is\n%s\nnot\n%s", after, before)
			}
		})
	}
}

// After a power cut, a server that does not sync is behind the store, and gives out old sequences anew.
func TestStreamsBehindTheStore(t *testing.T) {
	t.Parallel()
	s := outsideSite(t)
	s.load("shop", problem(2))
	s.add("shop", "p")
	s.broker.stop()
	fallBack := copyOf(t, s.broker.options.StoreDir)
	s.broker.start()
	s.add("shop", "q", "r", "s")
	s.restart(func() {
		s.broker.stop()
		fallBack()
		s.broker.start()
		eventually(t, "the client is back", func() bool { return s.conn.Flush() == nil })
		must(s.js.Publish(s.ctx, wire.Events+"shop", addition("after the cut")))
	})
	s.add("shop", "t")
	again := must(s.stream(wire.UpdateStream).GetMsg(s.ctx, 3))
	if stamp, _ := wire.ReadStamp(again.Header); stamp.Revision != 3 || len(stamp.Answers) > 0 {
		t.Errorf("an update that was published again has %+v", stamp)
	}
	s.auditApplied("shop", "p", "q", "r", "s", "after the cut", "t")
}

// No event or restart shows the daemon what a power cut has taken from NATS.
func TestStreamsThatFallBackUnderAQuietScheduleAreMadeGood(t *testing.T) {
	t.Parallel()
	for _, lost := range []string{wire.JournalStream, wire.UpdateStream} {
		t.Run(lost, func(t *testing.T) {
			t.Parallel()
			s := outsideSite(t)
			awaitRest := func(revision uint64) {
				eventually(t, "NATS has the revision, and the schedule is at rest", func() bool {
					e, _ := ledger.LastEntry(s.ctx, s.daemon.env.JS, "shop")
					updates, _ := wire.Counts(s.ctx, s.js, wire.UpdateStream, wire.Updates+"shop")
					return e.Head.Revision == revision && e.Idle != nil && updates[wire.Updates+"shop"] == revision
				})
			}
			awaitRest(s.load("shop", problem(2)))
			s.broker.stop()
			fallBack := copyOf(t, s.broker.options.StoreDir+"/jetstream/$G/streams/"+lost)
			s.broker.start()
			last := s.add("shop", "p", "q")
			awaitRest(last)
			s.broker.stop()
			fallBack()
			s.broker.start()
			awaitRest(last)
			s.auditApplied("shop", "p", "q")
		})
	}
}

func TestALostScheduleSaysSo(t *testing.T) {
	t.Parallel()
	for name, stream := range map[string]string{"no journal": wire.JournalStream, "no checkpoint": "OBJ_" + wire.CheckpointBucket} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := outsideSite(t, func(s *site) { s.hooks.Patience = time.Second })
			s.load("shop", problem(2))
			var older func()
			s.restart(func() { older = copyOf(t, s.config.Data) })
			s.load("shop", problem(3))
			s.add("shop", "p")
			eventually(t, "the first load is trimmed", func() bool { return s.count(wire.JournalStream, wire.Journal+"shop") <= 3 })
			s.restart(func() {
				older()
				check(t, s.stream(stream).Purge(s.ctx))
			})
			if got := s.send("shop", addition("q"), schedule.Rejected); !strings.Contains(got.Error, "reslot load") {
				t.Errorf("an event got %+v", got)
			}
			if status := must(s.Status(s.ctx, "shop")); !strings.Contains(status.Trouble, "revision 3") {
				t.Errorf("the status is %+v", status)
			}
			if _, err := s.Snapshot(s.ctx, "shop"); !errors.Is(err, events.ErrNoSchedule) {
				t.Errorf("a snapshot got %v", err)
			}
			if revision := s.load("shop", problem(2)); revision != 4 {
				t.Errorf("the way out is revision %d", revision)
			}
			s.add("shop", "q")
		})
	}
}

func TestAFileThatCannotBeWritten(t *testing.T) {
	t.Parallel()
	s := outsideSite(t)
	s.load("shop", problem(2))
	s.load("other", problem(2))
	obstacle := s.shopFile() + ".draft/obstacle"
	s.restart(func() {
		check(t, os.Remove(s.shopFile()))
		check(t, os.MkdirAll(obstacle, 0o700))
	})
	must(s.js.Publish(s.ctx, wire.Events+"shop", addition("waiting")))
	if status := must(s.Status(s.ctx, "shop")); !strings.Contains(status.Trouble, "events wait") {
		t.Errorf("the status is %+v", status)
	}
	if _, err := s.Snapshot(s.ctx, "shop"); !errors.Is(err, events.ErrUnavailable) {
		t.Errorf("a snapshot got %v", err)
	}
	s.add("other", "p")
	check(t, os.Remove(obstacle))
	s.add("shop", "p")
	s.auditApplied("shop", "waiting", "p")
}

func TestStatusShowsNothingUncommitted(t *testing.T) {
	t.Parallel()
	var full atomic.Bool
	s := outsideSite(t, func(s *site) {
		s.hooks.Fault = func(step ledger.Step) error {
			if full.Load() && (step == ledger.Storing || step == ledger.Journaling) {
				return ledger.ErrDisk
			}
			return nil
		}
	})
	s.load("shop", problem(2))
	full.Store(true)
	must(s.js.Publish(s.ctx, wire.Events+"shop", addition("waiting")))
	eventually(t, "there is trouble", func() bool { return must(s.Status(s.ctx, "shop")).Trouble != "" })
	if status := must(s.Status(s.ctx, "shop")); status.Revision != 1 || status.Jobs != 2 || status.Backlog == 0 {
		t.Errorf("the status is %+v", status)
	}
	full.Store(false)
	s.add("shop", "p")
	s.auditApplied("shop", "waiting", "p")
}

func TestAFullStreamIsNamed(t *testing.T) {
	t.Parallel()
	s := outsideSite(t)
	s.load("shop", problem(2))
	limit := func(stream string, bytes int64) {
		config := s.stream(stream).CachedInfo().Config
		config.MaxBytes = bytes
		must(s.js.UpdateStream(s.ctx, config))
	}
	limit(wire.EventStream, 10)
	if _, err := s.SendRaw(s.ctx, "shop", addition("refused")); !strings.Contains(fmt.Sprint(err), "nats stream edit "+wire.EventStream) {
		t.Errorf("a sender got %v", err)
	}
	limit(wire.EventStream, -1)
	limit(wire.JournalStream, int64(s.stream(wire.JournalStream).CachedInfo().State.Bytes)+1)
	must(s.js.Publish(s.ctx, wire.Events+"shop", addition("waiting")))
	eventually(t, "the trouble names the journal", func() bool {
		return strings.Contains(must(s.Status(s.ctx, "shop")).Trouble, "nats stream edit "+wire.JournalStream)
	})
	limit(wire.JournalStream, -1)
	s.add("shop", "p")
	s.auditApplied("shop", "waiting", "p")
}

func TestAPanicCostsOneEvent(t *testing.T) {
	t.Parallel()
	s := outsideSite(t, func(s *site) {
		s.hooks.Applying = func(batch [][]byte) {
			if bytes.Contains(bytes.Join(batch, nil), []byte("poison")) {
				panic("a bug")
			}
		}
	})
	s.load("shop", problem(2))
	s.restart(func() { // so that they come as one burst
		for _, id := range []string{"p", "q", "poison", "r"} {
			must(s.js.Publish(s.ctx, wire.Events+"shop", addition(id)))
		}
	})
	s.add("shop", "s")
	answers := s.audit("shop")
	for _, answer := range answers {
		if rejected := strings.Contains(answer.Error, "internal error"); rejected != (answer.ID == "poison") || len(answers) != 5 {
			t.Fatalf("the answers are %v", answers)
		}
	}
}
