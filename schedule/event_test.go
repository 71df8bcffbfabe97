package schedule

import (
	"encoding/base64"
	"encoding/json"
	"reflect"
	"strings"
	"testing"
	"time"
)

func TestEventsSurviveRoundTrips(t *testing.T) {
	seen := map[EventType]bool{}
	for _, line := range sampleEvents(t) {
		e, err := ParseEvent([]byte(line))
		if got := encode(t, e); err != nil || got != line {
			t.Errorf("got  %s, %v\nwant %s", got, err, line)
		}
		var decoded Event
		if err := json.Unmarshal([]byte(line), &decoded); err != nil || !reflect.DeepEqual(decoded, e) || decoded.Validate() != nil {
			t.Errorf("encoding/json reads %s as %+v, %v", line, decoded, err)
		}
		seen[e.Type] = true
	}
	if len(seen) != len(eventShapes) {
		t.Errorf("the samples cover %d types of %d", len(seen), len(eventShapes))
	}
}

func TestParseEventRefusesAndKeepsTheID(t *testing.T) {
	const a = `{"id":"a","duration":1}`
	for members, want := range map[string]string{
		`"job":"a"`:                                                                 `"type" is missing`,
		`"type":"job.canceled","job":"a"`:                                           `unknown event type "job.canceled"; did you mean "job.cancelled"?`,
		`"type":"job.failed"`:                                                       `"job" is missing`,
		`"type":"job.cancelled","jbo":"a"`:                                          `unknown field "jbo"; did you mean "job"?`,
		`"type":"job.cancelled","job":"a","end":0`:                                  `end: job.cancelled does not take this field; it takes id, at, note, job, jobs`,
		`"type":"job.cancelled","job":` + a:                                         `job: job.cancelled takes the job's id, not an object`,
		`"type":"job.delayed","job":"a"`:                                            `"end" is missing`,
		`"type":"job.pinned","job":"a","resources":[]`:                              `give "start", "resources" or both`,
		`"type":"job.added","job":"a"`:                                              `job: job.added takes the whole job as an object, not an id`,
		`"type":"job.added","jobs":[]`:                                              `give a "job", or at least one in "jobs"`,
		`"type":"job.added","job":` + a + `,"jobs":[]`:                              `give "job" or "jobs", not both`,
		`"type":"job.added","jobs":[` + a + `,` + a + `]`:                           `jobs[1].id (job "a"): duplicate id "a"`,
		`"type":"job.added","job":{"id":"a","priority":0}`:                          `job.priority (job "a"): must be from 1 to 1000000, not 0; job (job "a"): "duration" is missing`,
		`"type":"job.updated","jobs":[` + a + `,` + a + `]`:                         `jobs: job.updated does not take this field`,
		`"type":"resource.added","resource":{"id":"r","capacity":0}`:                `resource.capacity (resource "r"): must be from 1`,
		`"type":"resource.failed","resource":"r","start":9,"end":3`:                 `it ends at 3, before it starts at 9`,
		`"type":"resource.failed","resource":"r","amount":0`:                        `amount: must be from 1`,
		`"type":"resource.restored","resource":"r","outage":""`:                     `outage: an id must not be empty`,
		`"type":"clock.advanced"`:                                                   `"at" is missing`,
		`"type":"optimize.requested","budget":"2h"`:                                 `budget: must be from 0 to 1h0m0s`,
		`"type":"clock.advanced","at":`:                                             `invalid JSON`,
		`"type":"clock.advanced","at":1}{`:                                          `more follows`,
		`"specversion":"0.3","type":"job.failed"`:                                   `specversion: want "1.0"`,
		`"specversion":"1.0","type":"job.failed","job":"a"`:                         `job: in a CloudEvent this belongs inside "data"`,
		`"specversion":"1.0","type":"job.failed","data":{"jbo":"a"}`:                `data: unknown field "jbo"`,
		`"specversion":"1.0","type":"job.failed","data":{"type":"x"}`:               `the type is "job.failed", but its data says "x"`,
		`"specversion":"1.0","type":"x","datacontenttype":"text/xml"`:               `datacontenttype: want JSON`,
		`"type":"job.updated","job":{"id":"a","duration":1,"cadence":{"visits":2}}`: `update each visit by its own id, such as "a#1"`,
	} {
		e, err := ParseEvent([]byte(`{"id":"e1",` + members + `}`))
		if wantError(t, err, want); e.ID != "e1" {
			t.Errorf("%s: the id is %q", members, e.ID)
		}
	}
	for text, want := range map[string]string{`{"oops":[1],"id":"last"}`: "last", `{"id":17}`: "17", `null`: "", ``: ""} {
		if e, err := ParseEvent([]byte(text)); err == nil || e.ID != want {
			t.Errorf("%s: got the id %q and the error %v; want %q and an error", text, e.ID, err, want)
		}
	}
}

