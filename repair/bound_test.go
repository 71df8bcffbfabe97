package repair

import (
	"testing"

	"reslot/schedule"
)

func TestBounds(t *testing.T) {
	for name, c := range map[string]struct {
		problem string
		want    schedule.Bound
	}{
		"critical path": {`
weights: {makespan: 1}
resources: [{id: m}, {id: n}]
jobs: [{id: a, duration: 5, needs: [m]}, {id: b, duration: 7, needs: [n], after: [{job: a, min_gap: 2}]}]`,
			schedule.Bound{Cost: 14, Makespan: 14, Proved: true}},
		"load that does not divide": {`
weights: {makespan: 1}
resources: [{id: m}, {id: n}]
jobs: [{id: a, duration: 4, needs: [{any: [m, n]}]}, {id: b, duration: 4, needs: [{any: [m, n]}]}, {id: c, duration: 4, needs: [{any: [m, n]}]}]`,
			schedule.Bound{Cost: 6, Makespan: 6}},
		"late with no contention": {`
resources: [{id: m, windows: [[10, 100]]}]
jobs: [{id: a, priority: 3, duration: 5, needs: [m], due: 8}]`,
			schedule.Bound{Cost: 21, Makespan: 15, Proved: true}},
		"knapsack, and a job with no window": {`
end: 10
resources: [{id: m}]
jobs: [{id: a, priority: 9, duration: 5, needs: [m]}, {id: b, priority: 5, duration: 5, needs: [m]},
       {id: c, priority: 2, duration: 5, needs: [m]}, {id: d, priority: 4, duration: 5, needs: [m], windows: []}]`,
			schedule.Bound{Lost: 6, Proved: true}},
	} {
		if got := *firstPlan(t, mustParse(t, "start: 0"+c.problem)).Bound; got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

// The bound of a first plan has to hold for what a long search finds too.
func TestNoSearchBeatsABound(t *testing.T) {
	for seed := range uint64(150) {
		file := string(newGenerator(seed).problem())
		bound := firstPlan(t, mustParse(t, file)).Bound
		best, err := Solve(t.Context(), mustParse(t, file), Options{Seed: seed, Steps: 30_000})
		if err != nil {
			t.Fatal(err)
		}
		const rounding = 1e-4
		if s := best.Score; s.Lost < bound.Lost-rounding || s.Lost == 0 && (s.Cost < bound.Cost-rounding || s.Makespan < bound.Makespan) {
			t.Fatalf("seed %d: %+v beats %+v\n%s", seed, s, bound, file)
		}
	}
}
