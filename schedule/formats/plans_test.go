package formats_test

import (
	"strings"
	"testing"
	"time"

	"reslot/schedule/formats"
)

const projectExport = `ID,Name,Duration,Predecessors,Resource Names
1,Plan,2 days?,,"Ann,Crew[200%]"
2,Cut,1 wk,1FS,
3,Dry,2 edays,2FS+1 day,
4,Fit,2 hrs,"3ss,1",
5,Seal,4 hrs,2FF+2 hrs,
6,Pack,1 day,2FS-1 day;1SS+50%,
7,Ship,1 day,4SF,
8,Bill,1 hr,1-FS=P1D,
`

func TestProjectExport(t *testing.T) {
	options := flags("problem.workday=8h", "resource.capacity=2")
	p := read(t, projectExport, options)
	for i := range p.Jobs {
		p.Jobs[i].Labels = nil
	}
	wantProblem(t, p, `
start: 0
resources: [{id: Ann, capacity: 2}, {id: Crew, capacity: 2}]
jobs:
- {id: "1", duration: 16h, needs: [Ann, {resource: Crew, amount: 2}]}
- {id: "2", duration: 40h, after: ["1"]}
- {id: "3", duration: 48h, after: [{job: "2", min_gap: 1d}]}
- {id: "4", duration: 2h, after: [{job: "3", from: start}, "1"]}
- {id: "5", duration: 4h, after: [{job: "2", from: start, min_gap: 38h}]}
- {id: "6", duration: 8h, after: [{job: "2", from: start, min_gap: 32h}, {job: "1", from: start, min_gap: 8h}]}
- {id: "7", duration: 8h, after: [{job: "4", from: start}]}
- {id: "8", duration: 1h, after: [{job: "1", min_gap: 1d}]}`)
	if notes := notesOn(t, projectExport, options); !strings.Contains(notes, `f:8: "4SF" would let the job start before`) {
		t.Errorf("nothing is said of a lead that cannot be kept: %s", notes)
	}
	wantRefusal(t, "id,duration,after\n1,1h,\n2,1h,1FS+2", utc, `the lag of "1FS+2": it has no unit`)
}

const outlined = `ID,Duration,Predecessors,Outline Level
start,0,,1
build,,start,1
walls,2h,,2
roof,3h,,2
paint,1h,build,1
`

func TestSummariesPassOnTheirLinks(t *testing.T) {
	want := read(t, "id,duration,after\nstart,0,\nwalls,2h,start\nroof,3h,start\npaint,1h,walls roof", utc)
	wantSame(t, read(t, outlined, utc), want)
	numbered := strings.NewReplacer("Level", "number", "start,1", "start,2", "2h,,2", "2h,,2.1", "3h,,2", "3h,,2.2", "build,1", "build,3")
	wantSame(t, read(t, numbered.Replace(outlined), utc), want)
}

func TestPlansAsPlannersWriteThem(t *testing.T) {
	const night = "start,end\n2027-01-04 22:00,2027-01-05 02:00"
	const orders = "order,machine,hours\nA,saw,1\nTotal station survey,mill,4"
	for file, clean := range map[string]string{
		"date,start,end\n2027-01-04,22:00,02:00":                                                         night,
		"Start Date,Start Time,End Time\n4 Jan 2027,10 PM,2:00 AM":                                       night,
		"Start Date,Start Time,End Date,End Time\n4.1.27,22:00,5.1.27,02:00":                             night,
		"duration,Date,Time\n1h,2027-01-04,09:00":                                                        "duration,start\n1h,2027-01-04 09:00",
		"duration,start,Due Date,Due Time\n1h,2027-01-04,2027-01-05,09:00":                               "duration,start,due\n1h,2027-01-04,2027-01-05 09:00",
		strings.Replace(orders, "\nTotal", "\nSubtotal,,1\nSaw total,,1\nTotal", 1) + "\nTotal hours,,5": orders,
		"hours,machine,order\n1,saw,A\n1,,Subtotal\n4,mill,Total station survey":                         orders,
		"id,duration,after\n1,5,\n2,5,1.0":                                                               "id,duration,after\n1,5,\n2,5,1",
		orders + "\n\n\nID,Name,e-mail\n0,saw,":                                                          orders,
	} {
		wantSame(t, read(t, file, utc), read(t, clean, utc))
	}
	wantSame(t, read(t, "day,from,until\n2027-01-04,22:00,02:00", flags("map release=day+from", "map deadline=day+until")), read(t, night, utc))
	if jobs := read(t, orders, utc).Jobs; len(jobs) != 2 {
		t.Errorf("a job was taken for a total: %+v", jobs)
	}
}

func TestStepsGoByTheirNumbers(t *testing.T) {
	for _, file := range []string{
		"order,op,hours\nA,OP100,1\nA,OP20,1",
		"order,op,hours\nA,100 Mill,1\nA,20 Saw,1",
		"order,operation,Op Seq,hours\nA,mill,2,1\nA,saw,1,1",
	} {
		if jobs := read(t, file, utc).Jobs; len(jobs[0].After) != 1 || len(jobs[1].After) != 0 {
			t.Errorf("%q: got %+v", file, jobs)
		}
	}
}

func TestDateAloneWhereTheClocksChangeAtMidnight(t *testing.T) {
	for _, c := range [][3]string{
		{"America/Santiago", "2027-09-05", "2027-09-05T04:00:00Z"}, // midnight is skipped
		{"America/Santiago", "2027-04-04", "2027-04-04T04:00:00Z"}, // the hour before it comes twice
		{"America/Havana", "2027-11-07", "2027-11-07T04:00:00Z"},   // midnight comes twice
		{"Europe/Berlin", "2027-03-28", "2027-03-27T23:00:00Z"},
	} {
		zone, err := time.LoadLocation(c[0])
		must(t, err)
		if start := read(t, "duration,start\n1h,"+c[1], formats.Options{Timezone: zone}).Start.String(); start != c[2] {
			t.Errorf("%s begins at %s in %s, want %s", c[1], start, c[0], c[2])
		}
	}
}
