package repair

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"reslot/schedule"
)

const shift = `{start: 0, clock: wall, grace: 5, resources: [{id: m}], jobs: [{id: a, duration: 100, needs: [m]}, {id: b, duration: 100, needs: [m]}],
  placements: {a: {start: 10, end: 110, resources: [m]}, b: {start: 110, end: 210, resources: [m]}}}`

// deliver applies an event that the stream took at one time and that is read at another.
func (s *scene) deliver(sent, now int64, backlog bool, event string) {
	s.Helper()
	plan := s.engine.Apply(Batch{Events: [][]byte{[]byte(event)}, Sent: []time.Time{time.Unix(sent, 0)}, Now: schedule.Tick(now), Backlog: backlog})
	s.last, s.backlog = plan.Update, backlog
	s.see(s.engine, plan)
}

// tick restarts the engine, and checks that it does nothing until it next asks for the clock, at the given time.
func (s *scene) tick(at int64) {
	s.Helper()
	s.restart()
	if next := s.engine.NextTick(); next.Or(-1) != at || s.engine.Tick(schedule.Tick(at-1)) != nil {
		s.Fatalf("the next tick is at %v, or something happens before; want %d", next, at)
	}
	plan := s.engine.Tick(schedule.Tick(at))
	s.last = plan.Update
	s.see(s.engine, plan)
}

func TestTheClockFindsMissedAndOverdueJobs(t *testing.T) {
	s := newScene(t, shift)
	s.tick(16)
	s.wantReason("a", "a was missed")
	s.deliver(17, 17, false, `{"type": "job.started", "job": "a", "start": 10}`)
	s.wantAt("a", "10-110 m started")
	s.deliver(18, 18, false, `{"type": "job.cancelled", "job": "b"}`)
	s.tick(116)
	s.wantAt("a", "10-121 m started")
	s.wantReason("a", "a was overdue")
	s.deliver(118, 118, false, `{"type": "job.finished", "job": "a"}`)
	if next := s.engine.NextTick(); !next.IsZero() {
		t.Errorf("with all finished, the next tick is at %v", next)
	}
}

func TestEventsThatWaitedCountFromWhenTheyWereSent(t *testing.T) {
	s := newScene(t, shift)
	s.deliver(10, 150, true, `{"type": "job.started", "job": "a"}`)
	s.deliver(109, 150, true, `{"type": "job.finished", "job": "a"}`)
	s.deliver(111, 150, false, `{"type": "job.started", "job": "b"}`)
	s.wantAt("a", "10-109 m finished", "b", "111-211 m started")
}

func TestAnExpectedOutageGrowsUntilItIsRestored(t *testing.T) {
	s := newScene(t, `{start: 0, clock: wall, resources: [{id: m}], jobs: [{id: a, duration: 100, needs: [m]}], placements: {a: {start: 50, end: 150, resources: [m]}}}`)
	s.deliver(0, 0, false, `{"type": "resource.failed", "resource": "m", "expected": 30}`)
	s.wantChanged()
	s.tick(30)
	s.wantAt("a", "60-160 m")
	s.wantReason("a", "m was down for longer than expected")
	s.restart()
	s.deliver(40, 40, false, `{"type": "resource.restored", "resource": "m"}`)
	s.wantAt("a", "50-150 m")
	if next := s.engine.NextTick(); !next.IsZero() {
		t.Errorf("with nothing expected, the next tick is at %v", next)
	}
}

func TestMemoryIsBoundedAndKeepsAnOutageThatLasts(t *testing.T) {
	e, _, err := Load(t.Context(), mustParse(t, `{start: 0, resources: [{id: m}, {id: n}], jobs: [{id: a, duration: 5, needs: [{any: [m, n]}]}, {id: b, duration: 5}]}`), nil, schedule.Instant{}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	send := func(format string, args ...any) schedule.Update {
		return e.Apply(Batch{Events: [][]byte{fmt.Appendf(nil, format, args...)}}).Update
	}
	send(`{"id": "down", "type": "resource.failed", "resource": "m"}`)
	for i := range 1100 {
		send(`{"id": "e%d", "type": "job.unpinned", "job": "b"}`, i)
	}
	stored := e.problem(everyReason)
	if e, err = Restore(stored, Options{}); err != nil || len(stored.Memory) != 1001 {
		t.Fatalf("%d rows are kept; %v", len(stored.Memory), err)
	}
	if answer := send(`{"type": "event.withdrawn", "event": "e50"}`).Events[0]; answer.Status != schedule.Rejected {
		t.Errorf("withdrawing a forgotten event gives %+v", answer)
	}
	if changes := send(`{"type": "resource.restored", "resource": "m"}`).Changes; len(changes) != 1 || !slices.Equal(changes[0].To.Resources, []string{"m"}) {
		t.Errorf("the restore changes %s", mustJSON(changes))
	}
}

func TestAMergeKeepsWhatTheFileLacks(t *testing.T) {
	s := newScene(t, `{start: 0, resources: [{id: m}], jobs: [{id: a, duration: 5, needs: [m]}, {id: b, duration: 5, needs: [m], after: [a]}]}`)
	s.send(`{"type": "resource.failed", "resource": "m", "start": 10, "end": 20}`)
	merged := s.engine.Merged(mustParse(t, `{start: 0, resources: [{id: m}], jobs: [{id: c, duration: 5, needs: [m], asap: true}]}`))
	s.load(string(mustJSON(merged)))
	s.wantAt("a", "0-5 m", "b", "5-10 m", "c", "20-25 m")
}

func TestAYearGoesBackAfterAFalseAlarm(t *testing.T) {
	e := restored(t, firstPlan(t, network(1500)))
	before := e.Snapshot().Placements
	down := e.Apply(Batch{Events: [][]byte{fmt.Appendf(nil, `{"type": "resource.failed", "resource": %q, "at": 3600}`, e.Resources()[0].ID)}})
	e, err := Restore(e.problem(everyReason), Options{})
	if err != nil {
		t.Fatal(err)
	}
	e.Apply(Batch{Events: [][]byte{fmt.Appendf(nil, `{"type": "resource.restored", "resource": %q, "at": 4000}`, e.Resources()[0].ID)}})
	after, away := e.Snapshot().Placements, 0
	for id, was := range before {
		if is := after[id]; !samePlacement(&was, &is) {
			away++
		}
	}
	if moved := len(down.Update.Changes); moved < len(before)/10 || away > len(before)/100 {
		t.Errorf("of %d jobs the outage moved %d, and %d stay away", len(before), moved, away)
	}
}
