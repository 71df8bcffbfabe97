package queens_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"reslot/cmd/reslot/internal/csp/queens"
	"reslot/repair/csp"
)

func peaceful(columns []int) bool {
	lines := map[[2]int]bool{}
	for row, column := range columns {
		if column < 0 || column >= len(columns) {
			return false
		}
		lines[[2]int{0, column}], lines[[2]int{1, row + column}], lines[[2]int{2, row - column}] = true, true, true
	}
	return len(lines) == 3*len(columns)
}

func solve(tb testing.TB, n int, options csp.Options) csp.Result {
	tb.Helper()
	r, err := csp.Solve(tb.Context(), queens.Board(n), options)
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

func TestEveryStrategyOnSmallBoards(t *testing.T) {
	for _, strategy := range csp.Strategies() {
		for n := 1; n <= 10; n++ {
			options := csp.Options{Strategy: strategy, Seed: uint64(n), MaxMoves: 500_000}
			solvable := n != 2 && n != 3
			if !solvable {
				options.MaxMoves = 1000
			}
			r := solve(t, n, options)
			if r.Solved != (len(r.Values) == n && peaceful(r.Values)) || r.Solved != solvable && strategy != csp.Greedy {
				t.Errorf("%s on %d queens gave %+v", strategy, n, r)
			}
		}
	}
}

func TestRepairsDoNotGrowWithTheBoard(t *testing.T) {
	for _, strategy := range []csp.Strategy{csp.HillClimb, csp.Informed} {
		for _, n := range []int{1000, 50_000} {
			r := solve(t, n, csp.Options{Strategy: strategy, Seed: 1, MaxMoves: 200})
			if !r.Solved || len(r.Values) != n || !peaceful(r.Values) {
				t.Errorf("%s left %d conflicts among %d queens after %d moves", strategy, r.Conflicts, n, r.Moves)
			}
		}
	}
}

// attackedLines counts the plain way.
func attackedLines(columns []int, row, column int) (cost csp.Cost) {
	for slope := -1; slope <= 1; slope++ {
		for other, at := range columns {
			if other != row && at != csp.Unassigned && at-column == slope*(other-row) {
				cost += csp.Hard
				break
			}
		}
	}
	return cost
}

func TestCountersAgreeWithARecount(t *testing.T) {
	const n = 31 // more than one run of lines
	rng := rand.New(rand.NewPCG(1, 1))
	counters, columns := queens.Board(n).NewCounters(), slices.Repeat([]int{csp.Unassigned}, n)
	for range 400 {
		before := slices.Clone(columns)
		moved := rng.IntN(n)
		if columns[moved] = rng.IntN(n + 1); columns[moved] == n {
			columns[moved] = csp.Unassigned
		}
		touched := slices.Clone(counters.Assign(moved, columns[moved]))
		var total csp.Cost
		for row, own := range columns {
			for column, cost := range counters.Costs(row) {
				if want := attackedLines(columns, row, column); cost != want || counters.Cost(row, column) != want {
					t.Fatalf("on %v, square %d,%d costs %d; want %d", columns, row, column, cost, want)
				}
			}
			if own == csp.Unassigned {
				continue
			}
			total += attackedLines(columns[:row], row, own)
			if attackedLines(before, row, own) != attackedLines(columns, row, own) && !slices.Contains(touched, row) {
				t.Fatalf("from %v to %v, row %d is not among the touched %v", before, columns, row, touched)
			}
		}
		if counters.Total() != total {
			t.Fatalf("%v costs %d; want %d", columns, counters.Total(), total)
		}
	}
}

func BenchmarkQueens(b *testing.B) {
	for _, n := range []int{1000, 1_000_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			var runs, repairs int64
			for b.Loop() {
				runs++
				repairs += solve(b, n, csp.Options{Strategy: csp.Informed, Seed: uint64(runs)}).Moves
			}
			b.ReportMetric(float64(repairs)/float64(runs), "repairs/op")
		})
	}
}
