package repair

import (
	"bytes"
	"flag"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"reslot/repair/internal/board"
	"reslot/schedule"
)

var (
	runs     = flag.Uint64("runs", 120, "how many random runs the property test makes")
	firstRun = flag.Uint64("first-run", 0, "the seed of the first of them")
	keepRuns = flag.String("keep-runs", "", "a folder to write each run's problem, events and updates to, for the referee")
)

// TestRandomRuns drives random problems and events through the engine, and after each revision holds
// it to a witness that knows only the updates, the deltas and the plain checker.
func TestRandomRuns(t *testing.T) {
	for seed := *firstRun; seed < *firstRun+*runs; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { randomRun(t, seed, false) })
	}
}

// TestRandomRunsOfLargeSchedules takes the same runs, with many due dates, down the paths that only a
// large schedule does: ejection chains, windows and dispatching again.
func TestRandomRunsOfLargeSchedules(t *testing.T) {
	for seed := *firstRun; seed < *firstRun+*runs/4; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { randomRun(t, seed, true) })
	}
}

const idleJobs = 3000

func randomRun(t *testing.T, seed uint64, large bool) {
	t.Helper()
	g := newGenerator(seed)
	if large {
		g.features["due"] = 0.9
	}
	file := g.problem()
	options := Options{Seed: seed, Steps: 3000}
	e, plan, err := Load(t.Context(), mustParse(t, string(file)), nil, schedule.Instant{}, options)
	if err != nil {
		t.Fatal(err)
	}
	w := &witness{T: t, applied: map[string]bool{}}
	defer w.keep(seed, file)
	w.see(e, plan)
	now := 0
	for range 25 {
		if large && e.board.Count < idleJobs {
			e.board.Count += idleJobs // real ones would only slow the witness
		}
		batch := Batch{Applied: func(id string) bool { return w.applied[id] }}
		for len(batch.Events) == 0 || g.with("bursts") {
			now += g.IntN(2) * g.IntN(8)
			batch.Events = append(batch.Events, g.event(&w.stored, now))
		}
		w.events = append(w.events, batch.Events...)
		foreseen := e.WhatIf(batch)
		w.explainAll(e)
		var slice *Slice
		if g.with("slices") {
			slice = e.Optimization(0, 1).Next(schedule.Instant{})
		}
		if slice != nil {
			slice.slice.Steps = min(slice.slice.Steps, options.Steps)
			slice.Search(t.Context())
		}
		plan = e.Apply(batch)
		foreseen.Update.TookMicros, foreseen.Delta.Memory = plan.Update.TookMicros, plan.Delta.Memory
		if !reflect.DeepEqual(foreseen, plan) {
			t.Fatalf("what-if gave\n%s\nbut applying gave\n%s", mustJSON(foreseen), mustJSON(plan))
		}
		w.see(e, plan)
		if slice != nil { // the batch has overtaken it
			w.seeGain(e, e.Adopt(schedule.Instant{}, slice))
		}
		if plan.Optimize {
			w.seeGain(e, e.Optimize(t.Context(), 0))
		}
		if g.with("expiry") && *keepRuns == "" { // the referee knows nothing of retention
			if expired := e.Expire(schedule.Tick(int64(now-20)), schedule.Instant{}); expired != nil {
				w.see(e, expired)
			}
		}
		if g.IntN(10) == 0 {
			if e, err = Restore(w.copyOfStore(), options); err != nil {
				t.Fatal(err)
			}
		}
	}
	w.reloads(e)
}

// A witness follows a run as a store and a subscriber do.
type witness struct {
	*testing.T
	stored          schedule.Problem
	applied         map[string]bool
	events, updates [][]byte

	// These are for day_witness_test.go: the placements before this revision, and all that each job has had.
	before                  map[string]schedule.Placement
	places                  map[string][]schedule.Placement
	redefined               map[string]bool
	remedies                int
	burst, resized, backlog bool
}

