package input

import (
	"fmt"
	"strings"
	"testing"
)

func TestNeeds(t *testing.T) {
	for text, want := range map[string]string{
		"saw":                "[{[saw] 0}]",
		"saw|laser + crew*2": "[{[saw laser] 0} {[crew] 2}]",
		"saw,turner":         "[{[saw] 0} {[turner] 0}]",
		"cut+fold":           "[{[cut+fold] 0}]",
		"saw+":               "cannot read",
		"oven*none":          "cannot read",
	} {
		needs, err := Needs(text, []string{"cut+fold"})
		if got := fmt.Sprint(needs, err); !strings.Contains(got, want) {
			t.Errorf("%q is read as %s, want %s", text, got, want)
		}
	}
}
