package formats_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"reslot/schedule/formats"
)

func TestEveryJobColumn(t *testing.T) {
	const file = `Job ID,Name,Duration (min),Min duration,Setup [s],teardown_min,Prio,Penalty,Machine,Operator,Alternatives,Earliest start,Deadline,Due,Fixed start,Depends on,Gap,Max gap,Gap from,Group,Family,Preempts,Active
a,First,90,1h,30,2,high,7,saw,crew*2,laser,2027-01-04 08:00,2027-01-08,2027-01-06 12:00,2027-01-04 09:00,,,,,g,Steel,yes,
b,,1:30:00,,,,2,,Laser | SAW,,,,,,,a,10m,2d,start,g,steel,no,true
c,,n/a,,,,,,,,,,,,,,,,,,,,false
`
	var notes []string
	wantProblem(t, read(t, file, formats.Options{Timezone: time.UTC, Note: func(note string) { notes = append(notes, note) }}), `
start: 2027-01-04T07:59:30Z
resources: [{id: saw}, {id: crew}, {id: laser}]
jobs:
- {id: a, duration: 90m, min_duration: 1h, setup: 30, teardown: 2m, priority: 100, penalty: 7, group: g, family: Steel, preempts: true,
   needs: [{any: [saw, laser]}, {resource: crew, amount: 2}], windows: [[2027-01-04T08:00:00Z, 2027-01-09T00:00:00Z]],
   due: 2027-01-06T12:00:00Z, pin: {start: 2027-01-04T09:00:00Z}, labels: {name: First}}
- {id: b, duration: 90m, priority: 2, needs: [{any: [laser, saw]}], group: g, family: Steel,
   after: [{job: a, min_gap: 10m, max_gap: 2d, from: start}]}`)
	if want := []string{"f: line 4 is left out: not active", "f: columns kept as labels: name"}; !slices.Equal(notes, want) {
		t.Errorf("notes %q, want %q", notes, want)
	}
}

func TestRowsOfOneOrderAreChained(t *testing.T) {
	wantProblem(t, read(t, "job,op,machine,time,after\nA,20,m2,4,\nA,5,m1,3,\nB,1,m1,2,A\n", formats.Options{}), `
start: 0
resources: [{id: m2}, {id: m1}]
jobs:
- {id: A.20, duration: 4, needs: [m2], after: [A.5]}
- {id: A.5, duration: 3, needs: [m1]}
- {id: B.1, duration: 2, needs: [m1], after: [A.20]}`)
	if job := read(t, "job,operation,duration\nA,drill,4\n", formats.Options{}).Jobs[0]; job.ID != "A" || job.Labels["operation"] != "drill" {
		t.Errorf("a description was taken for a step: %+v", job)
	}
}

func TestObservationsOnAnAllocation(t *testing.T) {
	const requests = "star,ra,dec,exptime,shots,nights,apart,minimum_elevation\nv,18:36:00,-00:30:00,100,3,2,0,33\nw,1.5,2,60,1,0,1,30\n"
	const nights = "start,stop\n2027-01-05T10:00,2027-01-05T15:00\n2027-01-05T05:00,2027-01-05T10:00\n2027-01-07T05:00,2027-01-07T09:00\n"
	options := formats.Options{
		Timezone:  time.UTC,
		Resources: &formats.File{Name: "nights", Data: []byte(nights)},
		Map:       pairs("duration=shots*exptime + (shots-1)*45s", "visits=nights", "min_gap=max(apart, 1)*1d - 12h"),
		Set:       pairs("setup=3m", "resource.lat=19.5N", "resource.lon=155.25 W", "resource.slew_rate=0.5", "problem.clock=manual"),
	}
	wantProblem(t, read(t, requests, options), `
start: 2027-01-05T05:00:00Z
end: 2027-01-07T09:00:00Z
clock: manual
resources:
- {id: telescope, site: {lat: 19.5, lon: -155.25}, slew: {rate: 0.5},
   windows: [[2027-01-05T05:00:00Z, 2027-01-05T15:00:00Z], [2027-01-07T05:00:00Z, 2027-01-07T09:00:00Z]]}
jobs:
- {id: v, duration: 390, setup: 180, target: {ra: 279, dec: -0.5}, sky: {min_altitude: 33}, cadence: {visits: 2, min_gap: 12h}}`)
}

func TestTableOfResources(t *testing.T) {
	berlin, err := time.LoadLocation("Europe/Berlin")
	if err != nil {
		t.Fatal(err)
	}
	const machines = `Machine;Capacity;Hours;Date;From;To;Changeover;Down from;Down until
saw, large;;Sat-Sun 8:00-12:00;;;;15 min;;
oven;3;;27.03.2027;22:00;06:00;;;
oven;;;;;;;28.03.2027 04:00;28.03.2027 05:00
`
	options := formats.Options{
		Timezone:  berlin,
		Resources: &formats.File{Name: "m", Data: []byte(machines)},
		Set:       pairs("problem.start=2027-03-26", "problem.end=2027-03-29", "problem.weights.makespan=1"),
	}
	// The clocks go forward in the night to Sunday the 28th.
	wantProblem(t, read(t, "id;duration;machine\na;1h;saw, large\nb;1h;Oven\n", options), `
start: 2027-03-25T23:00:00Z
end: 2027-03-29T22:00:00Z
timezone: Europe/Berlin
weights: {makespan: 1}
resources:
- {id: "saw, large", changeover: {default: 15m}, hours: "Sat-Sun 8:00-12:00"}
- {id: oven, capacity: 3, windows: [[2027-03-27T21:00:00Z, 2027-03-28T04:00:00Z]],
   outages: [{start: 2027-03-28T02:00:00Z, end: 2027-03-28T03:00:00Z}]}
jobs: [{id: a, duration: 1h, needs: ["saw, large"]}, {id: b, duration: 1h, needs: [oven]}]`)
	wantRefusal(t, "id,duration,machine\na,1h,ovn\n", options, `f:2: column "machine": the table of resources has no "ovn"; did you mean "oven"?`)
}

