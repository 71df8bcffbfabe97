package schedule

import (
	"math"
	"strings"
	"testing"
)

// placed builds a problem on the horizon 0 to 100 with one resource, r, which every job needs. Each
// job is its id, "|", its fields, "|", and its placement's fields if it has one.
func placed(t *testing.T, now, resource string, jobs ...string) *Problem {
	t.Helper()
	var list, placements []string
	for _, job := range jobs {
		parts := strings.Split(job, "|")
		list = append(list, "{<<: {duration: 10, needs: [r]}, id: "+parts[0]+", "+parts[1]+"}")
		if parts[2] != "" {
			placements = append(placements, parts[0]+": {<<: {resources: [r]}, "+parts[2]+"}")
		}
	}
	return mustParse(t, "{start: 0, end: 100, timezone: UTC, owners: [{id: o, quota: 15}], now: "+now+", resources: [{id: other}, {id: r, "+resource+"}], jobs: ["+
		strings.Join(list, ",")+"], placements: {"+strings.Join(placements, ",")+"}}")
}

func TestCheck(t *testing.T) {
	const (
		first, touching, overlapping, later = "start: 10, end: 20", "start: 20, end: 30", "start: 19, end: 29", "start: 25, end: 35"
		halves                              = "start: 10, end: 35, pieces: [{start: 10, end: 15, resources: [r]}, {start: 30, end: 35, resources: [r]}]"
		fact                                = ", state: started"
		changeover                          = "changeover: {default: 5, matrix: {x: {x: 6, y: 0}}}"
		slew, here                          = "slew: {rate: 30, settle: 2}", "target: {ra: 0, dec: 0}"
	)
	type jobs = []string
	for _, test := range []struct {
		name, now, resource string
		jobs                jobs
		want                string
	}{
		{"touching", "0", "", jobs{"a||" + first, "b||" + touching, "out||"}, ""},
		{"overlap", "0", "", jobs{"a||" + first, "b||" + overlapping}, "b capacity"},
		{"teardown", "0", "", jobs{"a|teardown: 1|" + first, "b||" + touching}, "b capacity"},
		{"shared", "0", "capacity: 2", jobs{"a||" + first, "b||" + overlapping}, ""},
		{"two needs, one resource", "0", "", jobs{"a|needs: [r, r]|resources: [r, r], " + first}, "a capacity"},
		{"milestone", "0", "windows: []", jobs{"a|duration: 0, setup: 50|start: 10, end: 10"}, ""},
		{"outage", "0", "outages: [{start: 19}]", jobs{"a||" + first}, "a outage"},
		{"empty outage", "0", "outages: [{start: 15, end: 15}, {start: 20}]", jobs{"a||" + first}, ""},
		{"part outage", "0", "capacity: 2, outages: [{start: 0, amount: 1}]", jobs{"a||" + first, "b||" + overlapping}, "b outage"},
		{"union of windows", "0", "windows: [[15, 20], [10, 15]]", jobs{"a||" + first}, ""},
		{"hole in windows", "0", "windows: [[10, 14], [15, 20]]", jobs{"a||" + first}, "a window"},
		{"fills its window", "0", "", jobs{"a|windows: [[10, 20]], setup: 5|" + first}, ""},
		{"spans two windows", "0", "", jobs{"a|windows: [[10, 15], [15, 20]]|" + first}, "a window"},
		{"never", "0", "", jobs{"a|windows: []|" + first}, "a window"},
		{"horizon", "0", "", jobs{"a|setup: 11, teardown: 81|" + first}, "a horizon, a horizon"},
		{"lengths", "0", "", jobs{"a|duration: 9|" + first, "b|duration: 11|" + touching}, "a mode, b mode"},
		{"shortened", "0", "", jobs{"a|duration: 30, min_duration: 10|" + first}, ""},
		{"no such mode", "0", "", jobs{"a||mode: 1, " + first}, "a mode"},
		{"wrong resources", "0", "", jobs{"a||resources: [other], " + first, "b||resources: [], " + first}, "a mode, b mode"},
		{"pin", "0", "", jobs{"a|pin: {start: 11, resources: [other]}|" + first}, "a pin, a pin"},
		{"gaps", "0", "", jobs{"a||" + first, "b|after: [{job: a, min_gap: 5, max_gap: 5}]|" + later}, ""},
		{"too soon", "0", "", jobs{"a||" + first, "b|after: [{job: a, min_gap: 6}]|" + later}, "b link"},
		{"too late", "0", "", jobs{"a||" + first, "b|after: [{job: a, from: start, max_gap: 14}]|" + later}, "b link"},
		{"follows nothing", "0", "", jobs{"a||", "b|after: [a]|" + later}, "b link"},
		{"part of a group", "0", "", jobs{"a|group: g|" + first, "b|group: g|", "c|group: g|"}, "a group"},
		{"changeover", "0", changeover, jobs{"a|family: x|" + first, "b||" + touching}, "b gap"},
		{"no family twice", "0", changeover, jobs{"a||" + first, "b||" + touching}, ""},
		{"listed as free", "0", changeover, jobs{"a|family: x|" + first, "b|family: y|" + touching}, ""},
		{"listed for one family", "0", changeover, jobs{"a|family: x|" + first, "b|family: x|" + later}, "b gap"},
		{"exact slew", "0", slew, jobs{"a|" + here + "|" + first, "b|target: {ra: 90, dec: 0}|" + later}, ""},
		{"slew rounds up", "0", slew, jobs{"a|" + here + "|" + first, "b|target: {ra: 90.1, dec: 0}|" + later}, "b gap"},
		{"slew across a job with no target", "0", slew, jobs{"a|" + here + "|" + first, "x|duration: 5|start: 20, end: 25", "b|target: {ra: 180, dec: 0}|" + later}, "b gap"},
		{"slew during a job with no target", "0", slew, jobs{"a|" + here + "|" + first, "x|duration: 5|start: 20, end: 25", "b|target: {ra: 90, dec: 0}|" + later}, ""},
		{"slew from a comet", "0", slew, jobs{"a|target: {ephemeris: [[0, 0, 0], [40, 20, 0]]}|" + first, "b|target: {ra: 100, dec: 0}|" + later}, ""},
		{"slew from a slower comet", "0", slew, jobs{"a|target: {ephemeris: [[0, 0, 0], [40, 18, 0]]}|" + first, "b|target: {ra: 100, dec: 0}|" + later}, "b gap"},
		{"sky without target", "0", "site: {lat: 0, lon: 180}", jobs{"a|sky: {}|" + first}, "a sky"},
		{"milestone at noon", "0", "site: {lat: 0, lon: 180}", jobs{"a|sky: {}, duration: 0|start: 10, end: 10"}, "a sky"},
		{"the mount binds without sky", "0", "site: {lat: 0, lon: 0, max_hour_angle: 1}", jobs{"a|" + here + "|" + first}, "a sky"},
		{"noon", "0", "site: {lat: 0, lon: 180}", jobs{"a|sky: {min_altitude: -90}, " + here + "|" + first}, "a sky"},
		{"midnight", "0", "site: {lat: 0, lon: 0}", jobs{"a|sky: {min_altitude: -90}, " + here + "|" + first}, ""},
		{"target without sky", "0", "site: {lat: 0, lon: 180}", jobs{"a|" + here + "|" + first}, ""},
		{"a fact is not judged", "0", "outages: [{start: 0}], windows: []", jobs{"a|windows: [], duration: 3|" + first + fact}, ""},
		{"gives way to a fact", "0", "", jobs{"a||" + first, "b||" + overlapping + fact}, "a capacity"},
		{"leaves a fact its changeover", "0", changeover, jobs{"a|family: x|" + first, "b||" + touching + fact}, "a gap"},
		{"begun beside a fact", "11", "", jobs{"a||" + first, "b||" + overlapping + fact}, "a capacity"},
		{"could have run since the fact", "39", "", jobs{"a||" + first, "b||" + overlapping + fact}, ""},
		{"could not quite", "38", "", jobs{"a||" + first, "b||" + overlapping + fact}, "a capacity"},
		{"room beside a fact", "20", "capacity: 2", jobs{"a||" + first, "b||" + overlapping + fact}, ""},
		{"two facts", "20", "", jobs{"a||" + first + fact, "b||" + overlapping + fact}, ""},
		{"begun before its reported leader ends", "21", "capacity: 2", jobs{"a||" + first + fact, "b|after: [a]|" + overlapping}, "b link"},
		{"could have followed it since", "30", "capacity: 2", jobs{"a||" + first + fact, "b|after: [a]|" + overlapping}, ""},
		{"lapsed", "11", "", jobs{"a||" + first, "b|after: [{job: a, max_gap: 1, lapse: true}]|" + later}, ""},
		{"not lapsed yet", "10", "", jobs{"a||" + first, "b|after: [{job: a, max_gap: 1, lapse: true}]|" + later}, "b link"},
		{"in hours", "0", "hours: 'Thu 00:00:10-00:00:20'", jobs{"a||" + first}, ""},
		{"out of hours", "0", "hours: 'Thu 00:00:10-00:00:20'", jobs{"a|teardown: 1|" + first}, "a window"},
		{"holiday", "0", "closed: [1970-01-01]", jobs{"a||" + first}, "a window"},
		{"paused while closed", "0", "windows: [[0, 15], [30, 99]]", jobs{"a|pause: true|" + halves}, ""},
		{"paused while closed, then down", "0", "windows: [[0, 15], [20, 99]], outages: [{start: 18, end: 30}]", jobs{"a|pause: true|" + halves}, ""},
		{"paused too long", "0", "windows: [[0, 15], [29, 99]]", jobs{"a|pause: true|" + halves}, "a pieces"},
		{"paused in the past", "30", "", jobs{"a|pause: true|" + halves}, ""},
		{"paused too late", "0", "outages: [{start: 14, end: 30}]", jobs{"a|pause: true|" + halves}, "a outage"},
		{"keeps its resource while paused", "30", "", jobs{"a|pause: true|" + halves, "b||start: 20, end: 30" + fact}, "a capacity"},
		{"may not be divided", "0", "", jobs{"a||" + halves}, "a pieces"},
		{"split round another", "0", "", jobs{"a|split: {min: 5}|" + halves, "b||" + touching}, ""},
		{"each piece has its setup", "0", "", jobs{"a|split: {min: 5}, setup: 1|" + halves, "b||" + touching}, "a capacity"},
		{"each piece has its window", "0", "", jobs{"a|split: {min: 5}, windows: [[10, 15], [30, 35]]|" + halves}, ""},
		{"pieces too short", "0", "", jobs{"a|split: {min: 6}|" + halves}, "a pieces, a pieces"},
		{"too many pieces", "0", "", jobs{"a|split: {min: 5, pieces: 1}|" + halves}, "a pieces"},
		{"pieces add up short", "0", "", jobs{"a|split: {min: 5}, duration: 11|" + halves}, "a mode"},
		{"a later piece is no fact", "12", "outages: [{start: 31}]", jobs{"a|split: {min: 5}|" + halves + fact}, "a outage"},
		{"stock runs out", "0", "stock: {level: 3}", jobs{"a|takes: {r: 2}|" + first, "b|takes: {r: 2}|" + touching}, "b stock"},
		{"gains come first", "0", "stock: {}", jobs{"a|gives: {r: 2}|" + first, "b|takes: {r: 2}|" + touching}, ""},
		{"even above max", "0", "stock: {level: 1, max: 2}", jobs{"a|gives: {r: 2}|" + first, "b|takes: {r: 2}|" + touching}, "a stock"},
		{"delivered in time", "0", "stock: {deliveries: [{at: 10, amount: 2}]}", jobs{"a|takes: {r: 2}|" + first}, ""},
		{"delivered beyond max", "0", "stock: {max: 1, deliveries: [{at: 10, amount: 2}]}", jobs{"a|takes: {r: 2}|" + first}, "a stock"},
		{"counted", "0", "stock: {level: 9, deliveries: [{at: 5, amount: 1, counted: true}]}", jobs{"a|takes: {r: 2}|" + first}, "a stock"},
		{"taken already", "11", "stock: {}", jobs{"a|takes: {r: 2}, gives: {r: 1}|" + first, "b|takes: {r: 1}|" + touching}, ""},
		{"leaves a fact its stock", "0", "stock: {level: 3}", jobs{"a|takes: {r: 2}|" + first, "b|takes: {r: 2}|" + touching + fact}, "a stock"},
		{"fills its quota", "0", "", jobs{"a|owner: o|" + first, "b|owner: o, duration: 5, setup: 3|start: 25, end: 30"}, ""},
		{"over quota", "11", "", jobs{"a|owner: o|" + first, "b|owner: o|" + touching}, "b quota"},
		{"over quota in the past", "21", "", jobs{"a|owner: o|" + first, "b|owner: o|" + touching}, ""},
		{"begun under an outage", "11", "outages: [{start: 15}]", jobs{"a||" + first}, "a outage"},
		{"begun is free of link and group", "11", "", jobs{"a|after: [b], group: g|" + first, "b|group: g|"}, ""},
		{"beginning now is not", "10", "", jobs{"a|after: [b], group: g|" + first, "b|group: g|"}, "a link, a group"},
	} {
		violations := Check(placed(t, test.now, test.resource, test.jobs...))
		var got []string
		for _, v := range violations {
			got = append(got, v.Job+" "+string(v.Rule))
		}
		if strings.Join(got, ", ") != test.want {
			t.Errorf("%s: got %v, want %q", test.name, violations, test.want)
		}
	}
}

