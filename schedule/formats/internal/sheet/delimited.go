// Package sheet splits delimited text and xlsx workbooks into rows of cells, without judging them.
package sheet

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Sheet is the rows of a table that hold something. Cells have no space around them, and their accents are composed.
type Sheet struct {
	// Name is that of a workbook's sheet.
	Name string
	// Delimiter is 0 for a workbook's sheet.
	Delimiter byte
	Rows      []Row
	// Declared is set by a format whose first row is always its header. It has what the file
	// says of each column's values, such as their unit.
	Declared []string
}

// Row is a row of a sheet, and its line in the file or its number in the workbook.
type Row struct {
	Line  int
	Cells []string
	// numbers marks the cells that a workbook holds as numbers.
	numbers []bool
}

// IsNumber reports whether a cell is a workbook's number, which has a decimal point whatever its text cells use.
func (r Row) IsNumber(i int) bool { return i < len(r.numbers) && r.numbers[i] }

// IsComment reports whether the row begins with a number sign.
func (r Row) IsComment() bool { return strings.HasPrefix(r.Cells[0], "#") }

// Delimiters are those that a text table may use.
const Delimiters = ",;\t|"

// Split reads delimited text; a delimiter of ' ' is any run of spaces and tabs. With a broken quote, it still returns the rows before it.
//
// encoding/csv will not do: its strict mode refuses an inch mark or a space after a quoted cell, and
// its lazy mode lets one unclosed quote swallow the rest of the file in silence.
func Split(data []byte, delimiter byte) (Sheet, error) {
	if delimiter == ' ' {
		return splitSpaced(data)
	}
	s := Sheet{Delimiter: delimiter}
	in := splitter{data: data, line: 1, delimiter: delimiter}
	rows, err := in.measure()
	if err != nil {
		return s, err
	}
	s.Rows = make([]Row, 0, rows)
	var cells []string
	for text := string(data); in.at < len(data); {
		line := in.line
		cells = cells[:0]
		for more := true; more; more = in.pass() {
			start := in.at
			from, to, err := in.cell()
			if err != nil {
				return s, err
			}
			cell := text[from:to]
			if quoted := from > start; quoted {
				cell = strings.ReplaceAll(strings.ReplaceAll(cell, `""`, `"`), "\r\n", "\n")
			}
			cells = append(cells, clean(cell))
		}
		s.add(Row{Line: line, Cells: cells})
	}
	return s, nil
}

func (s *Sheet) add(row Row) {
	if slices.ContainsFunc(row.Cells, func(cell string) bool { return cell != "" }) {
		row.Cells = slices.Clone(row.Cells)
		s.Rows = append(s.Rows, row)
	}
}

// keptAsText matches the two ways of keeping a spreadsheet from computing a cell: '=1 and ="007".
var keptAsText = regexp.MustCompile(`(?s)^(?:'([-=+@].*)|="([^"]*)")$`)

func clean(cell string) string {
	cell = strings.TrimFunc(norm.NFC.String(cell), func(r rune) bool {
		return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' || r == '\x1a'
	})
	if cell != "" && (cell[0] == '\'' || cell[0] == '=') {
		return keptAsText.ReplaceAllString(cell, "$1$2")
	}
	return cell
}
