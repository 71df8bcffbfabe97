package study

import (
	"fmt"
	"math"
	"math/rand/v2"

	"reslot/repair/csp"
)

// planted is a kind of random problem with a hidden solution. Each variable has k values and c constraints, and
// each constraint forbids a pair of values with chance p, unless both are the hidden ones.
type planted struct {
	k, c int
	p    float64
}

func wrongRepairs(l *lab) *table {
	trials := 50 * l.Runs
	wrong := []int{1, 3, 5, 7, 9}
	t := newTable(fmt.Sprintf("Chance of a wrong repair (%d trials)", trials), wrong)
	t.rows[0].measure = "d"
	for _, kind := range []planted{{k: 3, c: 25, p: 0.4}, {k: 10, c: 25, p: 0.4}, {k: 10, c: 60, p: 0.25}} {
		measured := t.row(fmt.Sprintf("k = %d, c = %d, p = %g: measured", kind.k, kind.c, kind.p), "at most the bound")
		bound := t.row("its bound", "(k − 1)·exp(−2(pc − d)²/c)")
		for _, d := range wrong {
			errors := 0
			l.repeat(trials, func(seed uint64) csp.Result {
				if !l.repairsRightly(kind, d, seed) {
					errors++
				}
				return csp.Result{}
			})
			measured.add(fmt.Sprintf("%.4f", float64(errors)/float64(trials)))
			bound.add(fmt.Sprintf("%.4f", kind.bound(d)))
		}
	}
	return t
}

func (kind planted) bound(d int) float64 {
	gap := kind.p*float64(kind.c) - float64(d)
	return float64(kind.k-1) * math.Exp(-2*gap*gap/float64(kind.c))
}

// repairsRightly has the solver choose a value for one variable, in the bound's worst case: all d wrong variables
// are its neighbours. Only that variable's constraints bear on the choice, so the others are not drawn.
func (l *lab) repairsRightly(kind planted, d int, seed uint64) bool {
	const hidden = 0
	rng := rand.New(rand.NewPCG(seed, 1))
	domain := rng.Perm(kind.k)
	var problem csp.Problem
	repaired, start := problem.Variable(domain...), []int{csp.Unassigned}
	for i := range kind.c {
		value := hidden
		if i < d {
			value = 1 + rng.IntN(kind.k-1)
		}
		forbidden := make([]bool, kind.k*kind.k)
		for pair := 1; pair < len(forbidden); pair++ {
			forbidden[pair] = rng.Float64() < kind.p
		}
		start = append(start, value)
		l.ok(problem.Add(csp.Func([]int{repaired, problem.Variable(domain...)}, func(values []int) bool {
			return !forbidden[values[0]*kind.k+values[1]]
		})))
	}
	r, err := problem.Solve(l.ctx, csp.Options{Strategy: csp.Greedy, Seed: seed, Start: start})
	return l.ok(err) && r.Values != nil && r.Values[repaired] == hidden
}
