package table

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"reslot/internal/notation"
	"reslot/schedule/formats/internal/cell"
	"reslot/schedule/formats/internal/formula"
	"reslot/schedule/formats/internal/sheet"
)

// record reads the fields of one row. A value that is missing or wrong is nil or zero, and a wrong one
// is reported. The record of the zero row holds only what --set gives.
type record struct {
	*table
	row sheet.Row
}

// records yields the rows until there are too many faults to list.
func (t *table) records() iter.Seq[record] {
	return func(yield func(record) bool) {
		for _, row := range t.rows {
			r := record{t, row}
			switch {
			case len(row.Cells) > len(t.columns) && len(filled(sheet.Row{Cells: row.Cells[len(t.columns):]})) > 0:
				r.faultf("the row has %d cells and the header %d; put quotes around a cell that holds the separator", len(row.Cells), len(t.columns))
			case len(row.Cells) < len(t.columns) && t.spaced:
				r.faultf("the row has %d cells and the header %d; between spaces, write an empty cell as a dash", len(row.Cells), len(t.columns))
			case t.full() || !yield(r):
				return
			}
		}
	}
}

// has reports whether anything gives the field.
func (t *table) has(field string) bool {
	s := t.sources[field]
	return len(s.columns) > 0 || s.formula != nil || s.fallback != ""
}

func (r record) faultf(format string, args ...any) {
	r.fault(r.at(r.row.Line) + fmt.Sprintf(format, args...))
}

// check reports a field's error with the column or the flag that it came from.
func (r record) check(field string, err error) bool {
	if err == nil {
		return true
	}
	s := r.sources[field]
	switch {
	case s.formula != nil:
		r.faultf("--map %s%s: %v", r.schema.prefix, field, err)
	case r.cells(s) == "":
		r.fault(fmt.Sprintf("%s%s: %v", r.schema.prefix, field, err))
	default:
		r.faultf("column %s: %v", notation.Quote(s.columns[0].header), err)
	}
	return false
}

// cells joins what the row has in a source's columns.
func (r record) cells(s *source) string {
	joined := ""
	for _, c := range s.columns {
		value := c.in(r.row)
		if value == "" || s.name != "id" && cell.Missing(value) && !s.isSign(c) {
			continue
		}
		switch {
		case joined == "":
			joined = value
		case s.kind == cell.Instant:
			joined = cell.On(joined, value)
		default:
			joined += s.joint() + value
		}
	}
	if s.date != nil && cell.IsTimeOfDay(joined) && !cell.Missing(s.date.in(r.row)) {
		return cell.On(s.date.in(r.row), joined)
	}
	return joined
}

// isSign reports whether c is the first of a declination's parts, where a dash is no missing value.
func (s *source) isSign(c *input) bool {
	return s.kind == cell.Dec && len(s.columns) > 1 && c == s.columns[0]
}

func (s *source) joint() string {
	switch s.name {
	case "needs":
		return "+"
	case "any", "after":
		return ";"
	case "id":
		return "."
	}
	return " "
}

// spreadsheetErrors are what a cell holds when its formula has failed.
var spreadsheetErrors = []string{"#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"}

// raw returns a field's text, and the style in which it is written.
func (r record) raw(field string) (string, cell.Style) {
	s := r.sources[field]
	switch text := r.cells(s); {
	case text == "" || s.formula != nil:
	case strings.Contains(text, sheet.UnsavedFormula):
		r.check(field, errors.New("the workbook does not hold this formula's result; open it in a spreadsheet and save it"))
		return "", r.Style
	case slices.Contains(spreadsheetErrors, text):
		r.check(field, fmt.Errorf("the cell's formula gave %s", text))
		return "", r.Style
	default:
		style, err := s.columns[0].styleIn(r.row)
		if !r.check(field, err) {
			return "", r.Style
		}
		return text, style
	}
	if cell.Missing(s.fallback) {
		return "", r.Style
	}
	return s.fallback, cell.Style{Decimal: '.', Order: r.Style.Order, Zone: r.Style.Zone}
}

func (r record) text(field string) string {
	text, _ := r.raw(field)
	return text
}

// quantity computes a field's formula, or parses its text. A formula with a blank cell gives nothing.
func (r record) quantity(field string, parse func(cell.Style, string) (float64, error)) *float64 {
	if compute := r.sources[field].formula; compute != nil {
		complete := true
		value := compute(func(index int) formula.Value {
			operand, ok := r.operand(r.sources[field].columns[index])
			complete = complete && ok
			return operand
		}).Amount
		if complete {
			return r.bounded(field, value)
		}
	}
	text, style := r.raw(field)
	if text == "" {
		return nil
	}
	value, err := parse(style, text)
	if !r.check(field, err) {
		return nil
	}
	return r.bounded(field, value)
}

// operand reads a cell for a formula: a number, or else a length in seconds or an angle in degrees.
func (r record) operand(in *input) (formula.Value, bool) {
	text := in.in(r.row)
	if cell.Missing(text) {
		return formula.Value{}, false
	}
	style, err := in.styleIn(r.row)
	count, notNumber := style.Number(text)
	amount := count
	switch {
	case err != nil:
	case !in.kind.IsAngle():
		if amount, _, err = style.Seconds(text); err != nil {
			err = notNumber
		}
	case notNumber != nil && in.kind == cell.RA:
		amount, err = style.RA(text)
	case notNumber != nil:
		amount, err = style.Degrees(text)
	}
	if err != nil {
		r.faultf("column %s: %v", notation.Quote(in.header), err)
	}
	if notNumber != nil {
		count = amount
	}
	return formula.Value{Amount: amount, Count: count}, err == nil
}

// bounded refuses what would not convert to an integer exactly. The model has the real limits.
func (r record) bounded(field string, value float64) *float64 {
	if math.Abs(value) < 1<<53 {
		return &value
	}
	r.check(field, fmt.Errorf("%v is out of range", value))
	return nil
}

func orZero[T any](value *T) (zero T) {
	if value == nil {
		return zero
	}
	return *value
}
