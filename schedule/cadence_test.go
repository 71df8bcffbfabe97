package schedule

import "testing"

func TestCadenceBecomesLinkedVisits(t *testing.T) {
	p := mustParse(t, `
start: 0
resources: [{id: r}]
jobs:
  - {id: report, duration: 1, after: [star, "star#1"]}
  - {id: focus, duration: 1, cadence: {visits: 1}}
  - id: star
    duration: 5
    after: [focus]
    pin: {start: 7, resources: [r]}
    cadence: {visits: 3, min_gap: 10, max_gap: 20}
placements: {"star#2": {start: 0, end: 5}}
`)
	want := []string{
		`{"id":"report","duration":1,"after":["star#3","star#1"]}`,
		`{"id":"focus","duration":1}`,
		`{"id":"star#1","duration":5,"after":["focus"],"pin":{"start":7,"resources":["r"]}}`,
		`{"id":"star#2","duration":5,"after":[{"job":"star#1","min_gap":10,"max_gap":20,"lapse":true}],"pin":{"resources":["r"]}}`,
		`{"id":"star#3","duration":5,"after":[{"job":"star#2","min_gap":10,"max_gap":20,"lapse":true}],"pin":{"resources":["r"]}}`,
	}
	if len(p.Jobs) != len(want) {
		t.Fatalf("got %s", encode(t, p.Jobs))
	}
	for i, job := range p.Jobs {
		if got := encode(t, job); got != want[i] {
			t.Errorf("got  %s\nwant %s", got, want[i])
		}
	}
}

func TestCadenceErrorsPointAtTheJobAsWritten(t *testing.T) {
	const head = "start: 0\njobs:\n  - {id: a, duration: 1, cadence: {visits: 50}}\n"
	for job, want := range map[string]string{
		`{id: "a#7", duration: 1}`:                                   `p:4: jobs[1].id (job "a#7"): duplicate id "a#7": jobs[0] has it too`,
		`{id: a, duration: 1}`:                                       `p:4: jobs[1].id (job "a"): duplicate id "a": jobs[0] has it too`,
		`{id: b, duration: 1, needs: [x], cadence: {visits: 50}}`:    `p:4: jobs[1].needs[0] (job "b#1"): no resource "x"`,
		`{id: b, duration: 1, after: ["b#2"], cadence: {visits: 2}}`: `p:4: jobs[1].after (job "b#1"): the links form a cycle: "b#1" after "b#2" after "b#1"`,
		`{id: b, duration: 1, cadence: {visits: 0}}`:                 `p:4: jobs[1].cadence.visits (job "b"): must be from 1 to 10000, not 0`,
	} {
		if _, err := Parse([]byte(head+"  - "+job), "p"); err == nil || err.Error() != want {
			t.Errorf("got  %v\nwant %s", err, want)
		}
	}
}

func TestProblemBuiltInGoNeedsNormalize(t *testing.T) {
	p := &Problem{Start: Tick(0), Jobs: []Job{{ID: "a", Mode: Mode{Duration: new(Duration(1))}, Cadence: &Cadence{Visits: 2}}}}
	wantError(t, p.Validate(), "call Normalize")
	if err := p.Normalize(); err != nil || len(p.Jobs) != 2 || p.Validate() != nil {
		t.Errorf("got %s, %v", encode(t, p), err)
	}
}
