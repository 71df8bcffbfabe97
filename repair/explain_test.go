package repair

import (
	"errors"
	"strings"
	"testing"

	"reslot/schedule"
)

func TestExplainNamesTheObstacleAndItsRemedyWorks(t *testing.T) {
	const problem = `
start: 2027-01-04T00:00:00Z
end: 2027-01-06T00:00:00Z
now: 2027-01-04T01:00:00Z
clock: manual
resources:
  - {id: m}
  - {id: down, outages: [{id: mirror, start: 2027-01-04T00:00:00Z}]}
  - {id: serviced, outages: [{start: 2027-01-05T00:00:00Z}]}
  - {id: shut, windows: []}
  - {id: scope, site: {lat: 52, lon: 0}}
jobs:
  - {id: strong, duration: 1h, priority: 9, needs: [m], windows: &noon [[2027-01-04T12:00:00Z, 2027-01-04T13:00:00Z]]}
  - {id: weak, duration: 1h, needs: [m], windows: *noon}
  - {id: fixed, duration: 1h, needs: [m], pin: {start: 2027-01-04T15:00:00Z}}
  - {id: behind-pin, duration: 1h, priority: 5, needs: [m], windows: [[2027-01-04T15:00:00Z, 2027-01-04T16:00:00Z]]}
  - {id: long, duration: 2h, windows: *noon}
  - {id: missed, duration: 10m, windows: [[2027-01-04T00:00:00Z, 2027-01-04T01:00:00Z]]}
  - {id: pinned-past, duration: 10m, pin: {start: 2027-01-04T00:10:00Z}}
  - {id: dark, duration: 1h, needs: [down]}
  - {id: tomorrow, duration: 1h, needs: [serviced], windows: [[2027-01-05T00:00:00Z, 2027-01-06T00:00:00Z]]}
  - {id: closed, duration: 1h, needs: [shut]}
  - {id: greedy, duration: 1h, needs: [{resource: m, amount: 2}]}
  - {id: southern, duration: 1h, target: {ra: 80, dec: -70}}
  - {id: follower, duration: 1h, after: [closed]}
  - {id: mate, duration: 1h, group: pair}
  - {id: other-mate, duration: 1h, group: pair, needs: [shut]}`
	for _, c := range []struct {
		job      string
		obstacle schedule.Obstacle
		says     string
		events   bool
	}{
		{"weak", schedule.BlockedByJobs, "held by strong (priority 9)", true},
		{"behind-pin", schedule.BlockedByJobs, "held by fixed", true},
		{"long", schedule.WindowTooShort, "it needs 2h, and its longest window in the horizon has 1h", true},
		{"missed", schedule.WindowsPassed, "its windows have passed", false},
		{"pinned-past", schedule.WindowsPassed, "its pinned start", true},
		{"dark", schedule.ResourceOutage, "down is down until it is restored", true},
		{"tomorrow", schedule.ResourceOutage, "serviced is down", true},
		{"closed", schedule.ResourceClosed, "shut is not open", false},
		{"greedy", schedule.ResourceClosed, "it needs 2 of m, which has 1", false},
		{"southern", schedule.NeverVisible, "never within its sky limits", false},
		{"follower", schedule.BlockedByLink, "it follows closed", false},
		{"mate", schedule.BlockedByGroup, "other-mate, in its group", false},
	} {
		t.Run(c.job, func(t *testing.T) {
			s := newScene(t, problem)
			x, err := s.engine.Explain(c.job, schedule.Instant{})
			if err != nil {
				t.Fatal(err)
			}
			if x.Obstacle != c.obstacle || !strings.Contains(x.Summary, c.says) || x.Remedy == nil || (len(x.Remedy.Events) > 0) != c.events {
				t.Fatalf("got %s: %q, with remedy %+v", x.Obstacle, x.Summary, x.Remedy)
			}
			for _, event := range x.Remedy.Events {
				s.send(string(mustJSON(event)))
			}
			if _, placed := s.stored.Placements[c.job]; placed != c.events {
				t.Errorf("after the remedy %q: %s", x.Remedy.Summary, mustJSON(s.last))
			}
		})
	}
}

func TestExplainNamesTheEventThatMovedAJob(t *testing.T) {
	s := newScene(t, `{start: 0, resources: [{id: m}], jobs: [{id: m31, duration: 10, needs: [m], due: 12}]}`)
	s.send(`{"id": "e17", "type": "resource.failed", "resource": "m", "end": 5}`)
	x, err := s.engine.Explain("m31", schedule.Instant{})
	const want = "m31 is planned from 5 to 15 on m; it starts as soon as m is available; it ends 3 after it is due."
	if err != nil || x.Summary != want || x.LastChange != "m failed (e17)" {
		t.Errorf("got %+v, %v", x, err)
	}
	if _, err := s.engine.Explain("m13", schedule.Instant{}); !errors.Is(err, ErrNoJob) || !strings.Contains(err.Error(), `did you mean "m31"`) {
		t.Errorf("for a mistyped id, got %v", err)
	}
}

func TestExplainSaysSoWhenAJobCouldStartEarlier(t *testing.T) {
	s := newScene(t, `{start: 0, resources: [{id: m, windows: [[0, 20], [100, 120]]}], jobs: [{id: a, duration: 10, needs: [m]}],
  placements: {a: {start: 100, end: 110, resources: [m]}}}`)
	x, err := s.engine.Explain("a", schedule.Instant{})
	if err != nil || !strings.Contains(x.Summary, "also room for it at 0") || strings.Contains(x.Summary, "as soon as") {
		t.Errorf("got %+v, %v", x, err)
	}
}
