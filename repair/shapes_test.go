package repair

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"testing"

	"reslot/schedule"
)

const hour = 3600

// A shape is a kind of problem at any size. More jobs keep the density.
type shape struct {
	// head returns the problem without its jobs, and how long work goes on arriving.
	head func(jobs int) (problem object, span int)
	// order returns some jobs that belong together, released at a time.
	order func(rng *rand.Rand, id string, release, resources int) []object
}

func numbered(n int, fields object) (resources []object) {
	for i := range n {
		r := object{"id": fmt.Sprint("r", i)}
		maps.Copy(r, fields)
		resources = append(resources, r)
	}
	return resources
}

func anyOf(first, n, amount int) object {
	var ids []string
	for i := range n {
		ids = append(ids, fmt.Sprint("r", first+i))
	}
	return object{"any": ids, "amount": amount}
}

var shapes = map[string]shape{
	"factory": {
		head: func(jobs int) (object, int) {
			return object{"resources": append(numbered(12, object{"changeover": object{"default": 600}}), object{"id": "crew", "capacity": 9})}, jobs * 450
		},
		order: func(rng *rand.Rand, id string, release, _ int) (steps []object) {
			priority, family := 1+rng.IntN(5), fmt.Sprint(rng.IntN(3))
			for k, centre := range rng.Perm(4)[:3] {
				step := object{"id": fmt.Sprint(id, ".", k), "priority": priority, "family": family, "duration": 900 + rng.IntN(6000)}
				step["needs"], step["windows"] = []any{anyOf(3*centre, 3, 1), "crew"}, []object{{"start": release}}
				if k > 0 {
					step["after"] = []any{steps[k-1]["id"]}
				}
				steps = append(steps, step)
			}
			steps[2]["due"] = release + 4*hour + rng.IntN(10*hour)
			return steps
		},
	},
	"cluster": {
		head: func(jobs int) (object, int) {
			return object{"resources": numbered(3, object{"capacity": 32})}, jobs * 550
		},
		order: func(rng *rand.Rand, id string, release, _ int) []object {
			length := 600 + rng.IntN(4*hour)
			return []object{{
				"id": id, "priority": 1 + rng.IntN(10), "duration": length, "needs": []any{anyOf(rng.IntN(2), 2, 1<<rng.IntN(5))},
				"windows": []object{{"start": release}}, "due": release + length + rng.IntN(3*hour),
			}}
		},
	},
	"backlog": {
		head: func(jobs int) (object, int) { return object{"end": jobs * 300, "resources": numbered(4, nil)}, 1 },
		order: func(rng *rand.Rand, id string, _, _ int) []object {
			return []object{{"id": id, "priority": 1 + rng.IntN(100), "duration": 600 + rng.IntN(2*hour), "needs": []any{anyOf(rng.IntN(3), 2, 1)}}}
		},
	},
	"fleet": {
		head: func(jobs int) (object, int) {
			return object{"end": 12 * hour, "resources": numbered(jobs/15, nil)}, 10 * hour
		},
		order: func(rng *rand.Rand, id string, release, rooms int) []object {
			return []object{{
				"id": id, "priority": 1 + rng.IntN(9), "duration": 1200 + rng.IntN(hour),
				"needs": []any{anyOf(rng.IntN(rooms-10), 10, 1)}, "windows": [][]int{{release, release + 3*hour}},
			}}
		},
	},
	"semester": {
		head: func(jobs int) (object, int) {
			site := object{"site": object{"lat": 20.7, "lon": -156.3}, "slew": object{"rate": 2, "settle": 20}}
			return object{"start": "1970-01-01T00:00:00Z", "clock": "manual", "end": jobs * 1000, "resources": numbered(2, site)}, 1
		},
		order: func(rng *rand.Rand, id string, _, _ int) []object {
			target := object{"ra": 360 * rng.Float64(), "dec": 90*rng.Float64() - 30}
			return []object{{"id": id, "priority": 1 + rng.IntN(8), "duration": 600 + rng.IntN(3000), "target": target}}
		},
	},
}

func (sh shape) problem(t *testing.T, size int) *schedule.Problem {
	t.Helper()
	file, span := sh.head(size)
	rng, resources := rand.New(rand.NewPCG(7, 7)), len(file["resources"].([]object))
	var jobs []object
	for len(jobs) < size {
		release := span*len(jobs)/size + rng.IntN(hour)*min(1, span-1) // so that a larger one begins as a smaller does
		jobs = append(jobs, sh.order(rng, fmt.Sprint("j", len(jobs)), release, resources)...)
	}
	if file["start"] == nil {
		file["start"] = 0
	}
	file["jobs"] = jobs
	return mustParse(t, string(mustJSON(file)))
}

