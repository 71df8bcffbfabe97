package repair

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"reslot/repair/internal/basic"
	"reslot/schedule"
)

var (
	smallRuns  = flag.Uint64("small", 150, "how many small repairs are compared with an exhaustive search")
	firstSmall = flag.Uint64("first-small", 0, "the seed of the first of them")
)

// TestSmallRepairsLoseNoNeedlessPriority sends one event to the best plan of a few jobs, among many that
// are idle, and compares the repair with an exhaustive search. To cover a new rule, draw it in smallGenerator.
func TestSmallRepairsLoseNoNeedlessPriority(t *testing.T) { compareSmallRepairs(t, false, 0.002) }

// TestSmallRepairsUnderAllRules does the same with hours, pauses, splits, a stock and owners together.
func TestSmallRepairsUnderAllRules(t *testing.T) { compareSmallRepairs(t, true, 0.01) }

func compareSmallRepairs(t *testing.T, allRules bool, allowedShare float64) {
	t.Helper()
	var missed, steps int64
	for seed := *firstSmall; seed < *firstSmall+*smallRuns; seed++ {
		g := &smallGenerator{generator: newGenerator(seed), allRules: allRules}
		p := mustParse(t, string(g.problem()))
		p.Placements = searchExhaustively(p, g.Rand, math.Inf(1), func(string) float64 { return 1e4 })
		event := g.event(p)
		e := loadAmongIdle(t, p)
		steps -= e.board.Steps
		update := e.Apply(Batch{Events: [][]byte{event}}).Update
		steps += e.board.Steps
		after := e.Snapshot()
		if broken := schedule.Check(after); len(broken) > 0 || update.Events[0].Status != schedule.Applied {
			t.Fatalf("seed %d: %s gives %s, which breaks %v", seed, event, mustJSON(update), broken)
		}
		after.Jobs = slices.DeleteFunc(after.Jobs, func(j schedule.Job) bool { return j.Labels["idle"] != "" })
		if better := betterPlan(after, update.Score.Lost+shortPrice*float64(update.Score.Short), g.Rand); better != nil {
			missed++
			t.Logf("seed %d loses %v, short by %d:\n%s\n%s\ngot: %s\nbetter: %s", seed, update.Score.Lost, update.Score.Short, mustJSON(p), event, mustJSON(update.Changes), mustJSON(better))
		}
	}
	t.Logf("%d of %d lose needless priority; a repair takes %d steps on average", missed, *smallRuns, steps/int64(*smallRuns))
	if float64(missed) > math.Ceil(allowedShare*float64(*smallRuns)) {
		t.Fail()
	}
}

// TestKnownSmallRepairs holds the engine to small repairs whose best score is known. The first few each
// show one way to miss a gain, and the rest come from an exhaustive search.
func TestKnownSmallRepairs(t *testing.T) {
	data, err := os.ReadFile("testdata/small.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(data) {
		var known struct {
			Name           string
			Problem, Event json.RawMessage
			Lost           float64
			Cost           *float64
		}
		if err := json.Unmarshal(line, &known); err != nil {
			t.Fatal(err)
		}
		e := loadAmongIdle(t, mustParse(t, string(known.Problem)))
		score := e.Apply(Batch{Events: [][]byte{known.Event}}).Update.Score
		broken := schedule.Check(e.Snapshot())
		if len(broken) > 0 || score.Lost > known.Lost+0.001 || known.Cost != nil && score.Cost > *known.Cost {
			t.Errorf("%s scores %+v and breaks %v:\n%s", known.Name, score, broken, line)
		}
	}
}

// betterPlan returns a plan that keeps the same pins, and places more of them or loses less; or nil.
func betterPlan(p *schedule.Problem, lost float64, rng *rand.Rand) map[string]schedule.Placement {
	pinPrice := func(job string) float64 {
		if _, placed := p.Placements[job]; placed {
			return 1e7
		}
		return 1e4
	}
	for _, job := range p.Jobs {
		if _, placed := p.Placements[job.ID]; !placed && job.Pin != nil {
			lost += pinPrice(job.ID)
		}
	}
	better := searchExhaustively(p, rng, lost, pinPrice)
	return better
}