func TestHoursForSomeDatesBecomeWindows(t *testing.T) {
	wantProblem(t, read(t, "id,duration\na,1h", withResources("id,hours,from,to\nsaw,Mon 8-12,2027-01-04,2027-01-10\nsaw,Tue 9-10,2027-01-11,2027-01-17")), `
start: 2027-01-04T00:00:00Z
end: 2028-01-05T00:00:00Z
resources: [{id: saw, windows: [[2027-01-04T08:00:00Z, 2027-01-04T12:00:00Z], [2027-01-12T09:00:00Z, 2027-01-12T10:00:00Z]]}]
jobs: [{id: a, duration: 1h, needs: [saw]}]`)
}

func TestHoursThatNeverComeAreNever(t *testing.T) {
	options := formats.Options{Timezone: time.FixedZone("+01:00", 3600), Set: pairs("resource.hours=Sun 9-17", "problem.start=2027-01-04", "problem.end=2027-01-05")}
	if windows := read(t, "id,duration\na,1h\n", options).Resources[0].Windows; windows == nil || len(windows) > 0 {
		t.Errorf("windows %#v, want an empty list", windows)
	}
}

func TestMappingOverridesHeaders(t *testing.T) {
	options := formats.Options{Timezone: time.UTC, Map: pairs("id=Auftrag+Pos", "duration=Dauer", "priority=6-[Rang (1-5)]", "release=Tag+Zeit", "group=")}
	wantProblem(t, read(t, "Woche 1\nAuftrag;Pos;Dauer (h);Rang (1-5);Tag;Zeit;group\nA;1;1,5;2;04.01.2027;08:00;x\n", options), `
start: 2027-01-04T08:00:00Z
resources: [{id: resource}]
jobs: [{id: A.1, duration: 90m, priority: 4, needs: [resource], windows: [{start: 2027-01-04T08:00:00Z}], labels: {group: x}}]`)
}

func TestDataIsNotTakenForTheHeader(t *testing.T) {
	if p := read(t, "wie_lang,a,b,c\n5,n,n,e\n", formats.Options{Map: pairs("duration=wie_lang")}); len(p.Jobs) != 1 {
		t.Errorf("got %s", asJSON(t, p))
	}
}

func TestFaultyTables(t *testing.T) {
	mapped := func(assignment string) formats.Options { return formats.Options{Map: pairs(assignment)} }
	const plain = "id,duration,n\na,5,0\n"
	for _, c := range []struct {
		file    string
		options formats.Options
		phrase  string
	}{
		{"id,size\na,5\n", utc, "f:1: no column gives the duration"},
		{"id,duration,duration_min\na,5,3\n", utc, "--map duration=COLUMN"},
		{"id,duration\na,5\na,6\n", utc, `f:3: line 2 has the id "a" too`},
		{"id,duration\na,1,5\n", utc, "f:2: the row has 3 cells and the header 2"},
		{"id,duration\n\"a,5\nb,6\n", utc, "line 2: a quote is opened and never closed"},
		{"id,duration\n\"a,5\n\"b\",6\n", utc, "line 2: a quote is opened and not closed"},
		{"id,duration\na,5\nb", utc, `"duration" is missing`},
		{"id,duration,after\nweld,5,\nb,5,wled\n", utc, `f:3: column "after": no job "wled"; did you mean "weld"?`},
		{"id,duration,after\na,5,b\nb,5,a\n", utc, "cycle"},
		{"id,duration,priority\na,5,0\n", utc, "f:2: priority"},
		{"id,duration,priority\na,5,2.5\n", utc, "not a whole number"},
		{"id,duration,priority\na,5,1e300\n", utc, "out of range"},
		{"id,duration,family\na,5,#REF!\n", utc, "formula gave #REF!"},
		{"id,duration,ra,dec\na,5,10,\n", utc, "both ra and dec"},
		{"id,duration,due\na,5,2027-01-04\n", utc, "--start"},
		{"id,duration,release,due\na,5,2027-01-04,30\n", utc, "a bare number among dates"},
		{"id,duration,visits\na,5,1000000000\n", utc, "visits"},
		{plain, mapped("duraton=n"), `did you mean "duration"?`},
		{plain, mapped("priority=durration*2"), `no column is named "durration"; did you mean "duration"?`},
		{plain, mapped("priority=1/n"), "out of range"},
		{plain, mapped("needs=saw"), "use --set"},
		{`{"start": 0}`, mapped("id=n"), "no job table"},
		{plain, withResources("a,b\n1,2\n"), "r: no header"},
		{plain, withResources("start,end\n"), "no rows"},
		{plain, withResources("start,bis\n2027-01-04,2027-01-05\n2027-01-07,2027-01-08\n"), "--map resource.end=COLUMN"},
		{plain, withResources("id,capacity\nx,1\nx,2\n"), "r:3: an earlier row gives this resource another capacity"},
		{plain, withResources("start,end\n2027-01-07,2027-01-04\n"), "r:2: it ends at"},
		{"id,duration\n" + strings.Repeat("a,x\n", 100), utc, "too many errors"},
	} {
		wantRefusal(t, c.file, c.options, c.phrase)
	}
}