func (w *witness) see(e *Engine, plan *Plan) {
	w.Helper()
	u := plan.Update
	u.Revision = uint64(len(w.updates) + 1)
	w.updates = append(w.updates, mustJSON(u))
	for _, answer := range u.Events {
		w.applied[answer.ID] = w.applied[answer.ID] || answer.Status == schedule.Applied
	}
	before, heard := maps.Clone(w.stored.Placements), map[string]schedule.Placement{}
	maps.Copy(heard, before)
	for _, c := range u.Changes {
		if w.rewritesThePast(&u, &c) {
			w.Fatalf("revision %d rewrites the past: %s", u.Revision, mustJSON(c))
		}
		if from, had := heard[c.Job]; had != (c.From != nil) || had && !reflect.DeepEqual(from, *c.From) || c.Reason == "" {
			w.Fatalf("revision %d: %s was at %v, but the change is %s", u.Revision, c.Job, from, mustJSON(c))
		}
		if delete(heard, c.Job); c.To != nil {
			heard[c.Job] = *c.To
		}
	}
	w.store(&plan.Delta)
	w.stored.Now, w.stored.Score = u.Now, &u.Score
	if !reflect.DeepEqual(heard, w.stored.Placements) {
		w.Fatalf("revision %d: a subscriber has\n%v\nbut the store has\n%v", u.Revision, heard, w.stored.Placements)
	}
	if got, want := mustJSON(w.copyOfStore()), mustJSON(e.problem(everyReason)); !bytes.Equal(got, want) {
		w.Fatalf("revision %d: the store has\n%s\nbut the engine has\n%s", u.Revision, got, want)
	}
	if broken := schedule.Check(e.Snapshot()); len(broken) > 0 {
		w.Fatalf("revision %d breaks %v\n%s", u.Revision, broken, w.updates[len(w.updates)-1])
	}
	w.checkPresumptions(&u)
	w.checkReasons(&u, before)
	got, want := u.Score, schedule.Evaluate(&w.stored, before)
	rounding := 1e-6 * float64(len(w.stored.Jobs))
	if math.Abs(got.Lost-want.Lost) <= rounding && math.Abs(got.Cost-want.Cost) <= rounding*e.board.Weights.Lost {
		got.Lost, got.Cost = want.Lost, want.Cost
	}
	if got != want {
		w.Fatalf("revision %d scores %+v, but the plain scorer says %+v", u.Revision, got, want)
	}
}

// rewritesThePast reports whether a change moves finished work, or plans work before the notice.
func (w *witness) rewritesThePast(u *schedule.Update, c *schedule.Change) bool {
	if withdraws(u) {
		return false
	}
	if c.From != nil && c.From.State == schedule.Finished {
		return !c.Removed && !slices.Contains(u.Jobs, c.Job)
	}
	if c.From != nil && c.To != nil && c.To.Start == c.From.Start && u.Now.Unix() <= c.To.End.Unix() && c.To.End.Unix() < c.From.End.Unix() {
		return false // it stops early, for an outage ahead
	}
	if job := w.job(c.Job); c.From != nil && c.To != nil && c.To.Start == c.From.Start && (job.Pause || job.Split != nil || c.From.Pieces != nil) {
		return false // it keeps the work done
	}
	return c.To != nil && c.To.State == "" && c.To.Start.Unix() < u.Now.Unix()+int64(w.stored.Notice) && !samePlacement(c.From, c.To)
}

// seeGain checks that a re-optimisation pays for its moves and keeps the freeze.
func (w *witness) seeGain(e *Engine, plan *Plan) {
	w.Helper()
	if plan == nil {
		return
	}
	before, after := schedule.Evaluate(&w.stored, nil), plan.Update.Score
	gained := after.Lost < before.Lost || after.Lost == before.Lost && after.Cost < before.Cost
	if e.board.Weights.OneLevel {
		gained = after.Cost < before.Cost
	}
	if after.Short != before.Short {
		gained = after.Short < before.Short
	}
	frozen := func(at *schedule.Placement) bool {
		return at != nil && at.Start.Unix() < plan.Update.Now.Unix()+int64(w.stored.Freeze)
	}
	if !gained || slices.ContainsFunc(plan.Update.Changes, func(c schedule.Change) bool { return frozen(c.From) || frozen(c.To) }) {
		w.Fatalf("from %+v, re-optimising gave %s", before, mustJSON(plan.Update))
	}
	w.see(e, plan)
}

