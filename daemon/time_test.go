package daemon

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"reslot/configs"
	"reslot/events"
	"reslot/internal/wire"
	"reslot/schedule"
)

// improvable has two jobs whose placements are valid, and hours late for no reason.
const improvable = `{"start": %[1]d, "clock": %[2]q, "freeze": 5000, "resources": [{"id": "a"}],
	"jobs": [{"id": "frozen", "duration": 10, "needs": ["a"], "due": %[1]d}, {"id": "late", "duration": 10, "needs": ["a"], "due": %[1]d}],
	"placements": {"frozen": {"start": %[3]d, "end": %[4]d, "resources": ["a"]}, "late": {"start": %[5]d, "end": %[6]d, "resources": ["a"]}}}`

func improvableAt(now int64, clock schedule.Clock) *schedule.Problem {
	return parse(improvable, now, clock, now+4000, now+4010, now+90000, now+90010)
}

func (s *site) awaitGain(name string) {
	s.t.Helper()
	for u, err := range s.Watch(s.ctx, name, 1) {
		if check(s.t, err); u.Cause == schedule.CauseOptimize {
			if len(u.Changes) != 1 || u.Changes[0].Job != "late" || u.Changes[0].To.Start.Unix() >= u.Changes[0].From.Start.Unix() {
				s.t.Errorf("the gain is %+v", u)
			}
			return
		}
	}
}

func TestReoptimisation(t *testing.T) {
	t.Parallel()
	s := embeddedSite(t, func(s *site) {
		s.config.OptimizeCron, s.config.OptimizeBudget = "@every 1s", configs.Duration(40*time.Millisecond)
	})
	s.load("manual", improvableAt(0, schedule.ManualClock))
	s.load("wall", improvableAt(time.Now().Unix(), schedule.WallClock))
	s.awaitGain("wall")
	if status := must(s.Status(s.ctx, "manual")); status.Revision != 1 || status.Optimizing {
		t.Errorf("cron touched a manual clock: %+v", status)
	}

	request := []byte(`{"type":"optimize.requested"}`)
	idle := func() bool { s.snapshot("manual"); return !must(s.Status(s.ctx, "manual")).Optimizing }
	s.send("manual", request, schedule.Applied)
	s.awaitGain("manual")
	eventually(t, "the search ends", idle)
	asked := s.send("manual", request, schedule.Applied).Revision
	eventually(t, "the second search ends", idle)
	if revision := must(s.Status(s.ctx, "manual")).Revision; revision != asked {
		t.Errorf("a search with nothing to gain published revision %d", revision)
	}

	// Neither events nor a stop wait for a long search.
	s.send("manual", []byte(`{"type":"optimize.requested","budget":"1h"}`), schedule.Applied)
	s.send("manual", []byte(`{"type":"job.cancelled","job":"frozen"}`), schedule.Applied)
	s.daemon.Close()
}

func withClock(now *atomic.Int64) func(*site) {
	return func(s *site) { s.hooks.Clock = func() time.Time { return time.Unix(now.Load(), 0) } }
}

func TestClockSteppingBack(t *testing.T) {
	t.Parallel()
	var now atomic.Int64
	now.Store(1000)
	s := embeddedSite(t, withClock(&now))
	p := problem(1)
	p.Clock = schedule.WallClock
	s.load("shop", p)
	now.Store(400)
	s.restart(func() {})
	s.add("shop", "new")
	if got := must(s.Snapshot(s.ctx, "shop")); got.Now.Unix() != 1000 || got.Placements["new"].Start.Unix() < 1000 {
		t.Errorf("now is %v, and the new job is at %v", got.Now, got.Placements["new"])
	}
	if !strings.Contains(s.logs.String(), "wall clock is behind") {
		t.Error("nothing was logged")
	}
}

func TestOldJobsExpire(t *testing.T) {
	t.Parallel()
	var now atomic.Int64
	s := embeddedSite(t, withClock(&now))
	p := problem(4)
	s.load("manual", p)
	p.Clock = schedule.WallClock
	s.load("wall", p)
	const day = 86400
	now.Store(29 * day)
	s.add("wall", "recent")
	now.Store(31 * day)
	eventually(t, "the old jobs are forgotten", func() bool { return must(s.Status(s.ctx, "wall")).Jobs == 1 })
	s.restart(func() {})
	s.auditApplied("wall", "recent")
	if status := must(s.Status(s.ctx, "manual")); status.Jobs != 4 {
		t.Errorf("a manual clock has %+v", status)
	}
}

