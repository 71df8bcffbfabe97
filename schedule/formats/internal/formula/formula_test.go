package formula

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func findColumn(name string) (int, error) {
	if i := slices.Index([]string{"n", "max", "two words"}, name); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("no column %s", name)
}

func TestValues(t *testing.T) {
	for text, want := range map[string]float64{
		"1 + 2*3": 7, "(1+2) * 3": 9, "8-2-1": 5, "8/2/2": 2, "2*-n": -20, "1h30m/1m": 90, "0.5d": 43200,
		"min(n, 3, 4)": 3, "max(max, n)": 20, "[two words] - n": 20,
		"max*1m": 120, "1m*max(max, 1) + n": 130, "max/10s*1m": 120,
	} {
		f, err := Parse(text, findColumn)
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		if got := f(func(column int) Value { return Value{Amount: float64(10 * (column + 1)), Count: float64(column + 1)} }).Amount; got != want {
			t.Errorf("%s is %v, want %v", text, got, want)
		}
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"1 +": "want a number or a column at the end", "(1": `want ")"`, "n n": `want an operator before "n"`,
		"x": "no column x", "3x": "not a duration", strings.Repeat("(", 5000): "at most",
	} {
		if _, err := Parse(text, findColumn); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20s: got %v, want %q", text, err, want)
		}
	}
}
