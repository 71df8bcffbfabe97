package daemon

import (
	"fmt"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"reslot/configs"
	"reslot/daemon/internal/lead"
	"reslot/daemon/internal/ledger"
	"reslot/internal/wire"
	"reslot/schedule"
)

func (s *site) loadMany(count int) (names []string) {
	var loads errgroup.Group
	loads.SetLimit(8)
	for i := range count {
		name := fmt.Sprint("s", i)
		names = append(names, name)
		loads.Go(func() error { _, err := s.Load(s.ctx, name, problem(2)); return err })
	}
	check(s.t, loads.Wait())
	return names
}

// openSchedules counts those that have a loop, by their metrics.
func (s *site) openSchedules() int {
	for _, family := range must(s.daemon.env.Metrics.Gather()) {
		if family.GetName() == "reslot_repair_seconds" {
			return len(family.GetMetric())
		}
	}
	return 0
}

// TestIdleSchedulesCostNothing is the short form of the trial of 10,000 in bench/crash.
func TestIdleSchedulesCostNothing(t *testing.T) {
	t.Parallel()
	s := outsideSite(t, func(s *site) { s.hooks.Resident = 2 })
	names := s.loadMany(12)
	eventually(t, "the idle schedules are closed", func() bool { return s.openSchedules() == 2 })
	if consumers, leases := s.stream(wire.EventStream).CachedInfo().State.Consumers, s.stream(wire.LeaseStream).CachedInfo().State.Msgs; consumers > 2 || leases > 1 {
		t.Errorf("there are %d consumers of events, and %d leases", consumers, leases)
	}
	s.restart(func() { must(s.js.Publish(s.ctx, wire.Events+"s7", addition("waiting"))) })
	eventually(t, "the waiting event is answered", func() bool { return s.count(wire.UpdateStream, wire.Updates+"s7") == 2 })
	statuses := must(s.List(s.ctx))
	for _, status := range statuses {
		if len(statuses) != len(names) || status.Trouble != "" || status.Jobs != int(status.Revision)+1 || status.Clock != schedule.ManualClock {
			t.Fatalf("one of %d statuses is %+v", len(statuses), status)
		}
	}
	if open := s.openSchedules(); open > 3 {
		t.Errorf("%d schedules were opened", open)
	}
	for _, name := range names[:7] {
		s.add(name, "p")
		s.auditApplied(name, "p")
	}
}

func TestSchedulesAreHandedOverTogether(t *testing.T) {
	t.Parallel()
	s := outsideSite(t, func(s *site) { s.config.Name, s.config.Lease = "first", configs.Duration(time.Hour) })
	names := s.loadMany(12)
	s.another("second", t.TempDir())
	eventually(t, "the second daemon leads half", func() bool {
		led := 0
		for _, status := range must(s.List(s.ctx)) {
			if status.Leader == "second" {
				led++
			}
		}
		return led == len(names)/2
	})
	s.daemon.Close()
	for _, name := range names {
		s.add(name, "p")
		s.auditApplied(name, "p")
	}
}

func TestALeaderThatHangsGivesItsScheduleUp(t *testing.T) {
	t.Parallel()
	for _, part := range []string{"disk", "engine"} {
		t.Run(part, func(t *testing.T) {
			t.Parallel()
			var hanging atomic.Bool
			hang := func(here bool) {
				for here && hanging.Load() {
					time.Sleep(10 * time.Millisecond)
				}
			}
			s := outsideSite(t, func(s *site) {
				s.config.Name, s.config.Lease = "first", configs.Duration(500*time.Millisecond)
				s.hooks = lead.Hooks{
					Fault:    func(step ledger.Step) error { hang(part == "disk" && step == ledger.Storing); return nil },
					Applying: func([][]byte) { hang(part == "engine") },
				}
			})
			defer hanging.Store(false)
			s.load("shop", problem(2))
			hanging.Store(true)
			must(s.js.Publish(s.ctx, wire.Events+"shop", addition("p")))
			eventually(t, "the status says so", func() bool { return strings.Contains(must(s.Status(s.ctx, "shop")).Trouble, "progress") })
			s.another("second", t.TempDir())
			s.add("shop", "q")
			hanging.Store(false)
			s.add("shop", "r")
			s.auditApplied("shop", "p", "q", "r")
		})
	}
}
