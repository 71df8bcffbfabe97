package schedule

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"reslot/internal/limits"
)

func TestProblemSurvivesRoundTrips(t *testing.T) {
	want := mustParse(t, testdata(t, "everything.yaml"))
	if got := mustParse(t, encode(t, want)); !reflect.DeepEqual(got, want) {
		t.Errorf("through Parse:\n got %s\nwant %s", encode(t, got), encode(t, want))
	}
	data, err := json.Marshal(want)
	if err != nil {
		t.Fatal(err)
	}
	got := new(Problem)
	if err := json.Unmarshal(data, got); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("through encoding/json: %v\n got %s\nwant %s", err, encode(t, got), data)
	}
	if violations, score := Check(want), Evaluate(want, nil); len(violations) > 0 || score != *want.Score {
		t.Errorf("the sample has the violations %v and the score %+v", violations, score)
	}
}

func TestJobsAreWrittenInTheirShortestForm(t *testing.T) {
	for in, want := range map[string]string{
		`needs: [{any: [r]}, {resource: r, amount: 1}]`:              `"needs":["r","r"]`,
		`needs: [{any: [r], amount: 2}, {any: [r, r]}]`:              `"needs":[{"resource":"r","amount":2},{"any":["r","r"]}]`,
		`needs: [], windows: []`:                                     `"needs":[],"windows":[]`,
		`windows: [{start: 0, end: 5}, [null, 5], {penalty: 2}]`:     `"windows":[[0,5],{"end":5},{"penalty":2}]`,
		`after: [{job: b, min_gap: 0, from: end}]`:                   `"after":["b"]`,
		`after: [{job: b, max_gap: 0, from: start}]`:                 `"after":[{"job":"b","max_gap":0,"from":"start"}]`,
		`setup: 1.1h, teardown: P1DT1S`:                              `"setup":3960,"teardown":86401`,
		`due: 1970-01-01T02:00:00.9+01:00`:                           `"due":3600`,
		`target: {ra: 01:30:00, dec: -00:30:00}, needs: ~`:           `"target":{"ra":22.5,"dec":-0.5}`,
		`group: no, family: 1e3, labels: {010: 1.50, true: 0x1F}`:    `"group":"no","family":"1e3","labels":{"010":"1.50","true":"0x1F"}`,
		`penalty: 010, preempts: Yes, labels: {day: 2027-01-04}`:     `"penalty":10,"preempts":true,"labels":{"day":"2027-01-04"}`,
		`penalty: 1_000, labels: {"a \"b\"": "null"}, preempts: off`: `"penalty":1000,"labels":{"a \"b\"":"null"}`,
	} {
		p := mustParse(t, `{start: 0, resources: [{id: r}], jobs: [{id: a, duration: 1, `+in+`}, {id: b, duration: 1}]}`)
		if got := encode(t, p.Jobs[0]); got != `{"id":"a","duration":1,`+want+`}` {
			t.Errorf("%s\n got %s\nwant %s", in, got, want)
		}
	}
}