func TestViolationNamesBothJobs(t *testing.T) {
	got := Check(placed(t, "0", "", "a||start: 0, end: 10", "b||start: 5, end: 15"))
	want := Violation{"b", "r", RuleCapacity, `job "b" holds "r" at 5 beside "a": 2 in use, and its capacity is 1`}
	if len(got) != 1 || got[0] != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestEvaluate(t *testing.T) {
	p := placed(t, "0", "",
		"short|priority: 6, duration: 30, min_duration: 5, due: 7|start: 0, end: 10",
		"priced|penalty: 2, windows: [{penalty: 9}, {end: 30, penalty: 4}, {end: 29, penalty: 1}]|start: 20, end: 30",
		"reported|priority: 50|start: 40, end: 41, state: finished",
		"out|priority: 3|")
	previous := map[string]Placement{
		"priced":   {Start: Tick(25), End: Tick(35), Resources: []string{"r"}},
		"reported": {Start: Tick(40), End: Tick(41), Resources: []string{"r"}},
		"out":      {Start: Tick(50), End: Tick(60), Resources: []string{"r"}},
	}
	want := Score{Lost: 4 + 3, Cost: 600 + 18 + 6, Unscheduled: 1, Moved: 1, Shift: 5, Late: 18, Makespan: 41, Penalty: 6}
	if got := Evaluate(p, previous); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	p.Weights = mustParse(t, "{start: 0, weights: {move: 0, shift: 1, late: 0, makespan: 10, penalty: 0, lost: 1000}}").Weights
	if got := Evaluate(p, previous).Cost; got != 5+410+7000 {
		t.Errorf("with weights the cost is %v", got)
	}
}

func TestEvaluateCountsPiecesAndFloors(t *testing.T) {
	const pieces = "start: 10, end: 35, pieces: [{start: 10, end: 15, resources: [r]}, {start: 32, end: 35, resources: [r]}]"
	p := placed(t, "5", "", "a|owner: o, asap: true, penalty: 3, min_duration: 2, split: {min: 1}|"+pieces)
	p.Owners[0].Floor = 12
	previous := placed(t, "0", "", "a|split: {min: 1}|"+strings.Replace(pieces, "32", "30", 1)).Placements
	want := Score{Short: 4, Lost: 0.2, Cost: 600 + 30 + 6, Moved: 1, Late: 30, Makespan: 35, Penalty: 6}
	if got := Evaluate(p, previous); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if p.Weights.Late = new(int64(1e12)); Evaluate(p, nil).Cost != 30e12+6 {
		t.Errorf("at the greatest weight the cost is %v", Evaluate(p, nil).Cost)
	}
}

func TestEvaluateChargesAirmassOnceForEachSitedResource(t *testing.T) {
	const job = "a|needs: [r, r], target: {ra: 45, dec: 0}, sky: {airmass_penalty: 100}|resources: [r, r], start: 0, end: 10"
	// At this hour the target is 55° from the zenith: airmass 1.74, which is in the step from 0.5 to 1 above its best.
	if got := Evaluate(placed(t, "0", "capacity: 2, site: {lat: 0, lon: 0}", job), nil).Penalty; got != 50 {
		t.Errorf("the penalty is %d, want 50", got)
	}
}

func TestEvaluateSaturates(t *testing.T) {
	p := &Problem{Start: Tick(0), Placements: map[string]Placement{}}
	for i := range 100 {
		id := string(rune('A' + i))
		p.Jobs = append(p.Jobs, Job{ID: id, Priority: new(1_000_000), Due: Tick(0)})
		p.Placements[id] = Placement{Start: Tick(2e11), End: Tick(2e11)}
	}
	if got := Evaluate(p, nil).Late; got != math.MaxInt64 {
		t.Errorf("late is %d", got)
	}
}
