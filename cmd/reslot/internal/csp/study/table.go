package study

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// table has a row for each measure, a column for each size, and what was published at the end of the row.
type table struct {
	title string
	rows  []*row
}

type row struct {
	measure, published string
	ours               []string
}

func newTable(title string, sizes []int) *table {
	t := &table{title: title}
	heading := t.row("n", "Published")
	for _, n := range sizes {
		heading.add(fmt.Sprint(n))
	}
	return t
}

func (t *table) row(measure, published string) *row {
	r := &row{measure: measure, published: published}
	t.rows = append(t.rows, r)
	return r
}

func (r *row) add(figure string) { r.ours = append(r.ours, figure) }

// markdown pads the cells, to be read in a terminal too.
func (t *table) markdown() string {
	var lines [][]string
	widths := make([]int, len(t.rows[0].ours)+2)
	for _, r := range t.rows {
		cells := slices.Concat([]string{r.measure}, r.ours, []string{r.published})
		for i, cell := range cells {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
		lines = append(lines, cells)
	}
	var rule []string
	for _, width := range widths {
		rule = append(rule, strings.Repeat("-", width))
	}
	var text strings.Builder
	fmt.Fprintf(&text, "### %s\n\n", t.title)
	for _, cells := range slices.Insert(lines, 1, rule) {
		for i, cell := range cells {
			fmt.Fprintf(&text, "| %-*s ", widths[i], cell)
		}
		text.WriteString("|\n")
	}
	return text.String() + "\n"
}
