package repair

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"reslot/repair/internal/basic"
	"reslot/schedule"
)

type object = map[string]any

// A generator makes small, crowded problems and events for them. Each seed turns on a different mix
// of features, so that some runs are simple and some have everything at once.
type generator struct {
	*rand.Rand
	horizon   int
	resources []string
	features  map[string]float64
	serial    int
	stocked   map[string]bool
	owners    []object
	sent      []string // the ids of its events
}

func newGenerator(seed uint64) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1)), features: map[string]float64{}, stocked: map[string]bool{}}
	g.horizon = 60 + g.IntN(100)
	return g
}

// with reports whether to use a feature here. About half of all runs never use it.
func (g *generator) with(feature string) bool {
	if _, chosen := g.features[feature]; !chosen {
		g.features[feature] = max(0, g.Float64()-0.45)
	}
	return g.Float64() < g.features[feature]
}

func (g *generator) id(prefix string) string {
	g.serial++
	return fmt.Sprint(prefix, g.serial)
}

func (g *generator) anyResource() string { return g.resources[g.IntN(len(g.resources))] }

func (g *generator) windows(now int, priced bool) []any {
	windows := []any{}
	for range 1 + g.IntN(3) {
		start := now + g.IntN(g.horizon) - 10
		w := object{"start": start, "end": start + 2 + g.IntN(g.horizon/2)}
		if priced && g.with("penalty") {
			w["penalty"] = g.IntN(900)
		}
		windows = append(windows, w)
	}
	return windows
}

func (g *generator) resource(id string, now int) object {
	r := object{"id": id}
	switch {
	case g.with("capacity"):
		r["capacity"] = 2 + g.IntN(4)
	case g.with("changeover"):
		r["changeover"] = object{"default": g.IntN(4), "matrix": object{"a": object{"b": g.IntN(12), "a": g.IntN(2)}, "c": object{"a": 9}}}
	}
	if r["capacity"] == nil && g.with("slew") {
		r["slew"] = object{"rate": 20, "settle": g.IntN(2)}
	}
	if g.with("hours") {
		r["windows"] = g.windows(now, false)
	}
	g.addSite(r)
	if g.with("outages") {
		start := now + g.IntN(g.horizon) - 5
		r["outages"] = []any{object{"id": g.id("o"), "start": start, "end": start + 1 + g.IntN(15)}}
	}
	g.addHoursAndStock(r, now)
	return r
}

func (g *generator) mode(now int) object {
	duration := 1 + g.IntN(12)
	if g.with("milestone") && g.IntN(3) == 0 {
		duration = 0
	}
	m := object{"duration": duration}
	if duration > 1 && g.with("shorten") {
		m["min_duration"] = 1 + g.IntN(duration)
	}
	if g.with("setup") {
		m["setup"], m["teardown"] = g.IntN(3), g.IntN(3)
	}
	needs := []any{}
	for len(needs) == 0 || len(needs) < 5 && g.with("needs") {
		need := object{"any": []string{g.anyResource()}}
		if g.with("any") {
			need["any"] = g.resources[g.IntN(len(g.resources)):]
		}
		if g.with("amount") {
			need["amount"] = 1 + g.IntN(3)
		}
		needs = append(needs, need)
	}
	m["needs"] = needs[basic.Btoi(g.with("idle") && g.IntN(3) == 0):]
	if g.with("windows") || g.with("more windows") {
		m["windows"] = g.windows(now, true)
	}
	if g.with("penalty") {
		m["penalty"] = g.IntN(700)
	}
	return m
}

func (g *generator) job(id string, now int, others []string) object {
	j := g.mode(now)
	if g.with("modes") {
		j = object{"modes": []any{j, g.mode(now)}}
	}
	j["id"], j["priority"], j["family"] = id, 1+g.IntN(9), string(rune('a'+g.IntN(3)))
	if !g.with("no target") {
		j["target"] = object{"ra": g.IntN(360), "dec": g.IntN(90)}
	}
	g.addSky(j, now)
	var after []any
	for len(others) > 0 && len(after) < 2 && g.with("links") {
		l := object{"job": others[g.IntN(len(others))], "min_gap": g.IntN(5)}
		if g.with("max_gap") {
			l["max_gap"] = 5 + g.IntN(20)
			if g.beyondTheReferee("lapse") {
				l["lapse"] = true
			}
		}
		if g.with("from") {
			l["from"] = "start"
		}
		after = append(after, l)
	}
	if after != nil {
		j["after"] = after
	}
	if g.with("due") {
		j["due"] = now + g.IntN(g.horizon)
	}
	if g.with("group") {
		j["group"] = fmt.Sprint("g", g.IntN(4))
	}
	if g.with("pin") && g.IntN(2) == 0 {
		j["pin"] = g.pin(now)
	}
	if g.with("preempts") {
		j["preempts"], j["priority"], j["windows"] = true, 20, []any{[]int{now, now + 14}}
	}
	g.addPiecesAndFlows(j)
	return j
}