func TestPlacementAlwaysListsResources(t *testing.T) {
	got, err := json.Marshal(Placement{Start: Tick(0), End: Tick(0)})
	if want := `{"start":0,"end":0,"resources":[]}`; err != nil || string(got) != want {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
}

func TestParseErrorsNameThePlace(t *testing.T) {
	const asYAML = "start: 0\nresources: [{id: north}]\njobs:\n  - id: m31\n    duration: 5\n    %s\n"
	const asJSON = "{\"start\": 0,\n\"resources\": [{\"id\": \"north\"}],\n\"jobs\": [\n{\"id\": \"m31\",\n\"duration\": 5,\n%s}]}"
	for member, want := range map[string]string{
		`"prority": 2`:                                `jobs[0] (job "m31"): unknown field "prority"; did you mean "priority"?`,
		`"Setup": 2`:                                  `jobs[0] (job "m31"): unknown field "Setup"; did you mean "setup"?`,
		`"duration": 6`:                               `jobs[0] (job "m31"): the field "duration" is given twice`,
		`"priority": 0`:                               `jobs[0].priority (job "m31"): must be from 1 to 1000000, not 0`,
		`"priority": 1.5`:                             `jobs[0].priority (job "m31"): want a whole number, found 1.5`,
		`"priority": 18446744073709551617`:            `jobs[0].priority (job "m31"): the number 18446744073709551617 is too large`,
		`"setup": "-5m"`:                              `jobs[0].setup (job "m31"): must not be negative, and is -300 seconds`,
		`"setup": "500ms"`:                            `jobs[0].setup (job "m31"): time is counted in whole seconds, and this is 0.5`,
		`"min_duration": 6`:                           `jobs[0].min_duration (job "m31"): 6 seconds is longer than the duration, 5`,
		`"needs": "north"`:                            `jobs[0].needs (job "m31"): want a list, found "north"`,
		`"needs": ["nroth"]`:                          `jobs[0].needs[0] (job "m31"): no resource "nroth"; did you mean "north"?`,
		`"needs": [{"any": []}]`:                      `jobs[0].needs[0] (job "m31"): name a "resource", or at least one in "any"`,
		`"needs": [{"any": ["north"], "amount": 0}]`:  `jobs[0].needs[0].amount (job "m31"): must be at least 1; leave out a need for nothing`,
		`"modes": [{}, {"windows": [[9, 3]]}]`:        `jobs[0].modes[1].windows[0] (job "m31"): it ends at 3, before it starts at 9`,
		`"windows": [0, 9]`:                           `jobs[0].windows[0] (job "m31"): want a window, as [start, end] or {start, end, penalty}, found 0`,
		`"windows": [[1, 2, 3]]`:                      `jobs[0].windows[0] (job "m31"): want the 2 values [start, end], found 3`,
		`"after": ["m31"]`:                            `jobs[0].after[0] (job "m31"): a job cannot follow itself`,
		`"after": ["m13"]`:                            `jobs[0].after[0] (job "m31"): no job "m13"; did you mean "m31"?`,
		`"due": "2027-01-04T20:00"`:                   `jobs[0].due (job "m31"): "2027-01-04T20:00" has no time zone`,
		`"due": "03/04/2027"`:                         `jobs[0].due (job "m31"): "03/04/2027" is not a valid time`,
		`"due": 1799000000000`:                        `jobs[0].due (job "m31"): 1799000000000 is outside the years 1 to 9999`,
		`"pin": {}`:                                   `jobs[0].pin (job "m31"): give "start", "resources" or both`,
		`"target": {"ra": 5}`:                         `jobs[0].target (job "m31"): "dec" is missing`,
		`"target": {"ra": 5, "dec": 91}`:              `jobs[0].target.dec (job "m31"): must be from -90 to 90, not 91`,
		`"labels": {"a b": [1]}`:                      `jobs[0].labels["a b"] (job "m31"): want text in quotes, found a list`,
		`"cadence": {"visits": 2, "from": "started"}`: `jobs[0].cadence.from (job "m31"): want "start" or "end", found "started"`,
	} {
		for file, form := range map[string]string{"p.yaml": asYAML, "p.json": asJSON} {
			_, err := Parse(fmt.Appendf(nil, form, member), file)
			wantError(t, err, file+":6: "+want)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"# nothing\n":                      "p: the file is empty",
		"// plan\n{}":                      "JSON has no comments",
		"```json\n{}\n```":                 "remove the Markdown fence",
		"start: 0\nend:\u00a05\nnow: 1\n":  "a no-break space",
		"[]":                               "p:1: want an object, found a list",
		"{\"start\": 0,\n}":                "no comma may come before a closing bracket",
		"{\"start\": 0, \"jobs\": [\n":     "invalid JSON: it ends too soon",
		"{\"start\": 0}\n{\"start\": 1}\n": "p:2: more follows the end of the JSON value",
		"start: 0\n---\nstart: 1\n":        "a second YAML document begins at line 2",
		"start: 0\njobs:\n\t- id: a\n":     "indent with spaces, not tabs",
		"start: 0\nname: caf\xe9\n":        "p: line 2 is not UTF-8",
		`{"start": 0, "jobs": [{"id": 7, "duration": 1}]}`:                       "jobs[0].id: want text in quotes, found 7",
		`{start: 0, jobs: [{id: null, duration: 1}]}`:                            `jobs[0]: "id" is missing`,
		`{start: 0, jobs: [{id: a, modes: [{duration: 1}, {}]}]}`:                `jobs[0].modes[1] (job "a"): "duration" is missing`,
		`{start: 0, jobs: [{id: a, duration: 1}, {id: a, duration: 1}]}`:         `jobs[1].id (job "a"): duplicate id "a": jobs[0] has it too`,
		`{start: 0, resources: [{id: r}, {id: r}]}`:                              `resources[1].id: duplicate id "r"`,
		`{start: 0, resources: [{id: r, capacity: 2, slew: {rate: 1}}]}`:         `resources[0].slew (resource "r"): needs a capacity of 1, not 2`,
		`{start: 0, resources: [{id: r, slew: {rate: 0}}]}`:                      `resources[0].slew.rate (resource "r"): must be from`,
		`{start: 0, resources: [{id: r, changeover: {matrix: {a: {b: -1}}}}]}`:   `changeover.matrix.a.b (resource "r"): must not be negative`,
		`{start: 0, resources: [{id: r, outages: [{end: 5}]}]}`:                  `outages[0] (resource "r"): "start" is missing`,
		`{start: 0, resources: [{id: r, site: {latitude: 1, lon: 2}}]}`:          `did you mean "lat"?`,
		`{start: 0, placements: {a: {start: 0, end: 1}}}`:                        `placements.a: no job "a"`,
		`{start: 0, placements: {a: {start: 0, end: 1}, a: {start: 0, end: 1}}}`: `placements: "a" is given twice`,
		`{start: 5, end: 4}`:              "end: 4 is before the start, 5",
		`{start: 0, name: a.b}`:           `name: "a.b" may have only letters, digits, - and _`,
		`{start: 0, clock: sun}`:          `clock: want "wall" or "manual", found "sun"`,
		`{start: 0, weights: {move: -1}}`: "weights.move: must be from 0 to",
		`{jobs: []}`:                      `"start" is missing`,
		`{start: 0, jobs: [{id: a, duration: 1, after: [b]}, {id: b, duration: 1, after: [a]}]}`: `cycle: "a" after "b" after "a"`,
	} {
		_, err := Parse([]byte(text), "p")
		wantError(t, err, want)
	}
}

func TestParseListsSeveralErrorsUpToACap(t *testing.T) {
	_, err := Parse([]byte("start: 0\njobs:\n"+strings.Repeat("  - {id: a, duration: -1}\n", 100)), "p")
	wantError(t, err, "p:3: jobs[0].duration")
	wantError(t, err, "p:22: jobs[19].duration")
	wantError(t, err, "too many errors")
	if lines := strings.Count(fmt.Sprint(err), "\n"); lines != limits.Faults {
		t.Errorf("got %d faults, want %d", lines, limits.Faults)
	}
}

func TestParseReadsFilesAsTheyAreSaved(t *testing.T) {
	asYAML := testdata(t, "everything.yaml")
	want := mustParse(t, asYAML)
	for _, text := range []string{asYAML, encode(t, want) + "\n"} {
		var wide []byte
		for _, unit := range utf16.Encode([]rune(text)) {
			wide = append(wide, byte(unit), byte(unit>>8))
		}
		for way, saved := range map[string]string{
			"marked": "\uFEFF" + text, "UTF-16": "\xff\xfe" + string(wide), "unmarked UTF-16": string(wide),
			"CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "CR": strings.ReplaceAll(text, "\n", "\r"), "blank lines": "\n\n" + text + "\n\n",
		} {
			if got, err := Parse([]byte(saved), "p"); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%s: read differently; error %v", way, err)
			}
		}
	}
}

func TestYAMLMergesAndAliases(t *testing.T) {
	p := mustParse(t, `
start: 0
jobs:
  - &a {id: a, duration: 1, setup: 2, windows: &w [[0, 9]]}
  - &b {<<: *a, id: b, setup: 3}
  - {id: c, <<: [{duration: 4}, *b], modes: [{windows: *w}]}
`)
	want := `{"id":"c","duration":4,"setup":3,"windows":[[0,9]],"modes":[{"windows":[[0,9]]}]}`
	if got := encode(t, p.Jobs[2]); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestNameComesFromTheFile(t *testing.T) {
	for file, want := range map[string]string{"plans/week 10.v2.yaml": "week-10-v2", "a_b.json": "a_b", "-": "", "": ""} {
		if p, err := Parse([]byte("start: 0"), file); err != nil || p.Name != want {
			t.Errorf("%q: got %+v, %v; want the name %q", file, p, err, want)
		}
	}
}

func TestParseInZone(t *testing.T) {
	p, err := ParseInZone([]byte("{start: 2027-01-04 20:00, end: 1799200000}"), "p", time.FixedZone("HST", -10*3600))
	if err != nil || p.Start.String() != "2027-01-05T06:00:00Z" || p.End.String() != "2027-01-06T01:46:40Z" {
		t.Errorf("got %+v, %v", p, err)
	}
}

func TestBareObservationsGoToSitedResources(t *testing.T) {
	p := mustParse(t, `
start: 0
resources: [{id: a, site: {lat: 0, lon: 0}}, {id: disk}, {id: b, site: {lat: 1, lon: 1}}]
jobs:
  - {id: bare, duration: 1, target: {ra: 1, dec: 2}}
  - {id: needs-nothing, duration: 1, target: {ra: 1, dec: 2}, needs: []}
  - {id: by-mode, duration: 1, target: {ra: 1, dec: 2}, modes: [{needs: [a]}]}
  - {id: no-target, duration: 1}
`)
	if bare := p.Jobs[0]; encode(t, bare.Needs) != `[{"any":["a","b"]}]` || bare.Sky == nil {
		t.Errorf("got %s", encode(t, bare))
	}
	for _, job := range p.Jobs[1:] {
		if len(job.Needs) > 0 || job.Sky != nil {
			t.Errorf("got %s", encode(t, job))
		}
	}
}

func FuzzParse(f *testing.F) {
	everything := testdata(f, "everything.yaml")
	f.Add(everything)
	f.Add(encode(f, mustParse(f, everything)))
	f.Add("start: 0\njobs:\n- &a {id: a, duration: 1}\n- {<<: *a, id: b, after: [a]}\nplacements: {a: {start: 0, end: 1, mode: 1}}")
	f.Add(`{"start":0,"resources":[{"id":"r"}],"jobs":[{"id":"a","duration":2,"needs":["r"],"windows":[[0,9]],"cadence":{"visits":2}}],` +
		`"placements":{"a#1":{"start":0,"end":2,"resources":["r"]},"a#2":{"start":1,"end":3,"resources":["r"]}}}`)
	f.Fuzz(func(t *testing.T, text string) {
		p, err := Parse([]byte(text), "test")
		if err != nil {
			return
		}
		written := encode(t, p)
		if again := encode(t, mustParse(t, written)); again != written {
			t.Errorf("wrote %s\nread  %s", written, again)
		}
		Check(p)
		if score := Evaluate(p, nil); !(score.Lost >= 0) || score.Late < 0 || score.Penalty < 0 {
			t.Errorf("the score is %+v", score)
		}
	})
}
