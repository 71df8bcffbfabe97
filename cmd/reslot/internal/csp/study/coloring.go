package study

import (
	"fmt"

	"reslot/cmd/reslot/internal/csp/coloring"
	"reslot/repair/csp"
)

type generator func(n int, seed uint64) (coloring.Graph, error)

func threeColor(l *lab) *table {
	sizes := l.sizes(30, 60, 90, 120, 150, 180)
	t := newTable(fmt.Sprintf("3-colouring: solved, and median moves (%d graphs)", l.Runs), sizes)
	climb := csp.Options{Strategy: csp.HillClimb, NoRestarts: true}
	informed, brelaz := csp.Options{Strategy: csp.Informed}, csp.Options{Strategy: csp.Brelaz}
	for _, experiment := range []struct {
		generate           generator
		options            csp.Options
		measure, published string
	}{
		{coloring.Dense, climb, "Dense: hill climbing", "easy"},
		{coloring.Dense, informed, "Dense: informed", "easy"},
		{coloring.Dense, brelaz, "Dense: Brélaz", "easy"},
		{coloring.Sparse, climb, "Sparse: hill climbing", "trapped"},
		{coloring.Sparse, informed, "Sparse: informed", ""},
		{coloring.Sparse, brelaz, "Sparse: Brélaz", "beats informed"},
	} {
		r := t.row(experiment.measure, experiment.published)
		for _, n := range sizes {
			all := l.color(experiment.generate, n, experiment.options)
			r.add(all.percent(solved) + ", " + median(all.moves(1), 0))
		}
	}
	return t
}

func (l *lab) color(generate generator, n int, options csp.Options) results {
	return l.repeat(l.Runs, func(seed uint64) csp.Result {
		graph, err := generate(n, seed)
		if !l.ok(err) {
			return csp.Result{}
		}
		model, err := graph.Model(3)
		if !l.ok(err) {
			return csp.Result{}
		}
		options.Seed = seed
		return l.solve(model, options)
	})
}
