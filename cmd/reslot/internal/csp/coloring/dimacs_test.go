package coloring_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"reslot/cmd/reslot/internal/csp/coloring"
)

// paths are ways to write the path 1-2-3, with the number of notes that each earns.
var paths = map[string]int{
	"c a path\np edge 3 2\ne 1 2\ne 2 3\n":             0,
	"\ufeffp col 3 2\r\n\r\n e\t1  2 \r\nE 3 2":        0,
	"c caf\xe9\rp edge 3 2\rn 1 7\re 1 2\re 2 3\r\x1a": 0,
	"p edge 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n":         0,
	"p edge 3 4\ne 1 2\ne 2 3\n":                       1,
	"p edge 3 3\ne 1 2\ne 2 2\ne 2 3\n":                1,
}

var faults = map[string]string{
	"":                           `g.col: no line "p edge`,
	"e 1 2":                      "g.col:1: an edge before",
	"p cnf 3 2":                  `g.col:1: want "p edge`,
	"p edge 2000000 0":           "g.col:1: the number of vertices must be",
	"p edge 3 1\np edge 3 1":     "g.col:2: a second p line",
	"p edge 3 1\ne 0 1":          `g.col:2: a vertex must be a whole number from 1 to 3, not "0"`,
	"p edge 3 1\n\ne 1 4":        `g.col:3: a vertex must be a whole number from 1 to 3, not "4"`,
	"p edge 3 1\ne 1":            `g.col:2: want "e VERTEX VERTEX"`,
	"p edge 3 1\n1 2":            `g.col:2: a DIMACS line begins with c, p or e, not "1"`,
	"p edge 3 3\ne 1 2\ne 2 3\n": "counts 3 edges and the file lists 2; is it cut short?",
}

func TestParseDIMACS(t *testing.T) {
	for file, wantNotes := range paths {
		g, notes, err := coloring.ParseDIMACS([]byte(file), "g.col")
		if err != nil || len(notes) != wantNotes || !reflect.DeepEqual(g, coloring.Graph{{1}, {0, 2}, {1}}) {
			t.Errorf("%q gave %v, %q, %v", file, g, notes, err)
		}
	}
	for file, want := range faults {
		if _, _, err := coloring.ParseDIMACS([]byte(file), "g.col"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v; want %q", file, err, want)
		}
	}
}

func FuzzParseDIMACS(f *testing.F) {
	for file := range paths {
		f.Add([]byte(file))
	}
	for file := range faults {
		f.Add([]byte(file))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		g, _, err := coloring.ParseDIMACS(data, "g.col")
		if err != nil && !strings.HasPrefix(err.Error(), "g.col") {
			t.Fatalf("the error does not name the file: %v", err)
		}
		for a, neighbors := range g {
			for _, b := range neighbors {
				if a == b || !slices.Contains(g[b], a) {
					t.Fatalf("the edge %d-%d is a loop or goes one way", a, b)
				}
			}
		}
	})
}
