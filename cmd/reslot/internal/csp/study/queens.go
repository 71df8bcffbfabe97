package study

import (
	"fmt"

	"reslot/cmd/reslot/internal/csp/queens"
	"reslot/repair/csp"
)

func (l *lab) queens(runs, n int, strategy csp.Strategy) results {
	return l.repeat(runs, func(seed uint64) csp.Result {
		return l.solve(queens.Board(n), csp.Options{Strategy: strategy, Seed: seed, NoRestarts: true})
	})
}

func (l *lab) greedyStart(n int, seed uint64) []int {
	return l.solve(queens.Board(n), csp.Options{Strategy: csp.Greedy, Seed: seed}).Values
}

func repairQueens(l *lab) *table {
	sizes := l.sizes(10, 100, 1000, 10_000, 100_000, 1_000_000)
	t := newTable(fmt.Sprintf("Repairing queens (%d runs)", l.Runs), sizes)
	attacked := t.row("Greedy start: mean conflicted", "3.1 at n = 10, 12.8 at 1000000")
	climbSolved := t.row("Hill climbing: solved", "always for n ≥ 100")
	climbRepairs := t.row("Hill climbing: mean repairs", "about 50 at any size")
	informedSolved := t.row("Informed: solved", "")
	informedRepairs := t.row("Informed: mean repairs", "fewer than hill climbing")
	backtracked := t.row("Informed: runs that backtracked", "none for n > 100")
	for _, n := range sizes {
		var counts []float64
		l.repeat(l.Runs, func(seed uint64) csp.Result {
			counts = append(counts, float64(conflicted(queens.Board(n), l.greedyStart(n, seed))))
			return csp.Result{}
		})
		attacked.add(mean(counts))
		climbs, informed := l.queens(l.Runs, n, csp.HillClimb), l.queens(l.Runs, n, csp.Informed)
		climbSolved.add(climbs.percent(solved))
		climbRepairs.add(mean(climbs.moves(1)))
		informedSolved.add(informed.percent(solved))
		informedRepairs.add(mean(informed.moves(1)))
		backtracked.add(informed.percent(func(r csp.Result) bool { return r.Backtracks > 0 }))
	}
	return t
}

func conflicted(model csp.Model, values []int) (count int) {
	counters := model.NewCounters()
	for v, value := range values {
		counters.Assign(v, value)
	}
	for v, value := range values {
		if counters.Cost(v, value) > 0 {
			count++
		}
	}
	return count
}

func buildQueens(l *lab) *table {
	sizes := l.sizes(10, 100, 1000)
	t := newTable(fmt.Sprintf("Placing queens one by one (%d runs)", l.Runs), sizes)
	for _, baseline := range []struct {
		strategy           csp.Strategy
		measure, published string
	}{
		{csp.Backtrack, "Plain backtracking: solved", "swamped at n = 1000"},
		{csp.LasVegas, "Las Vegas: solved", ""},
		{csp.MostConstrained, "Most constrained first: solved", "81% at n = 1000"},
	} {
		r := t.row(baseline.measure, baseline.published)
		for _, n := range sizes {
			r.add(l.queens(l.Runs, n, baseline.strategy).percent(solved))
		}
	}
	return t
}

func networkQueens(l *lab) *table {
	sizes := l.sizes(16, 64, 256, 1024)
	t := newTable(fmt.Sprintf("The network on queens (%d runs)", l.Runs), sizes)
	coldSolved := t.row("From all off: solved", "")
	coldFlips := t.row("From all off: median flips / n", "about 1.16 (cycles)")
	warmRepairs := t.row("From the greedy start: mean flips / 2", "like hill climbing")
	climbRepairs := t.row("Hill climbing from there: mean repairs", "")
	for _, n := range sizes {
		cold := l.queens(l.Runs, n, csp.Network)
		coldSolved.add(cold.percent(solved))
		coldFlips.add(median(cold.moves(n), 2))
		warm := l.repeat(l.Runs, func(seed uint64) csp.Result {
			start := l.greedyStart(n, seed)
			return l.solve(queens.Board(n), csp.Options{Strategy: csp.Network, Seed: seed, Start: start, NoRestarts: true})
		})
		warmRepairs.add(mean(warm.moves(2))) // a repair is one neuron off and one on
		climbRepairs.add(mean(l.queens(l.Runs, n, csp.HillClimb).moves(1)))
	}
	return t
}
