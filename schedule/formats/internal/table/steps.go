package table

import (
	"cmp"
	"regexp"
	"slices"

	"reslot/internal/notation"
)

// chainSteps names the rows that share an id "ID.STEP", and makes each follow the one before. It
// returns the last step of each such id, which is where a link to the id leads.
func chainSteps(drafts []draft) map[string]*draft {
	if len(drafts) == 0 || !drafts[0].has("step") {
		return nil
	}
	orders := map[string][]*draft{}
	for i := range drafts {
		if d := &drafts[i]; d.text("step") != "" {
			orders[d.ID] = append(orders[d.ID], d)
		}
	}
	lastSteps := map[string]*draft{}
	for order, steps := range orders {
		slices.SortStableFunc(steps, stepOrder(steps))
		for i, d := range steps {
			if d.ID += "." + d.text("step"); i > 0 {
				d.follow(steps[i-1], d.gaps)
			}
		}
		lastSteps[order] = steps[len(steps)-1]
	}
	return lastSteps
}

// settleSteps keeps the step column only where it tells apart the rows of one id. Elsewhere a column
// such as "operation" is a description.
func (t *table) settleSteps() {
	step := t.sources["step"]
	if len(step.columns) == 0 {
		return
	}
	seen := map[string]bool{}
	for _, row := range t.rows {
		seen[record{t, row}.cells(t.sources["id"])] = true
	}
	if !t.has("id") || len(seen) == len(t.rows) {
		for _, c := range step.columns {
			c.used = false
		}
		step.columns = nil
	}
}

var numberedStep = regexp.MustCompile(`^(\D*?)\W*(\d+(?:[.,]\d+)?)(\D.*)?$`)

// stepOrder compares steps by their numbers, which may follow a common word, as in OP10. Other steps
// stay in the order of their rows.
func stepOrder(steps []*draft) func(a, b *draft) int {
	numbers, words := map[*draft]float64{}, map[string]bool{}
	for _, d := range steps {
		text, style := d.raw("step")
		if match := numberedStep.FindStringSubmatch(text); match != nil && !isNumber(text) {
			text, words[key(match[1])] = match[2], true
		}
		n, err := style.Number(text)
		if numbers[d] = n; len(steps) > 1 && (err != nil || len(words) > 1) {
			d.guessf("steps", "%sthe steps of %s are not numbered, so they follow the order of their rows, as do any others", d.at(d.row.Line), notation.Quote(d.ID))
			clear(numbers)
			break
		}
	}
	return func(a, b *draft) int { return cmp.Compare(numbers[a], numbers[b]) }
}
