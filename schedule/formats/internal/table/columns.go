package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"reslot/internal/limits"
	"reslot/schedule/formats/internal/cell"
	"reslot/schedule/formats/internal/sheet"
)

type column struct {
	heading
	index  int
	header string
	label  string
	used   bool // by a field; otherwise its cells are labels
}

func (c *column) in(row sheet.Row) string {
	if c.index >= len(row.Cells) {
		return ""
	}
	return row.Cells[c.index]
}

// anyCell reports whether a column has a value that passes a test.
func (t *table) anyCell(c *column, test func(string) bool) bool {
	return slices.ContainsFunc(t.rows, func(row sheet.Row) bool { return !cell.Missing(c.in(row)) && test(c.in(row)) })
}

func (t *table) isEmpty(c *column) bool {
	return !slices.ContainsFunc(t.rows, func(row sheet.Row) bool { return c.in(row) != "" })
}

// sample returns a column's first value, or "" if it has none.
func (t *table) sample(c *column) (first string) {
	t.anyCell(c, func(value string) bool { first = value; return true })
	return first
}

// nameColumns makes the columns. In text, a row wider than the header has lost its alignment; in a
// workbook it only has a column with no name.
func (t *table) nameColumns(from sheet.Sheet) error {
	headers := t.header.Cells
	for _, row := range t.rows {
		if extra := len(row.Cells) - len(headers); from.Delimiter == 0 && extra > 0 {
			headers = append(slices.Clip(headers), make([]string, extra)...)
		}
	}
	if len(headers) > limits.Labels {
		return fmt.Errorf("the table has %d columns; the limit is %d", len(headers), limits.Labels)
	}
	taken := map[string]bool{}
	for i, header := range headers {
		c := &column{heading: parseHeading(header), index: i, header: header, label: label(header)}
		if c.label == "" || taken[c.label] {
			c.label = cmp.Or(c.label, "column") + "_" + strconv.Itoa(i+1)
		}
		taken[c.label] = true
		if from.Declared != nil && from.Declared[i] != "" {
			c.bracketed = append(c.bracketed, from.Declared[i])
		}
		if unit := c.in(t.units); !cell.Missing(unit) {
			c.bracketed = append(c.bracketed, unit)
		}
		t.columns = append(t.columns, c)
	}
	return nil
}

// unitsIn returns the cells of a row of units, which may be written as a comment, and nil for any other row.
func (t *table) unitsIn(row sheet.Row, delimiter byte) []string {
	units := slices.Clone(row.Cells)
	if row.IsComment() {
		units[0] = strings.TrimSpace(units[0][1:])
		if delimiter == ' ' && len(units) == len(t.header.Cells)-1 { // the names have no unit
			units = slices.Insert(units, 0, "")
		}
	}
	if len(units) > len(t.header.Cells) || row.IsComment() && len(units) < len(t.header.Cells) {
		return nil
	}
	found := false
	for i, text := range units[:min(len(units), limits.Labels)] {
		text, kind := strings.Trim(text, "()[]"), cell.Length // a column with no meaning may yet be mapped
		f := t.schema.meaning(parseHeading(t.header.Cells[i])).field
		if f != nil {
			kind = f.kind
		}
		switch units[i] = text; {
		case cell.Missing(text):
		case isNumber(text) || kind == cell.Text:
			return nil
		case cell.Qualifies(text, kind):
			found = true
		case f != nil && strings.ContainsAny(text, "0123456789"):
			return nil
		}
	}
	if !found {
		return nil
	}
	return units
}
