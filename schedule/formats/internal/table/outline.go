package table

import (
	"slices"
	"strconv"
	"strings"

	"reslot/internal/limits"
)

// outlineLevels returns the depth of each row in a Gantt chart's outline, or nil if there is none.
// In "1, 1.1, 1.2, 2" the depth is in the points, and in "1, 2, 2, 1" it is the number.
func (t *table) outlineLevels() []int {
	columns := t.sources["outline"].columns
	if len(columns) == 0 {
		return nil
	}
	c := columns[0].column
	dotted := strings.Contains(c.label, "number") || t.anyCell(c, func(text string) bool { return strings.Contains(strings.TrimSuffix(text, ".0"), ".") })
	levels := make([]int, len(t.rows))
	for i, row := range t.rows {
		level, err := strconv.Atoi(strings.TrimSuffix(c.in(row), ".0"))
		if err != nil || dotted {
			level = 1 + strings.Count(strings.TrimSuffix(c.in(row), "."), ".")
		}
		if levels[i] = level; level > limits.Nesting || level < 0 {
			record{t, row}.faultf("column %q: an outline has at most %d levels", c.header, limits.Nesting)
		}
	}
	return levels
}

// gather gives each summary the deeper rows that follow it.
func gather(drafts []draft) {
	var above []*draft
	for i := range drafts {
		d := &drafts[i]
		above = slices.DeleteFunc(above, func(summary *draft) bool { return summary.level >= d.level })
		if len(above) > 0 {
			d.parent = above[len(above)-1]
			d.parent.parts = append(d.parent.parts, d)
		}
		if d.summary {
			above = append(above, d)
		}
	}
}
