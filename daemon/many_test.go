package daemon

import (
	"fmt"
	"strings"
	"sync"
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

func TestSchedulesAreVerifiedAFewAtATimeAfterALapse(t *testing.T) {
	t.Parallel()
	var verifying atomic.Int64
	var held sync.RWMutex
	s := outsideSite(t, func(s *site) {
		s.config.Lease = configs.Duration(500 * time.Millisecond)
		s.hooks.Fault = func(step ledger.Step) error {
			if step == ledger.Verifying {
				verifying.Add(1)
				defer verifying.Add(-1)
				held.RLock()
				defer held.RUnlock()
			}
			return nil
		}
	})
	names := s.loadMany(2 * lead.MostVerifying)
	held.Lock()
	release := sync.OnceFunc(held.Unlock)
	defer release()
	s.broker.stop()
	time.Sleep(time.Duration(s.config.Lease))
	s.broker.start()
	eventually(t, "the first are verified", func() bool { return verifying.Load() >= lead.MostVerifying })
	time.Sleep(200 * time.Millisecond)
	if n := verifying.Load(); n > lead.MostVerifying {
		t.Errorf("%d schedules are verified at once", n)
	}
	release()
	for _, name := range names {
		s.auditApplied(name)
	}
}

// A lease can name only a few schedules that its daemon gives up.
func TestADiskThatHangsUnderManySchedulesLosesThemAll(t *testing.T) {
	t.Parallel()
	var hanging sync.RWMutex
	s := outsideSite(t, func(s *site) {
		s.config.Lease = configs.Duration(500 * time.Millisecond)
		s.hooks.Fault = func(step ledger.Step) error {
			if step == ledger.Storing {
				hanging.RLock()
				defer hanging.RUnlock()
			}
			return nil
		}
	})
	names := s.loadMany(20)
	hanging.Lock()
	defer hanging.Unlock()
	for _, name := range names {
		must(s.js.Publish(s.ctx, wire.Events+name, addition("p")))
	}
	s.another("second", t.TempDir())
	for _, name := range names {
		s.add(name, "q")
		s.auditApplied(name, "p", "q")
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
