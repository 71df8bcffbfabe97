package schedule

import (
	"strings"
	"testing"
	"time"
)

func mustParseEvent(t *testing.T, text string) Event {
	t.Helper()
	e, err := ParseEvent([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestResolve(t *testing.T) {
	p := mustParse(t, `{start: "2027-01-04T00:00:00Z", clock: manual, timezone: Europe/Berlin, owners: [{id: é}]}`)
	for in, want := range map[string]string{
		`"type":"resource.failed","resource":"r","end":"+2h"`:                                     `"end":"2027-01-04T02:00:00Z"}`,
		`"type":"resource.failed","at":"+1h","resource":"r","start":"+0s","duration":"5m"`:        `"start":"2027-01-04T01:00:00Z","end":"2027-01-04T01:05:00Z"}`,
		`"type":"resource.failed","at":"2027-01-04 09:00","resource":"r","expected":"1h"`:         `"end":"2027-01-04T09:00:00Z","expected":3600}`,
		`"type":"job.added","at":"+1m","job":{"id":"a","duration":1,"asap":true}`:                 `"duration":1,"due":"2027-01-04T00:01:00Z"}`,
		`"type":"job.added","job":{"id":"a","duration":1,"windows":[[0,"+1d"]]}`:                  `[["1970-01-01T00:00:00Z","2027-01-05T00:00:00Z"]]`,
		`"type":"job.added","job":{"id":"a","duration":1,"owner":"e\u0301"}`:                      `"owner":"é"`,
		`"type":"resource.added","resource":{"id":"r","outages":[{"start":"+1h","expected":60}]}`: `"end":"2027-01-04T01:01:00Z"`,

		`"type":"resource.failed","resource":"r","start":"+2h","end":"2027-01-04T01:00:00Z"`: "before it starts",
		`"type":"job.delayed","job":"a","end":"2027-03-28 02:30"`:                            "does not exist in Europe/Berlin",
		`"type":"job.delayed","job":"a","end":7200`:                                          "the number 7200 counts seconds from 1970",
		`"type":"job.added","job":{"id":"a","duration":1,"owner":"x"}`:                       `no owner "x"`,
	} {
		e := mustParseEvent(t, "{"+in+"}")
		before := encode(t, e)
		resolved, _, err := e.Resolve(p, p.Start.Unix())
		if err != nil {
			wantError(t, err, want)
		} else if got := encode(t, resolved); !strings.Contains(got, want) {
			t.Errorf("%s\n got %s\nwant %s", in, got, want)
		}
		if strings.Contains(in, `"+`) && encode(t, e) != before {
			t.Errorf("%s: the sender's event became %s", in, encode(t, e))
		}
	}
}

func TestEventCountsFromWhenTheStreamTookIt(t *testing.T) {
	e := mustParseEvent(t, `{"type":"resource.failed","resource":"r","end":"+10s"}`)
	e.Received = time.Unix(100, 0)
	for clock, want := range map[Clock]int64{WallClock: 100, ManualClock: 500} {
		resolved, at, err := e.Resolve(&Problem{Start: Tick(0), Clock: clock}, 500)
		if err != nil || at != want || resolved.End != Tick(want+10) {
			t.Errorf("on a %s clock: got %d, %v, %v", clock, at, resolved.End, err)
		}
	}
}

func TestEventsThatNeedATimezone(t *testing.T) {
	for text, want := range map[string]string{
		`{"type":"clock.advanced","at":"2027-01-04T09:00"}`:              `has no time zone`,
		`{"type":"resource.added","resource":{"id":"r","hours":"8-17"}}`: `need the problem to have a "timezone"`,
	} {
		_, _, err := mustParseEvent(t, text).Resolve(&Problem{Start: Tick(0)}, 0)
		wantError(t, err, want)
	}
}

func TestAmend(t *testing.T) {
	job := mustParse(t, `{start: 0, jobs: [{id: a, duration: 9, min_duration: 5, due: 7, preempts: true, labels: {x: y}}]}`).Jobs[0]
	for fields, want := range map[string]string{
		`"priority":2`:                          `{"id":"a","priority":2,"duration":9,"min_duration":5,"due":7,"preempts":true,"labels":{"x":"y"}}`,
		`"due":null,"preempts":false,"setup":0`: `{"id":"a","duration":9,"min_duration":5,"setup":0,"labels":{"x":"y"}}`,
		`"asap":true,"labels":{"z":"1"}`:        `{"id":"a","duration":9,"min_duration":5,"due":3,"preempts":true,"labels":{"z":"1"}}`,
		`"duration":4`:                          `job.min_duration (job "a"): 5 seconds is longer than the duration, 4`,
		`"duration":null`:                       `"duration" is missing`,
	} {
		data := `{"job":{"id":"a",` + fields + `}}`
		plain := mustParseEvent(t, `{"type":"job.amended",`+data[1:])
		wrapped := mustParseEvent(t, `{"specversion":"1.0","id":"c","type":"job.amended","data":`+data+`}`)
		listed := mustParseEvent(t, `{"type":"job.amended","jobs":[{"id":"a",`+fields+`}]}`)
		for _, e := range []Event{plain, wrapped, listed, mustParseEvent(t, encode(t, plain))} {
			resolved, _, _ := e.Resolve(&Problem{Start: Tick(0)}, 3)
			if amended, err := resolved.Amend(job); err != nil {
				wantError(t, err, want)
			} else if got := encode(t, amended); got != want {
				t.Errorf("%s\n got %s\nwant %s", fields, got, want)
			}
		}
	}
}

func TestReferencesFindIDsHoweverAccentsAreComposed(t *testing.T) {
	const text = `{start: 0, owners: [{id: o1}], resources: [{id: r1, stock: {level: 1}, changeover: {matrix: {f2: {f2: 1}}}}], placements: {b2: {start: 0, end: 1, resources: [r2]}}, jobs: [
  {id: a1, duration: 1, cadence: {visits: 2}, family: f1, group: g1},
  {id: b1, duration: 1, needs: [r2], modes: [{needs: [r2]}], after: [a2, "a2#1"], pin: {resources: [r2]}, takes: {r2: 1}, owner: o2, group: g2}]}`
	spelt := func(id, reference string) string {
		var pairs []string
		for name := range strings.FieldsSeq("a b r o f g") {
			pairs = append(pairs, name+"1", name+id, name+"2", name+reference)
		}
		return encode(t, mustParse(t, strings.NewReplacer(pairs...).Replace(text)))
	}
	for id, reference := range map[string]string{"é": "e\u0301", "e\u0301": "é", "ée\u0301": "e\u0301é"} {
		if got, want := spelt(id, reference), spelt(id, id); got != want {
			t.Errorf("got  %+q\nwant %+q", got, want)
		}
	}
	twins := mustParse(t, "{start: 0, resources: [{id: é}, {id: e\u0301}], jobs: [{id: a, duration: 1, needs: [e\u0301, é]}]}")
	if needs := twins.Jobs[0].Needs; needs[0].Any[0] != "e\u0301" || needs[1].Any[0] != "é" {
		t.Errorf("two ids that differ only so were confused: %+q", needs[0].Any)
	}
	exists := func(id string) bool { return id == "é" }
	for _, text := range []string{
		`{"type":"job.started","job":"é","resources":["é"]}`, `{"type":"job.cancelled","jobs":["é"]}`, `{"type":"resource.failed","resource":"é"}`,
		`{"type":"resource.updated","resource":{"id":"é"}}`, `{"type":"job.amended","job":{"id":"é","needs":["é"],"gives":{"é":1}}}`,
	} {
		e := mustParseEvent(t, strings.ReplaceAll(text, "é", "e\u0301"))
		if e.Respell(exists, exists); encode(t, e) != text {
			t.Errorf("got %+q, want %+q", encode(t, e), text)
		}
	}
}
