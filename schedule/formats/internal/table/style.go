package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"reslot/internal/notation"
	"reslot/schedule/formats/internal/cell"
	"reslot/schedule/formats/internal/sheet"
)

// input is a column as one field reads it.
type input struct {
	*column
	kind  cell.Kind
	style cell.Style
	// by is the column, if any, that gives each row's unit, zone or equinox, and styles has the style for each of its values.
	by     *column
	styles map[string]cell.Style
}

// qualify adds what a column's header says to a style.
func (c *column) qualify(style cell.Style, kind cell.Kind) cell.Style {
	for _, qualifier := range c.qualifiers(kind) {
		style = style.With(qualifier, kind)
	}
	return style
}

// styleIn returns the style of the input's cell in a row, and refuses a unit, zone or equinox there that is not known.
func (in *input) styleIn(row sheet.Row) (cell.Style, error) {
	style := in.style
	if in.by != nil && !cell.Missing(in.by.in(row)) {
		said := in.by.in(row)
		if _, known := in.styles[said]; !known {
			in.styles[said] = in.style.With(said, in.kind)
		}
		style = in.styles[said]
		if style.Unknown != in.style.Unknown {
			return style, fmt.Errorf("%s in column %s is not understood, or disagrees with the header", notation.Quote(said), notation.Quote(in.by.header))
		}
	}
	if row.IsNumber(in.index) {
		style.Decimal = '.'
	}
	return style, nil
}

// learnStyles settles how each column writes its values: by its header, else by the flags, else by a
// value in it that can be read in one way only, else by such a value elsewhere in the table.
func (t *table) learnStyles(delimiter byte) error {
	var common cell.Style
	var inputs []*input
	for _, f := range t.schema.fields {
		s := t.sources[f.name]
		for _, in := range s.columns {
			t.learnStyle(s, in)
			if err := t.checkUnderstood(s, in); err != nil {
				return err
			}
			common.Decimal, common.Order = cmp.Or(common.Decimal, in.style.Decimal), cmp.Or(common.Order, in.style.Order)
			inputs = append(inputs, in)
		}
	}
	for _, in := range inputs {
		in.style.Order, in.style.Decimal = cmp.Or(in.style.Order, common.Order), cmp.Or(in.style.Decimal, common.Decimal)
		if in.style.Decimal == 0 && delimiter != ';' && !t.anyCell(in.column, func(value string) bool { return strings.Contains(value, ",") }) {
			in.style.Decimal = '.'
		}
	}
	return nil
}

func (t *table) learnStyle(s *source, in *input) {
	in.kind, in.style = s.kind, t.Style
	if s.formula != nil && !s.kind.IsAngle() {
		in.kind = cell.Length
	}
	if s.name == "duration" || s.name == "min_duration" {
		in.style.Workday = t.workday
	}
	parts := []*column{in.column} // of one value
	if s.formula == nil && in == s.columns[0] {
		for _, other := range s.columns[1:] {
			parts = append(parts, other.column)
		}
	}
	if s.date != nil {
		parts = append(parts, s.date)
	}
	for _, c := range parts {
		in.style = c.qualify(in.style, in.kind)
		t.learnFromCells(c, in)
	}
	if at := slices.IndexFunc(t.columns, func(c *column) bool { return !c.used && t.qualifiesRows(c, s, in) }); at >= 0 {
		in.by, in.styles = t.columns[at], map[string]cell.Style{}
	}
}

// learnFromCells looks for the first value that shows the order of dates, or the decimal mark.
func (t *table) learnFromCells(c *column, in *input) {
	for _, row := range t.rows {
		switch {
		case in.kind == cell.Instant && in.style.Order == "":
			in.style.Order = cell.OrderOf(c.in(row))
		case in.kind == cell.Instant || in.kind == cell.Text || in.kind == cell.Position || in.style.Decimal != 0:
			return
		case !row.IsNumber(c.index):
			in.style.Decimal = cell.DecimalOf(c.in(row))
		}
	}
}

// qualifiesRows reports whether c gives the unit, zone or equinox of another column, row by row.
func (t *table) qualifiesRows(c *column, s *source, in *input) bool {
	name := c.name(len(c.words))
	subject, isUnit := "", false
	for _, suffix := range []string{"unit", "units", "uom"} {
		if before, found := strings.CutSuffix(name, suffix); found {
			subject, isUnit = before, true
		}
	}
	isCoordinate := in.kind == cell.RA || in.kind == cell.Dec || in.kind == cell.Position
	switch {
	case in.kind == cell.Text:
		return false
	case isUnit && (subject == key(s.name) || in.isNamed(subject, in.kind)):
		return true
	case isUnit && (subject == "" || subject == "time") && in.kind == cell.Length: // a plain "Unit" may be pieces or metres
		return in.style.Unit.Size == 0 && t.anyCell(c, func(value string) bool { return key(value) != "m" && cell.Qualifies(value, cell.Length) })
	case name == "timezone" || name == "tz":
		return in.kind == cell.Instant
	case name == "equinox":
		return isCoordinate
	case name == "epoch" && isCoordinate: // a recent epoch is that of the proper motions, as Hipparcos's and Gaia's are
		return t.anyCell(c, func(value string) bool {
			year := cell.Style{}.With(value, in.kind).Equinox
			return year != 0 && year < 1990 || slices.Contains([]string{"now", "ofdate", "app", "apparent"}, key(value))
		})
	}
	return false
}

// checkUnderstood refuses a header that says something unknown on which the values' meaning may depend.
// With --map the user has looked at the column, and it is enough to say so, except of coordinates.
func (t *table) checkUnderstood(s *source, in *input) error {
	unknown := in.style.Unknown
	if unknown == "" || s.formula != nil || t.sample(in.column) == "" {
		return nil
	}
	field := t.schema.prefix + s.name
	switch {
	case s.kind.IsAngle():
		return fmt.Errorf("column %s: %s is no unit, direction or equinox that %s can have; change the header",
			notation.Quote(in.header), notation.Quote(unknown), field)
	case s.kind == cell.Instant && !s.mapped && cell.MayBeZone(unknown):
		return fmt.Errorf("column %s: %s names no single time zone; write an offset or a name such as Europe/Berlin, "+
			"or give --timezone with --map '%s=%s'", notation.Quote(in.header), notation.Quote(unknown), field, in.header)
	case s.kind != cell.Length && !s.mapped && t.anyCell(in.column, isNumber):
		return fmt.Errorf("column %s: %s is not understood of %s; change the header, convert the column with a formula in --map, "+
			"read it as it stands with --map '%[3]s=%[4]s', or leave it out with --map %[3]s=", notation.Quote(in.header), notation.Quote(unknown), field, in.header)
	}
	return nil
}
