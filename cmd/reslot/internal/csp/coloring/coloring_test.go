package coloring_test

import (
	"bytes"
	"reflect"
	"slices"
	"strings"
	"testing"

	"reslot/cmd/reslot/internal/csp/coloring"
	"reslot/repair/csp"
)

// color fails the test if the result's claim about its colouring is untrue.
func color(tb testing.TB, g coloring.Graph, colors int, options csp.Options) csp.Result {
	tb.Helper()
	model, err := g.Model(colors)
	if err != nil {
		tb.Fatal(err)
	}
	r, err := csp.Solve(tb.Context(), model, options)
	if err != nil {
		tb.Fatal(err)
	}
	clashes := 0
	for a, own := range r.Values {
		for _, b := range g[a] {
			if a < b && own == r.Values[b] || own < 0 || own >= colors {
				clashes++
			}
		}
	}
	if r.Conflicts != clashes || r.Solved != (r.Values != nil && clashes == 0) {
		tb.Fatalf("%+v gave %+v, which has %d clashes", options, r, clashes)
	}
	return r
}

// queenGraph joins the squares of a board that are a queen's move apart.
func queenGraph(n int) coloring.Graph {
	g := make(coloring.Graph, n*n)
	for a := range g {
		for b := range g {
			if down, across := a/n-b/n, a%n-b%n; a != b && (down*across == 0 || down == across || down == -across) {
				g[a] = append(g[a], b)
			}
		}
	}
	return g
}

func TestEveryStrategyColorsAPlantedGraph(t *testing.T) {
	g, err := coloring.Sparse(21, 1)
	if err != nil {
		t.Fatal(err)
	}
	for _, strategy := range csp.Strategies() {
		if r := color(t, g, 3, csp.Options{Strategy: strategy, MaxMoves: 1_000_000}); !r.Solved && strategy != csp.Greedy {
			t.Errorf("%s gave %+v", strategy, r)
		}
	}
}

func TestTheDefaultSolvesAndRefutes(t *testing.T) {
	for seed := range uint64(3) {
		if r := color(t, queenGraph(9), 10, csp.Options{Seed: seed, MaxMoves: 200_000}); !r.Solved {
			t.Errorf("10 colours left %d conflicts with seed %d", r.Conflicts, seed)
		}
	}
	if r := color(t, queenGraph(5), 4, csp.Options{MaxMoves: 1000}); r.Solved || !r.Proved {
		t.Errorf("4 colours for a row of 5 gave %+v", r)
	}
}

func TestBestFirstGoesOnWhenItsMemoryIsFull(t *testing.T) {
	const moves = 20_000
	r := color(t, queenGraph(8), 7, csp.Options{Strategy: csp.BestFirst, NoRestarts: true, MaxMoves: moves})
	if r.Moves != moves {
		t.Errorf("it gave up after %d moves", r.Moves)
	}
}

func TestPlantedGraphsSurviveAFile(t *testing.T) {
	for edges, generate := range map[int]func(int, uint64) (coloring.Graph, error){120: coloring.Sparse, 885: coloring.Dense} {
		g, err := generate(60, 5)
		if err != nil {
			t.Fatal(err)
		}
		var file bytes.Buffer
		if err := g.WriteDIMACS(&file); err != nil {
			t.Fatal(err)
		}
		for _, neighbors := range g {
			slices.Sort(neighbors)
		}
		read, notes, err := coloring.ParseDIMACS(file.Bytes(), "g.col")
		if err != nil || notes != nil || !reflect.DeepEqual(read, g) || strings.Count(file.String(), "\ne ") != edges {
			t.Errorf("want %d edges; got %v, %v from\n%s", edges, notes, err, &file)
		}
		if !color(t, g, 3, csp.Options{Strategy: csp.Brelaz}).Solved {
			t.Errorf("the graph with %d edges is not 3-colourable", edges)
		}
	}
	if _, err := coloring.Sparse(5, 1); err == nil {
		t.Error("5 vertices in three groups cannot have 10 edges")
	}
}

func BenchmarkTabu(b *testing.B) {
	g := queenGraph(12)
	for b.Loop() {
		color(b, g, 11, csp.Options{Strategy: csp.Tabu, MaxMoves: 100_000})
	}
}