// event is the i-th of a stream of arrivals, failures and cancellations.
func (sh shape) event(rng *rand.Rand, i int, p *schedule.Problem) []byte {
	at := 600 * i
	switch i % 3 {
	case 0:
		return mustJSON(object{"type": schedule.JobAdded, "at": at, "jobs": sh.order(rng, fmt.Sprint("new", i), at, len(p.Resources))})
	case 1:
		return mustJSON(object{"type": schedule.ResourceFailed, "at": at, "resource": fmt.Sprint("r", rng.IntN(2)), "end": at + 2*hour})
	}
	return mustJSON(object{"type": schedule.JobCancelled, "at": at, "job": p.Jobs[i].ID})
}

func firstPlan(t *testing.T, p *schedule.Problem) *schedule.Problem {
	t.Helper()
	solved, err := Solve(t.Context(), p, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return solved
}

func restored(t *testing.T, p *schedule.Problem) *Engine {
	t.Helper()
	e, err := Restore(p, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// spend applies an event, and returns the steps that it took.
func spend(t *testing.T, e *Engine, event []byte) int64 {
	t.Helper()
	before := e.board.Steps
	if answer := e.Apply(Batch{Events: [][]byte{event}}).Update.Events[0]; answer.Status != schedule.Applied {
		t.Fatalf("%s: %s", event, answer.Error)
	}
	return e.board.Steps - before
}

func TestAnEventCostsTheSameAtAnySizeInEveryShape(t *testing.T) {
	const mostSteps = 350_000
	for name, sh := range shapes {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			work := func(size int) (total int64) {
				p := sh.problem(t, size)
				e, rng := restored(t, firstPlan(t, p)), rand.New(rand.NewPCG(8, 8))
				for i := range 24 {
					steps := spend(t, e, sh.event(rng, i, p))
					if steps > mostSteps {
						t.Errorf("among %d jobs, event %d took %d steps", size, i, steps)
					}
					total += steps
				}
				if broken := schedule.Check(e.Snapshot()); len(broken) > 0 {
					t.Errorf("among %d jobs, the plan breaks %v", size, broken)
				}
				return total
			}
			if small, large := work(3_000), work(18_000); large > 2*small {
				t.Errorf("six times the jobs took %d steps, up from %d", large, small)
			}
		})
	}
}

func TestAFirstPlanBeatsTakingTheMostValuableJobsFirst(t *testing.T) {
	for name, share := range map[string]float64{"factory": 0.5, "cluster": 0.9, "fleet": 0.9, "backlog": 1, "semester": 1} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p := shapes[name].problem(t, 1500)
			turn, err := load(p, nil, schedule.Instant{}, Options{})
			if err != nil {
				t.Fatal(err)
			}
			turn.search.PlaceGreedily(turn.repair.Pending)
			greedy, first := turn.board.Score(), firstPlan(t, p)
			if got := first.Score; got.Lost+got.Cost > share*(greedy.Lost+greedy.Cost) {
				t.Errorf("it scores %+v, and a greedy plan %+v", got, greedy)
			}
			if broken := schedule.Check(first); len(broken) > 0 {
				t.Errorf("it breaks %v", broken)
			}
			if b := first.Bound; b.Lost > first.Score.Lost || b.Cost > first.Score.Cost || b.Lost+b.Cost == 0 && name == "backlog" {
				t.Errorf("its bound is %+v, and its score %+v", b, first.Score)
			}
		})
	}
}

// line is one machine that is full until the last job ends; only the tenth job has slack.
func line(more ...object) object {
	const size = 2000
	jobs, placements := more, object{}
	for i := range size {
		job := object{"id": fmt.Sprint("j", i), "priority": 5, "duration": 100, "needs": []string{"m"}, "due": 100 * (i + 1)}
		if i == 9 {
			job["due"] = 100 * (size + 1)
		}
		jobs, placements[fmt.Sprint("j", i)] = append(jobs, job), object{"start": 100 * i, "end": 100 * (i + 1), "resources": []string{"m"}}
	}
	return object{"start": 0, "resources": []object{{"id": "m"}, {"id": "other"}}, "jobs": jobs, "placements": placements}
}