func (w *witness) store(d *schedule.Delta) {
	p := &w.stored
	if d.Whole != nil {
		*p = *d.Whole
		return
	}
	for _, name := range d.Removed {
		p.Jobs = slices.DeleteFunc(p.Jobs, func(j schedule.Job) bool { return j.ID == name })
		delete(p.Placements, name)
		delete(p.Reasons, name)
	}
	for key, row := range d.Memory {
		if p.Memory == nil {
			p.Memory = map[string]string{}
		}
		p.Memory[key] = row
	}
	maps.DeleteFunc(p.Memory, func(_, row string) bool { return row == "" })
	if len(p.Memory) == 0 {
		p.Memory = nil
	}
	p.Resources = slices.DeleteFunc(p.Resources, func(r schedule.Resource) bool { return slices.Contains(d.RemovedResources, r.ID) })
	p.Resources = replaceByID(p.Resources, d.Resources, func(r schedule.Resource) string { return r.ID })
	p.Jobs = replaceByID(p.Jobs, d.Jobs, func(j schedule.Job) string { return j.ID })
	for _, s := range d.Standings {
		if delete(p.Placements, s.Job); s.Placement != nil {
			p.Placements[s.Job] = *s.Placement
		}
		p.Reasons[s.Job] = s.Reason
	}
}

func replaceByID[T any](list, changed []T, id func(T) string) []T {
	for _, item := range changed {
		if i := slices.IndexFunc(list, func(other T) bool { return id(other) == id(item) }); i >= 0 {
			list[i] = item
		} else {
			list = append(list, item)
		}
	}
	return list
}

func (w *witness) copyOfStore() *schedule.Problem {
	p := w.stored
	p.Jobs, p.Resources = slices.Clone(p.Jobs), slices.Clone(p.Resources)
	return &p
}

// explainAll also checks that a job is left out only if it has no free place.
func (w *witness) explainAll(e *Engine) {
	for i := range w.stored.Jobs {
		x, err := e.Explain(w.stored.Jobs[i].ID, schedule.Instant{})
		if err != nil || x.Summary == "" || (x.Placement == nil) != (x.Obstacle != "") {
			w.Fatalf("explaining gave %s, %v", mustJSON(x), err)
		}
		w.checkRemedy(e, x)
		j := e.jobIDs[x.Job.ID]
		plain := len(x.Job.After) == 0 && x.Job.Group == "" && !e.board.Weights.OneLevel && !slices.ContainsFunc(e.board.Resources, func(r board.Resource) bool { return r.Def.Sequenced })
		if x.Placement == nil && plain && e.search.Placer.HasFreePlace(j) {
			w.Fatalf("after revision %d, %s is left out though it has a free place", len(w.updates), x.Job.ID)
		}
	}
}

// reloads checks that a snapshot goes back in unchanged, over the schedule and on its own.
func (w *witness) reloads(e *Engine) {
	snapshot := e.Snapshot()
	for _, previous := range []*Engine{e, nil} {
		if previous == nil && e.board.Totals.Pins > 0 {
			continue // a fresh load tries a waiting pin again, and may displace others for it
		}
		loaded, _, err := Load(w.Context(), mustParse(w.T, string(mustJSON(snapshot))), previous, schedule.Instant{}, Options{})
		if err != nil {
			w.Fatal(err)
		}
		again := loaded.Snapshot()
		for name, at := range snapshot.Placements {
			if now := again.Placements[name]; !samePlacement(&at, &now) {
				w.Fatalf("loading the snapshot moved %s from %v to %v\n%s", name, at, now, mustJSON(snapshot))
			}
		}
		if broken := schedule.Check(again); len(broken) > 0 {
			w.Fatalf("loading the snapshot breaks %v", broken)
		}
	}
}

func (w *witness) keep(seed uint64, problem []byte) {
	if *keepRuns == "" {
		return
	}
	newline := []byte("\n")
	for suffix, data := range map[string][]byte{
		".json": problem, ".events.jsonl": bytes.Join(w.events, newline), ".updates.jsonl": bytes.Join(w.updates, newline),
	} {
		if err := os.WriteFile(filepath.Join(*keepRuns, fmt.Sprint(seed, suffix)), data, 0o600); err != nil {
			w.Error(err)
		}
	}
}

func mustParse(t *testing.T, text string) *schedule.Problem {
	t.Helper()
	p, err := schedule.Parse([]byte(text), "test.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return p
}