func TestCloudEvents(t *testing.T) {
	const head = `{"specversion":"1.0","id":"c1","source":"/dome","time":"2027-01-04T20:00:00Z","traceparent":"00-1",`
	want := Event{ID: "c1", Type: ResourceFailed, Resource: "north"}
	for _, rest := range []string{
		`"type":"resource.failed","datacontenttype":"application/json","data":{"resource":"north"}}`,
		`"type":"org.example.reslot.resource.failed","data":{"resource":"north"}}`,
		`"type":"org.example.alarm","data":{"id":"inner","type":"resource.failed","resource":"north"}}`,
		`"type":"resource.failed","data_base64":"` + base64.StdEncoding.EncodeToString([]byte(`{"resource":"north"}`)) + `"}`,
	} {
		if got, err := ParseEvent([]byte(head + rest)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v", rest, got, err)
		}
	}
	if _, err := ParseEvent([]byte(`{"type":"job.failed","job":"specversion"}`)); err != nil {
		t.Errorf("a plain event was taken for a CloudEvent: %v", err)
	}
}

func TestParseEventExpandsCadences(t *testing.T) {
	e, err := ParseEvent([]byte(`{"type":"job.added","job":{"id":"a","duration":1,"after":["old"],"cadence":{"visits":2,"min_gap":"1m"}}}`))
	want := `[{"id":"a#1","duration":1,"after":["old"]},{"id":"a#2","duration":1,"after":[{"job":"a#1","min_gap":60}]}]`
	if got := encode(t, e.NewJobs); err != nil || got != want {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestEventConforms(t *testing.T) {
	e, err := ParseEvent([]byte(`{"type":"job.added","at":60,"job":{"id":"a","duration":1,"due":60,"pin":{"start":60},"modes":[{"windows":[{"end":60}]}]}}`))
	e.Conform(Date(time.Unix(0, 0)))
	if got := encode(t, e); err != nil || strings.Count(got, `"1970-01-01T00:01:00Z"`) != 4 || strings.Contains(got, "00:00:00Z") {
		t.Errorf("got %s, %v", got, err)
	}
}

func FuzzParseEvent(f *testing.F) {
	for _, line := range sampleEvents(f) {
		f.Add(line)
	}
	f.Add(`{"specversion":"1.0","id":"c","type":"x.job.added","data":{"job":{"id":"a","duration":"1h","cadence":{"visits":2}}}}`)
	f.Add(`{"type":"job.added","job":{"id":"a","duration":"PT1M","target":{"ra":"1h2m3s","dec":"-0:30"},"sky":{}}}`)
	f.Fuzz(func(t *testing.T, text string) {
		e, err := ParseEvent([]byte(text))
		if err != nil {
			encode(t, Answer{ID: e.ID, Status: Rejected, Error: err.Error()}) // it must be fit to publish
			return
		}
		written := encode(t, e)
		var again Event
		if err := again.UnmarshalJSON([]byte(written)); err != nil || again.Validate() != nil || encode(t, again) != written {
			t.Errorf("wrote %s\nread  %+v, %v", written, again, err)
		}
		resolved, _, err := e.Resolve(&Problem{Start: Date(time.Unix(1.8e9, 0)), Timezone: "America/Havana"}, 1.8e9)
		if err != nil {
			return
		}
		resolved.eachInstant(func(at *Instant) {
			if !at.IsZero() && !at.IsDate() {
				t.Errorf("%s leaves %v unresolved", written, at)
			}
		})
		if job, err := resolved.Amend(Job{ID: "a", Mode: Mode{Duration: new(Duration(5))}}); err == nil && job.Validate() != nil {
			t.Errorf("%s amends a job to %s", written, encode(t, job))
		}
	})
}