func TestALateJobTakesThePlaceOfOneWithSlack(t *testing.T) {
	s := newScene(t, string(mustJSON(line())))
	s.send(`{"type": "job.added", "job": {"id": "rush", "duration": 100, "needs": ["m"], "due": 1500}}`)
	s.wantAt("rush", "900-1000 m", "j9", "200000-200100 m")
	s.wantChanged("j9", "rush")
}

// No job fits in the idle time alone, and none can wait for the end.
func TestAQueueSlidesAlongForALateJob(t *testing.T) {
	file := line()
	placements := file["placements"].(object)
	for i, job := range file["jobs"].([]object) {
		start := 100*i + 25*min(max(0, i-100), 4)
		job["due"] = start + 200
		placements[job["id"].(string)] = object{"start": start, "end": start + 100, "resources": []string{"m"}}
	}
	s := newScene(t, string(mustJSON(file)))
	s.send(`{"type": "job.added", "job": {"id": "rush", "priority": 20, "duration": 100, "needs": ["m"], "windows": [{"start": 500}], "due": 600}}`)
	s.wantAt("rush", "500-600 m", "j103", "10400-10500 m", "j104", "10500-10600 m")
}

func TestIdleTimeAheadOfABacklogIsFilled(t *testing.T) {
	const cancel = `{"type": "job.cancelled", "job": "j5"}`
	s := newScene(t, string(mustJSON(line())))
	s.send(cancel)
	s.wantChanged("j5")

	behind := line()
	for _, job := range behind["jobs"].([]object)[300:] {
		job["due"] = job["due"].(int) - 50
	}
	s = newScene(t, string(mustJSON(behind)))
	s.send(cancel)
	s.wantAt("j4", "400-500 m", "j6", "500-600 m", "j50", "4900-5000 m")
}

func TestALateJobElsewhereCostsACancellationNothing(t *testing.T) {
	steps := func(due int) int64 {
		p := mustParse(t, string(mustJSON(line(object{"id": "far", "duration": 100, "needs": []string{"other"}, "due": due}))))
		return spend(t, restored(t, firstPlan(t, p)), []byte(`{"type": "job.cancelled", "job": "j500"}`))
	}
	if onTime, late := steps(100), steps(50); late > onTime+1000 {
		t.Errorf("it took %d steps, up from %d", late, onTime)
	}
}

func TestFreedRoomGoesToTheBestOfThousandsThatFit(t *testing.T) {
	jobs := []object{{"id": "gone", "priority": 1000, "duration": 100, "needs": []string{"m"}}}
	for i := range 5000 {
		jobs = append(jobs, object{"id": fmt.Sprint("long", i), "priority": 500, "duration": 200, "needs": []string{"m"}})
		jobs = append(jobs, object{"id": fmt.Sprint("short", i), "priority": 1 + 99*(i/4999), "duration": 100, "needs": []string{"m"}})
	}
	e := restored(t, firstPlan(t, mustParse(t, string(mustJSON(object{"start": 0, "end": 100, "resources": []object{{"id": "m"}}, "jobs": jobs})))))
	e.options.Steps = 1
	steps := spend(t, e, []byte(`{"type": "job.cancelled", "job": "gone"}`))
	if _, placed := e.Snapshot().Placements["short4999"]; !placed || steps > 2000 {
		t.Errorf("after %d steps the plan is %v", steps, e.Snapshot().Placements)
	}
}

func TestLosingOneUnitOfALargePoolMovesOneJob(t *testing.T) {
	const size = 20_000
	var jobs []object
	for i := range size {
		jobs = append(jobs, object{"id": fmt.Sprint("j", i), "priority": 1 + i%7, "duration": 100, "needs": []string{"pool"}})
	}
	file := object{"start": 0, "end": 100, "resources": []object{{"id": "pool", "capacity": size}}, "jobs": jobs}
	plan := firstPlan(t, mustParse(t, string(mustJSON(file))))
	for _, at := range []int{0, 10} { // before they start, and while they run
		e := restored(t, plan)
		steps := spend(t, e, fmt.Appendf(nil, `{"type": "resource.failed", "resource": "pool", "amount": 1, "at": %d}`, at))
		if score := e.Score(); score.Lost != 1 || steps > 120_000 {
			t.Errorf("at %d, after %d steps the score is %+v", at, steps, score)
		}
	}
}

