package repair

import (
	"fmt"
	"strings"
	"testing"

	"reslot/schedule"
)

func TestHoursHaveNoEndAndFollowSummerTime(t *testing.T) {
	s := newScene(t, `
start: 2027-03-27T00:00:00Z
clock: manual
timezone: Europe/Berlin
resources:
  - {id: night, hours: "22:00-06:00"}
  - {id: day, hours: "Mon-Fri 08:00-17:00", closed: [2091-01-01]}
jobs:
  - {id: spring, duration: 8h, needs: [night], pause: true, windows: [{start: 2027-03-27T21:00:00Z}]}
  - {id: autumn, duration: 9h, needs: [night]}
  - {id: never, duration: 1h, needs: [night, day]}
  - {id: far, duration: 1h, needs: [day], windows: [{start: 2091-01-01T00:00:00Z}]}`)
	s.wantAt(
		"spring", "2027-03-27T21:00:00Z-2027-03-28T04:00:00Z night, 2027-03-28T20:00:00Z-2027-03-28T21:00:00Z night",
		"autumn", "2027-10-30T20:00:00Z-2027-10-31T05:00:00Z night",
		"never", "out",
		"far", "2091-01-02T07:00:00Z-2091-01-02T08:00:00Z day")
	s.send(`{"type": "resource.updated", "at": "2060-07-03T00:00:00Z", "resource": {"id": "day", "hours": "Tue 05:00-09:00"}}`)
	s.wantAt("never", "2060-07-06T03:00:00Z-2060-07-06T04:00:00Z night+day")
}

func TestExplainsPiecesStockAndQuotas(t *testing.T) {
	s := newScene(t, `
start: 0
end: 100
owners: [{id: lab, quota: 15}]
resources:
  - {id: mill, windows: [[0, 10], [20, 30], [40, 50], [60, 70]]}
  - {id: sheet, stock: {level: 1, deliveries: [{at: 30, amount: 2}]}}
  - {id: disk, stock: {level: 8, max: 10}}
jobs:
  - {id: paused, duration: 15, needs: [mill], pause: true, pin: {start: 0}}
  - {id: long, duration: 15, needs: [mill]}
  - {id: cut, duration: 10, takes: {sheet: 3}, owner: lab, priority: 9}
  - {id: bend, duration: 5, takes: {sheet: 2}}
  - {id: image, duration: 5, gives: {disk: 5}}
  - {id: extra, duration: 10, owner: lab}`)
	for job, want := range map[string]string{
		"paused": "it pauses from 10 to 20",
		"cut":    "it starts as soon as there is enough of sheet",
		"long":   "resource_closed, 1 events: Let it pause",
		"bend":   "stock, 1 events: Deliver 2 of sheet by 0.",
		"image":  "stock, 0 events: Raise the max of disk by 3",
		"extra":  "quota, 0 events: Raise the quota of lab by 5",
	} {
		x, err := s.engine.Explain(job, schedule.Instant{})
		if err != nil {
			t.Fatal(err)
		}
		got := x.Summary
		if x.Remedy != nil {
			got = fmt.Sprintf("%s, %d events: %s", x.Obstacle, len(x.Remedy.Events), x.Remedy.Summary)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: %q does not say %q", job, got, want)
		}
	}
}

func TestExpiryKeepsStockAndQuotaSpent(t *testing.T) {
	s := newScene(t, `
start: 0
owners: [{id: lab, quota: 10}]
resources: [{id: sheet, stock: {level: 2, deliveries: [{at: 5, amount: 1}]}}]
jobs:
  - {id: cut, duration: 10, takes: {sheet: 2}}
  - {id: owned, duration: 10, owner: lab}`)
	s.send(`{"type": "clock.advanced", "at": 100}`)
	s.see(s.engine, s.engine.Expire(schedule.Tick(50), schedule.Instant{}))
	s.restart()
	s.send(`{"type": "job.added", "jobs": [{"id": "one", "duration": 1, "takes": {"sheet": 1}, "priority": 2},
		{"id": "two", "duration": 1, "takes": {"sheet": 1}}, {"id": "more", "duration": 1, "owner": "lab"}]}`)
	s.wantAt("cut", "out", "one", "100-101", "two", "out", "more", "out")
}

func TestASuspendedJobResumesAfterARestart(t *testing.T) {
	s := newScene(t, `
start: 0
resources: [{id: mill}]
jobs:
  - {id: long, duration: 60, needs: [mill], pause: true}
  - {id: next, duration: 10, after: [long]}`)
	s.send(`{"type": "job.started", "job": "long"}`)
	s.send(`{"type": "resource.failed", "resource": "mill", "at": 50}`)
	s.restart()
	s.send(`{"type": "job.amended", "job": {"id": "next", "priority": 2}, "at": 70}`)
	s.wantAt("long", "0-50 mill started", "next", "out")
	s.send(`{"type": "resource.restored", "resource": "mill", "at": 80}`)
	s.wantAt("long", "0-50 mill, 80-90 mill started", "next", "90-100")
}

func TestAnUpdateMayTakeAwayTheModeOfALaterPiece(t *testing.T) {
	const problem = `
start: 0
resources: [{id: a, windows: [[10, 20]]}, {id: b, windows: [[30, 40]]}]
jobs: [{id: job, duration: 20, split: {min: 5}, modes: [{needs: [a]}, {needs: [b]}]}]`
	const update = `{"type": "job.updated", "at": %d, "job": {"id": "job", "duration": 20, "split": {"min": 5}, "needs": ["a"]}}`
	planned, started := newScene(t, problem), newScene(t, problem)
	planned.send(fmt.Sprintf(update, 0))
	planned.wantAt("job", "out")
	started.send(fmt.Sprintf(update, 15))
	started.wantAt("job", "10-20 a, 30-40 b")
	if answer := started.last.Events[0]; !strings.Contains(answer.Error, "mode 1") {
		t.Errorf("the answer is %+v", answer)
	}
}