func TestRetention(t *testing.T) {
	t.Parallel()
	s := outsideSite(t, func(s *site) { s.config.KeepRevisions, s.config.KeepEvents = 5, 5 })
	s.load("quiet", problem(1))
	s.load("shop", problem(1))
	label := func(i int) string { // too irregular to compress, so that the journal grows
		return fmt.Sprint(rand.New(rand.NewPCG(uint64(i), 0)).Perm(10_000))
	}
	for i := range 40 {
		s.send("shop", fmt.Appendf(nil, `{"id":"e%d","type":"job.updated","job":{"id":"j0","duration":10,"labels":{"l":%q}}}`, i, label(i)), schedule.Applied)
	}
	eventually(t, "the streams are trimmed", func() bool {
		return s.count(wire.UpdateStream, wire.Updates+"shop") == 5 && s.count(wire.EventStream, wire.Events+"shop") == 0 &&
			s.count(wire.JournalStream, wire.Journal+"shop") < 25 &&
			len(must(wire.NewBucket(s.js, wire.CheckpointBucket).Names(s.ctx))) == 2
	})
	for _, err := range s.Watch(s.ctx, "shop", 2) {
		if !errors.Is(err, events.ErrRevisionGone) {
			t.Fatalf("a revision past retention got %v", err)
		}
	}
	s.send("shop", addition("e0"), schedule.Applied)
	before := s.snapshot("shop")
	s.restart(func() { s.config.Data, s.config.KeepHistory = t.TempDir(), configs.Duration(time.Millisecond) })
	if after := s.snapshot("shop"); after != before {
		t.Error("the checkpoint and the rest of the journal rebuilt another schedule")
	}
	eventually(t, "only the last update is left", func() bool { return s.count(wire.UpdateStream, wire.Updates+"shop") == 1 })
	s.auditApplied("quiet")
}

func TestTheWallClockTakesEffectUnasked(t *testing.T) {
	t.Parallel()
	var now atomic.Int64
	now.Store(1000)
	s := outsideSite(t, withClock(&now), func(s *site) { s.hooks.Resident = 1 })
	const day = `{"start": 1000, "clock": "wall", "grace": 60, "resources": [{"id": "a"}], "jobs": [{"id": "j", "duration": 600, "needs": ["a"]}]}`
	names := []string{"one", "two"} // one of them is closed
	for _, name := range names {
		s.load(name, parse(day))
	}
	await := func(revision uint64, reason string) {
		t.Helper()
		for _, name := range names {
			for u, err := range s.Watch(s.ctx, name, revision) {
				if check(t, err); len(u.Events) > 0 || len(u.Changes) != 1 || !strings.Contains(u.Changes[0].Reason, reason) {
					t.Errorf("%s published %+v", name, u)
				}
				break
			}
		}
	}
	eventually(t, "one is closed", func() bool { return s.openSchedules() == 1 })
	now.Store(1100)
	await(2, "missed")
	for _, name := range names {
		s.send(name, []byte(`{"type":"job.started","job":"j"}`), schedule.Applied)
	}
	s.restart(func() { now.Store(5000) })
	await(4, "overdue")
}

func TestAnEventCountsFromWhenItWasSent(t *testing.T) {
	t.Parallel()
	s := outsideSite(t)
	s.load("shop", parse(`{"start": %d, "clock": "wall", "resources": [{"id": "a"}], "jobs": []}`, time.Now().Unix()))
	var sent time.Time
	s.restart(func() {
		ack := must(s.js.Publish(s.ctx, wire.Events+"shop", []byte(`{"type":"resource.failed","resource":"a"}`)))
		sent = must(s.stream(ack.Stream).GetMsg(s.ctx, ack.Sequence)).Time
		time.Sleep(time.Until(sent.Truncate(time.Second).Add(time.Second)))
	})
	eventually(t, "it is applied", func() bool { return must(s.Status(s.ctx, "shop")).Revision == 2 })
	if outage := must(s.Resources(s.ctx, "shop"))[0].Outages[0]; outage.Start.Unix() != sent.Unix() {
		t.Errorf("an event of %d made an outage from %d", sent.Unix(), outage.Start.Unix())
	}
}

func TestTheEnginesMemoryOutlastsAFailover(t *testing.T) {
	t.Parallel()
	s := outsideSite(t)
	s.load("shop", problem(6))
	before := must(s.Snapshot(s.ctx, "shop")).Placements
	s.send("shop", []byte(`{"id":"mistake","type":"resource.failed","resource":"a"}`), schedule.Applied)
	backup := must(s.Backup(s.ctx, "shop"))
	s.restart(func() { s.config.Data = t.TempDir() })
	must(s.Restore(s.ctx, "copy", backup))
	for _, name := range []string{"shop", "copy"} {
		s.send(name, []byte(`{"type":"event.withdrawn","event":"mistake"}`), schedule.Applied)
		if after := must(s.Snapshot(s.ctx, name)).Placements; !reflect.DeepEqual(after, before) {
			t.Errorf("%s has %v, not %v", name, after, before)
		}
	}
}
