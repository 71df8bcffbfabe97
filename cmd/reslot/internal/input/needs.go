package input

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"reslot/internal/notation"
	"reslot/schedule"
)

// Needs reads resources as a job table has them: "saw|laser + crew*2". A comma is a plus. Text that is
// one of the known ids stands for that resource, whatever signs it has.
func Needs(text string, known []string) ([]schedule.Need, error) {
	if slices.Contains(known, text) {
		return []schedule.Need{{Any: []string{text}}}, nil
	}
	var needs []schedule.Need
	for part := range strings.SplitSeq(strings.ReplaceAll(text, ",", "+"), "+") {
		var need schedule.Need
		choices, amount, counted := strings.Cut(part, "*")
		if counted {
			need.Amount, _ = strconv.Atoi(strings.TrimSpace(amount))
		}
		for id := range strings.SplitSeq(choices, "|") {
			need.Any = append(need.Any, strings.TrimSpace(id))
		}
		if counted && need.Amount < 1 || slices.Contains(need.Any, "") {
			return nil, fmt.Errorf("cannot read %s; write saw, 'mill|lathe' or 'oven*2'", notation.Quote(text))
		}
		needs = append(needs, need)
	}
	return needs, nil
}