func (g *generator) pin(now int) object {
	if g.IntN(3) == 0 {
		return object{"resources": []string{g.anyResource()}}
	}
	return object{"start": now + g.IntN(g.horizon/2)}
}

func (g *generator) problem() []byte {
	p := object{"name": "random", "start": 0, "weights": object{}}
	if !g.with("open") {
		p["end"] = g.horizon
	}
	for _, field := range []string{"notice", "freeze", "slack"} {
		if g.with(field) {
			p[field] = g.IntN(8)
		}
	}
	if g.beyondTheReferee("grace") {
		p["grace"] = 1 + g.IntN(12)
	}
	for _, weight := range []string{"move", "shift", "late", "makespan", "lost"} {
		if g.with(weight) {
			p["weights"].(object)[weight] = g.IntN(5) * []int{1, 300}[g.IntN(2)]
		}
	}
	g.addSettings(p)
	var resources, jobs []any
	for range 1 + g.IntN(5) + 4*basic.Btoi(g.with("crews")) {
		g.resources = append(g.resources, g.id("r"))
		resources = append(resources, g.resource(g.resources[len(g.resources)-1], 0))
	}
	var names []string
	for range 2 + g.IntN(24) {
		name := g.id("j")
		jobs, names = append(jobs, g.job(name, 0, names)), append(names, name)
	}
	p["resources"], p["jobs"] = resources, jobs
	return mustJSON(p)
}

// event makes an event that is usually valid for the schedule as it stands.
func (g *generator) event(p *schedule.Problem, now int) []byte {
	var names, begun []string
	for i := range p.Jobs {
		names = append(names, p.Jobs[i].ID)
		if at, ok := p.Placements[p.Jobs[i].ID]; ok && basic.Abs(at.Start.Unix()-int64(now)) < 12 {
			begun = append(begun, p.Jobs[i].ID)
		}
	}
	anyOf := func(list []string) string { return append(slices.Clip(list), "j1")[g.IntN(max(1, len(list)))] }
	e := object{"id": g.id("e"), "at": now}
	set := func(kind schedule.EventType, fields ...any) {
		e["type"] = kind
		for i := 0; i < len(fields); i += 2 {
			if _, required := fields[i+1].(string); required || i == 0 && fields[i] != "start" || g.IntN(2) == 0 {
				e[fields[i].(string)] = fields[i+1]
			}
		}
	}
	defer func() { g.sent = append(g.sent, e["id"].(string)) }()
	switch r := g.anyResource(); {
	case g.stocked[r] && g.IntN(5) == 0:
		maps.Copy(e, g.stockEvent(r, now))
		return mustJSON(e)
	case g.with("reports"):
		maps.Copy(e, g.report(p, now))
		return mustJSON(e)
	case g.beyondTheReferee("corrections"):
		maps.Copy(e, g.correction(p, now))
		return mustJSON(e)
	}
	switch g.IntN(20) {
	case 0, 1, 2:
		set(schedule.ResourceFailed, "resource", g.anyResource(), "start", now+g.IntN(20)-5, "end", now+g.IntN(30), "amount", 1+g.IntN(2))
	case 3, 4:
		set(schedule.ResourceRestored, "resource", g.anyResource())
	case 5:
		set(schedule.ResourceUpdated, "resource", g.resource(g.anyResource(), now))
	case 6, 7, 8:
		set(schedule.JobAdded, "job", g.job([]string{g.id("j"), g.id("j"), "j7"}[g.IntN(3)], now, names))
	case 9, 10:
		set(schedule.JobUpdated, "job", g.job(anyOf(names), now, names))
	case 11, 12:
		set(schedule.JobCancelled, "job", []string{anyOf(names), anyOf(names), "j7"}[g.IntN(3)])
	case 13:
		set(schedule.JobStarted, "job", anyOf(begun), "start", now+g.IntN(6)-4)
	case 14:
		set(schedule.JobDelayed, "job", anyOf(begun))
		e["end"] = now + g.IntN(15)
	case 15:
		set([]schedule.EventType{schedule.JobFinished, schedule.JobFailed}[g.IntN(2)], "job", anyOf(begun))
	case 16, 17:
		set(schedule.JobPinned, "job", anyOf(names), "start", now+g.IntN(30))
	case 18:
		set(schedule.JobUnpinned, "job", anyOf(names))
	default:
		switch g.IntN(4) {
		case 0:
			set(schedule.ResourceAdded, "resource", g.resource(g.id("r"), now))
		case 1:
			set(schedule.ClockAdvanced)
			e["id"] = "again"
		default:
			set(schedule.OptimizeRequested)
		}
	}
	return mustJSON(e)
}

func mustJSON(v any) []byte {
	data, err := json.Marshal(v)
	if err != nil {
		panic(err)
	}
	return data
}
