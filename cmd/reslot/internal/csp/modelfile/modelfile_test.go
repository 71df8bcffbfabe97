package modelfile_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"reslot/cmd/reslot/internal/csp/modelfile"
	"reslot/cmd/reslot/internal/csp/queens"
	"reslot/repair/csp"
)

func example(tb testing.TB, name string) []byte {
	tb.Helper()
	data, err := os.ReadFile("../../../../../repair/csp/examples/" + name + ".yaml")
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func answer(t *testing.T, data []byte) (values []modelfile.Value) {
	t.Helper()
	m, err := modelfile.Parse(data, "m")
	if err != nil {
		t.Fatal(err)
	}
	r, err := m.Problem.Solve(t.Context(), csp.Options{Strategy: m.Strategy, MaxMoves: 100_000})
	if err != nil || !r.Solved {
		t.Fatalf("got %+v, %v", r, err)
	}
	for _, code := range r.Values {
		values = append(values, m.Value(code))
	}
	return values
}

func TestExamples(t *testing.T) {
	for name, want := range map[string]string{
		"minesweeper":    "[0 1 0 1 0",
		"waltz":          "[along along along along along along convex convex convex]",
		"entity-linking": "[telescope moon planet]",
	} {
		if got := fmt.Sprint(answer(t, example(t, name))); !strings.HasPrefix(got, want) {
			t.Errorf("%s gave %s; want %s", name, got, want)
		}
	}
	square := answer(t, example(t, "magic-square"))
	var lines [6]int
	digits := map[int]bool{}
	for i, value := range square {
		lines[i/3] += value.Number
		lines[3+i%3] += value.Number
		digits[value.Number] = true
	}
	if lines != [6]int{15, 15, 15, 15, 15, 15} || len(digits) != 9 {
		t.Errorf("%v is not a semi-magic square", square)
	}
}

const everyField = `{"constraints": [
	{"not_equal": ["a", "b"]},
	{"sum": ["a", "b"], "coefficients": [1, -2], "min": 1},
	{"sum": ["a"], "max": -1},
	{"table": ["b", "shade"], "forbidden": [[-2, "light"]]},
	{"table": ["a"], "allowed": [[-3]], "weight": 4}],
 "strategy": "propagate",
 "variables": {"a": {"min": -3, "max": 3}, "b": [-2, 2], "shade": ["light", "dark"]}}`

func TestEveryField(t *testing.T) {
	if got := fmt.Sprint(answer(t, []byte(everyField))); got != "[-3 -2 dark]" {
		t.Errorf("got %s", got)
	}
}

func TestAccentsMatchInEitherForm(t *testing.T) {
	file := "variables: {caf\u00e9: [lait, cre\u0300me]}\nconstraints: [{table: [cafe\u0301], allowed: [[cr\u00e8me]]}]"
	if got := answer(t, []byte(file)); got[0].Word != "cr\u00e8me" {
		t.Errorf("got %v", got)
	}
}

const declared = "variables: {hour: [1, 2], room: [red, blue]}\nconstraints:\n- "

var faults = map[string]string{
	"{}":                                    `"variables" is missing`,
	"variable: {}":                          `m:1: unknown field "variable"; did you mean "variables"?`,
	"strategy: taboo\nvariables: {}":        `m:1: strategy: no strategy "taboo"`,
	"variables:\n a: []":                    "m:2: variables.a: a variable needs a value",
	"variables:\n a: [1, 1]":                "the value 1 is given twice",
	"variables:\n a: [1.5]":                 "m:2: variables.a[0]",
	"variables:\n a: [2000000000]":          "beyond the limit",
	"variables:\n a: {min: 2, max: 1}":      "a range has 1 to 100000 values",
	"variables:\n a: {min: 0, max: 900000}": "a range has 1 to 100000 values",
	`{"variables": {"a": [1], "a": [2]}}`:   "given twice",

	declared + "not_equal: [hour, rooms]":              `m:3: constraints[0]: no variable "rooms"; did you mean "room"?`,
	declared + "not_equal: [hour]":                     "takes 2 variables",
	declared + "all_different: [hour, hour]":           `"hour" is named twice`,
	declared + "all_different: []":                     "needs a variable",
	declared + "weight: 3":                             "just one of",
	declared + "table: [room]":                         "either allowed or forbidden",
	declared + "{table: [room], allowed: [[bleu]]}":    `allowed[0]: "room" has no value "bleu"; did you mean "blue"?`,
	declared + "{table: [hour], allowed: [['1']]}":     "without quotes",
	declared + "{table: [hour], allowed: [[1, 2]]}":    "has 2 values for 1",
	declared + "{sum: [room], equals: 1}":              "a sum takes numbers",
	declared + "{sum: [hour], equals: 1, max: 2}":      "either equals",
	declared + "{sum: [hour], equals: 1, allowed: []}": "only a table",
	declared + "{all_different: [hour], min: 1}":       "only a sum",
	declared + "{not_equal: [hour, room], weight: -1}": "is negative",
}

func TestFaultsNameTheCauseAndThePlace(t *testing.T) {
	for file, want := range faults {
		if _, err := modelfile.Parse([]byte(file), "m"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v; want %q", file, err, want)
		}
	}
}

func TestStarts(t *testing.T) {
	m, err := modelfile.Parse([]byte(everyField), "m")
	if err != nil {
		t.Fatal(err)
	}
	start, err := m.ParseStart([]byte(`{"solved": true, "values": {"shade": "dark", "b": null, "a": -1}}`), "s")
	if err != nil || start[0] != -1 || start[1] != csp.Unassigned || m.Value(start[2]).Word != "dark" {
		t.Errorf("got %v, %v", start, err)
	}
	start, err = modelfile.ParseStart([]byte("values: [null, 2]"), "s", queens.Board(3))
	if err != nil || !slices.Equal(start, []int{csp.Unassigned, 2, csp.Unassigned}) {
		t.Errorf("got %v, %v", start, err)
	}
	for _, file := range []string{"{}", "values: [3]", "values: [0, 0, 0, 0]", "values: {a: 9}", "values: {c: 1}"} {
		_, named := m.ParseStart([]byte(file), "s")
		if _, listed := modelfile.ParseStart([]byte(file), "s", queens.Board(3)); named == nil || listed == nil {
			t.Errorf("%q gave %v and %v; want two errors", file, named, listed)
		}
	}
}

// FuzzParse demands that whatever is accepted can be searched.
func FuzzParse(f *testing.F) {
	f.Add([]byte(everyField))
	f.Add(example(f, "waltz"))
	for file := range faults {
		f.Add([]byte(file))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := modelfile.Parse(data, "m")
		if err != nil {
			return
		}
		if _, err := m.Problem.Solve(t.Context(), csp.Options{Strategy: csp.Tabu, MaxMoves: 5}); err != nil {
			t.Fatal(err)
		}
	})
}
