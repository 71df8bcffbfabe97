package study

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"
)

func TestRunPrintsTheSameTablesEachTime(t *testing.T) {
	var first, second strings.Builder
	s := Study{Runs: 2, Largest: 60}
	if err := errors.Join(s.Run(t.Context(), &first), s.Run(t.Context(), &second)); err != nil {
		t.Fatal(err)
	}
	if got := first.String(); got != second.String() || strings.Count(got, "| Published ") != 5 || strings.Contains(got, "NaN") {
		t.Errorf("want five tables, twice; got\n%s\n%s", got, &second)
	}
}

func TestAnInterruptedStudyPrintsNoPartialTable(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var out strings.Builder
	if err := (Study{Runs: 2, Largest: 60}).Run(ctx, &out); !errors.Is(err, context.Canceled) || out.Len() > 0 {
		t.Errorf("got %v and %q", err, &out)
	}
}

// With two values and one wrong neighbour, each value conflicts with chance p, so the two are equally good.
// With the neighbour right, only a tie can go wrong.
func TestWrongRepairsMatchTheExactChance(t *testing.T) {
	const trials = 4000
	l, kind := &lab{ctx: t.Context()}, planted{k: 2, c: 1, p: 0.6}
	for d, want := range []float64{(1 - kind.p) / 2, 0.5} {
		wrong := 0.0
		for seed := range uint64(trials) {
			if !l.repairsRightly(kind, d, seed) {
				wrong++
			}
		}
		if got := wrong / trials; math.Abs(got-want) > 0.03 || l.err != nil {
			t.Errorf("with %d wrong, the chance is %.3f (%v); want %.3f", d, got, l.err, want)
		}
	}
}