// loadAmongIdle loads a plan with enough jobs that need nothing to make it no tiny schedule.
func loadAmongIdle(t *testing.T, small *schedule.Problem) *Engine {
	t.Helper()
	p := *small
	p.Jobs, p.Placements = slices.Clone(p.Jobs), map[string]schedule.Placement{}
	maps.Copy(p.Placements, small.Placements)
	for i := range 70 {
		id := fmt.Sprint("idle", i)
		p.Jobs = append(p.Jobs, schedule.Job{ID: id, Priority: new(3), Mode: schedule.Mode{Duration: new(schedule.Duration(grain))}, Labels: map[string]string{"idle": "yes"}})
		p.Placements[id] = schedule.Placement{Start: schedule.Tick(p.End.Unix() - grain), End: p.End}
	}
	e, _, err := Load(t.Context(), &p, nil, schedule.Instant{}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// A smallGenerator makes problems of 3 to 7 jobs, with all times on the grid.
type smallGenerator struct {
	*generator
	pool int // the capacity of a shared resource, if there is one
	// allRules adds hours, pieces, a stock and owners, for at most 4 jobs: they leave a search little to prune.
	allRules bool
}

func (g *smallGenerator) time(first, last int) int {
	return first + grain*g.IntN((last-first)/grain+1)
}

func (g *smallGenerator) problem() []byte {
	g.horizon, g.resources = g.time(80, 130), []string{"a", "b"}[:1+g.IntN(2)]
	var resources, jobs []any
	for _, id := range g.resources {
		r := object{"id": id}
		if g.with("changeover") {
			r["changeover"] = object{"default": 10, "matrix": object{"x": object{"y": g.time(10, 20)}}}
		}
		if g.with("outage") {
			start := g.time(0, g.horizon-grain)
			r["outages"] = []any{object{"id": "o", "start": start, "end": start + g.time(10, 30)}}
		}
		resources = append(resources, r)
	}
	if g.IntN(3) == 0 {
		g.pool = 2 + g.IntN(2)
		resources = append(resources, object{"id": "pool", "capacity": g.pool})
	}
	var names []string
	for i := range 3 + g.IntN(5-3*basic.Btoi(g.allRules)) {
		name := fmt.Sprint("j", i)
		jobs, names = append(jobs, g.job(name, names)), append(names, name)
	}
	p := object{"start": 0, "end": g.horizon, "resources": resources, "jobs": jobs}
	if g.allRules {
		g.addRules(p)
	}
	return mustJSON(p)
}

func (g *smallGenerator) mode() object {
	needs := []any{g.anyResource()}
	if g.IntN(3) == 0 {
		needs[0] = object{"any": g.resources}
	}
	if g.pool > 0 && g.IntN(3) > 0 {
		needs = append(needs, object{"resource": "pool", "amount": 1 + g.IntN(2)})[g.IntN(4)/3:]
	}
	duration := g.time(10, 40)
	m := object{"duration": duration, "min_duration": duration, "needs": needs}
	if g.with("shorten") {
		m["min_duration"] = g.time(grain, duration)
	}
	var windows []any
	for range []int{0, 1, 1, 2}[g.IntN(4)] {
		start := g.time(0, g.horizon-duration)
		windows = append(windows, []int{start, g.time(start+duration, g.horizon)})
	}
	if windows != nil {
		m["windows"] = windows
	}
	return m
}

func (g *smallGenerator) job(id string, leaders []string) object {
	j := g.mode()
	if g.with("modes") {
		j = object{"modes": []any{j, g.mode()}}
	}
	j["id"], j["priority"], j["family"] = id, []int{1, 1, 2, 3, 5, 8}[g.IntN(6)], []string{"x", "y"}[g.IntN(2)]
	for _, field := range []string{"setup", "teardown"} {
		if g.with(field) {
			j[field] = grain
		}
	}
	var after []any
	for _, leader := range leaders {
		if g.with("links") && g.IntN(len(leaders)) < 2 {
			after = append(after, g.link(leader))
		}
	}
	if after != nil {
		j["after"] = after
	}
	if g.with("due") {
		j["due"] = g.time(10, g.horizon)
	}
	if g.with("group") {
		j["group"] = []string{"g", "h"}[g.IntN(2)]
	}
	if g.with("pin") && g.IntN(2) == 0 {
		j["pin"] = object{"start": g.time(0, g.horizon-20)}
	}
	if g.allRules {
		g.addJobRules(j)
	}
	return j
}

func (g *smallGenerator) link(leader string) object {
	gap := g.time(0, 10)
	l := object{"job": leader, "min_gap": gap, "from": []string{"end", "end", "start"}[g.IntN(3)]}
	if g.IntN(2) == 0 {
		l["max_gap"] = gap + g.time(0, 20)
	}
	return l
}

func (g *smallGenerator) event(p *schedule.Problem) []byte {
	var names []string
	for i := range p.Jobs {
		names = append(names, p.Jobs[i].ID)
	}
	i, start := g.IntN(len(names)), g.time(0, g.horizon-20)
	if g.allRules && g.IntN(5) == 0 {
		kind := []schedule.EventType{schedule.StockDelivered, schedule.StockCounted}[g.IntN(2)]
		return mustJSON(object{"type": kind, "resource": "store", "start": start, "amount": 1 + g.IntN(2)})
	}
	return mustJSON(map[int]object{
		0: {"type": schedule.JobAdded, "job": g.job("new", names)},
		1: {"type": schedule.JobAdded, "job": g.job("new", nil)},
		2: {"type": schedule.ResourceFailed, "resource": g.anyResource(), "start": start, "end": start + g.time(10, 40)},
		3: {"type": schedule.JobUpdated, "job": g.job(names[i], names[:i])},
		4: {"type": schedule.JobCancelled, "job": names[i]},
		5: {"type": schedule.JobPinned, "job": names[i], "start": start},
		6: {"type": schedule.JobUnpinned, "job": names[i]},
		7: {"type": schedule.ResourceRestored, "resource": g.anyResource(), "outage": "o"},
	}[[]int{0, 1, 2, 2, 3, 3, 4, 5, 6, 7}[g.IntN(10)]])
}