// gappy is one machine with an idle second after each job, and one hole of 100 at nine tenths of the way.
func gappy(size int) object {
	file := object{"start": 0, "resources": []object{{"id": "m"}}}
	jobs, placements := []object{}, object{}
	for i := range size {
		if i != size*9/10 {
			jobs = append(jobs, object{"id": fmt.Sprint("j", i), "duration": 99, "needs": []string{"m"}})
			placements[fmt.Sprint("j", i)] = object{"start": 100 * i, "end": 100*i + 99, "resources": []string{"m"}}
		}
	}
	file["jobs"], file["placements"] = jobs, placements
	return file
}

func TestALookForRoomReadsNoWholeSchedule(t *testing.T) {
	const add = `{"type": "job.added", "job": {"id": "new", "duration": 100, "needs": ["m"]}}`
	place := func(file object) (start, steps int64) {
		e := restored(t, mustParse(t, string(mustJSON(file))))
		steps = spend(t, e, []byte(add))
		if score := e.Score(); score.Unscheduled > 0 {
			t.Fatalf("the score is %+v", score)
		}
		return e.Snapshot().Placements["new"].Start.Unix(), steps
	}
	if start, _ := place(gappy(2000)); start != 179_999 {
		t.Errorf("a near hole was passed over for %d", start)
	}
	_, small := place(gappy(4000))
	if _, large := place(gappy(40_000)); large > 2*small {
		t.Errorf("ten times the jobs took %d steps, up from %d", large, small)
	}
	closed := gappy(20_000)
	closed["end"] = 100 * 20_000
	if start, _ := place(closed); start != 1_799_999 {
		t.Errorf("the only hole was passed over for %d", start)
	}
}

func TestAJobThatAWaitingOneDominatesIsNotSearchedFor(t *testing.T) {
	var jobs []object
	for i := range 600 {
		jobs = append(jobs, object{"id": fmt.Sprint("j", i), "priority": 5, "duration": 100, "needs": []string{"m"}})
	}
	plan := firstPlan(t, mustParse(t, string(mustJSON(object{"start": 0, "end": 30_000, "resources": []object{{"id": "m"}}, "jobs": jobs}))))
	add := func(priority int) (placed bool, steps int64) {
		e := restored(t, plan)
		steps = spend(t, e, fmt.Appendf(nil, `{"type": "job.added", "job": {"id": "new", "priority": %d, "duration": 100, "needs": ["m"]}}`, priority))
		_, placed = e.Snapshot().Placements["new"]
		return placed, steps
	}
	if placed, steps := add(5); placed || steps > 1500 {
		t.Errorf("one like those that wait: placed %v, after %d steps", placed, steps)
	}
	if placed, _ := add(6); !placed {
		t.Error("a better one stayed out")
	}
	for i, job := range plan.Jobs { // as if it had been planned by hand, with the weakest jobs in
		if _, placed := plan.Placements[job.ID]; placed {
			plan.Jobs[i].Priority = new(1)
		}
	}
	if placed, _ := add(5); !placed {
		t.Error("it stayed out, though weaker jobs are in")
	}
}

// The trouble lies beyond all that a stretch from now would hold, and the plan after it stays as it was.
func TestASlideFarAheadEndsWhereThePlansMatchUp(t *testing.T) {
	const size, first = 8000, 6000
	jobs, placements := []object{}, object{}
	for i := range size {
		start := 100*i + 25*min(max(0, i-first-100), 4) + 30*max(0, i-first-200)
		id := fmt.Sprint("j", i)
		jobs = append(jobs, object{"id": id, "priority": 5, "duration": 100, "needs": []string{"m"}, "due": start + 200})
		placements[id] = object{"start": start, "end": start + 100, "resources": []string{"m"}}
	}
	s := newScene(t, string(mustJSON(object{"start": 0, "resources": []object{{"id": "m"}}, "jobs": jobs, "placements": placements})))
	s.send(`{"type": "job.added", "job": {"id": "rush", "priority": 200, "duration": 100, "needs": ["m"], "windows": [{"start": 600000}], "due": 600100}}`)
	s.wantAt("rush", "600000-600100 m", "j5999", "599900-600000 m", "j6300", "633100-633200 m")
	if score := s.engine.Score(); score.Late > 0 {
		t.Errorf("the score is %+v", score)
	}
}
