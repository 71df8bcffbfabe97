package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"reslot/schedule/formats/internal/cell"
	"reslot/schedule/formats/internal/sheet"
)

const totalWord = `(?:(?:grand|sub)[- ]?)?totals?|sum|(?:zwischen|gesamt)?summe|gesamt`

var (
	totalAlone = regexp.MustCompile(`(?i)^(?:` + totalWord + `):?$`)
	totalAmong = regexp.MustCompile(`(?i)^(?:` + totalWord + `)\b\W*(.*)$|^.* (?:` + totalWord + `):?$`)
	ruling     = regexp.MustCompile("^[-=`:+ ]*$")
)

// takeRows keeps the data below a sheet's header, and says why any other row is left out.
func (t *table) takeRows(from sheet.Sheet, header int) {
	for _, row := range from.Rows[:header] {
		if !row.IsComment() && !isRuling(row) {
			t.skip(row, "above the header")
		}
	}
	below := from.Rows[header+1:]
	t.rows = make([]sheet.Row, 0, len(below))
	for i, row := range below {
		if len(row.Cells) == 1 && len(t.header.Cells) > 1 && from.Delimiter != 0 {
			row = unquoted(row, from.Delimiter, len(t.header.Cells))
		}
		if len(t.rows) == 0 && t.units.Cells == nil {
			if t.units.Cells = t.unitsIn(row, from.Delimiter); t.units.Cells != nil {
				continue
			}
		}
		switch {
		case isRuling(row):
		case isComment(row, len(t.header.Cells)):
			t.skip(row, "a comment")
		case slices.Equal(row.Cells, t.header.Cells):
			t.skip(row, "the header again")
		case len(t.rows) > 0 && row.Line > t.rows[len(t.rows)-1].Line+1 && t.isAnotherHeader(row):
			t.skipAll(below[i:], "another table")
			return
		case len(t.rows) > 0 && t.isTotal(row):
			t.skip(row, "a total")
		case from.Delimiter == ' ':
			t.rows = append(t.rows, alignedTo(t.header, row))
		default:
			t.rows = append(t.rows, row)
		}
	}
	t.dropFooter()
}

// unquoted splits again a row that a spreadsheet took for one cell, and so saved in quotes.
func unquoted(row sheet.Row, delimiter byte, width int) sheet.Row {
	if again, err := sheet.Split([]byte(row.Cells[0]), delimiter); err == nil && len(again.Rows) == 1 && len(again.Rows[0].Cells) == width {
		row.Cells = again.Rows[0].Cells
	}
	return row
}

func filled(row sheet.Row) []string {
	return slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return cell == "" })
}

func isRuling(row sheet.Row) bool {
	return !slices.ContainsFunc(row.Cells, func(text string) bool { return text != "" && (text[0] > '`' || !ruling.MatchString(text)) })
}

// isComment tells a comment from a row whose id is such as "#12".
func isComment(row sheet.Row, width int) bool {
	return row.IsComment() && (strings.HasPrefix(row.Cells[0], "# ") || len(filled(row)) == 1 || len(row.Cells) != width && !isNumber(row.Cells[0][1:]))
}

func (t *table) isAnotherHeader(row sheet.Row) bool {
	return !slices.ContainsFunc(row.Cells, isNumber) &&
		(t.schema.knownHeaders(row, nil) >= 2 || row.Cells[0] != "" && row.Cells[0] == t.header.Cells[0])
}

// isTotal tells "Total hours" and "Saw total" from "Total station survey": a total has only amounts
// beside it, and either sums a column by name or leaves cells empty.
func (t *table) isTotal(row sheet.Row) bool {
	at := slices.IndexFunc(row.Cells, func(text string) bool { return mayNameTotal(text) && totalAmong.MatchString(text) })
	if at < 0 || len(t.header.Cells) == 1 {
		return false
	}
	match, cells := totalAmong.FindStringSubmatch(row.Cells[at]), filled(row)
	isText := func(text string) bool {
		_, _, err := cell.Style{Decimal: '.'}.Seconds(text)
		return err != nil && text != match[0]
	}
	switch {
	case totalAlone.MatchString(cells[0]):
		return true
	case slices.ContainsFunc(cells, isText):
		return false
	}
	names := func(header string) bool {
		return match[1] != "" && parseHeading(header).isNamed(key(match[1]), cell.Length)
	}
	return len(cells) < len(filled(t.rows[len(t.rows)-1])) || slices.ContainsFunc(t.header.Cells, names)
}

// mayNameTotal spares most cells the pattern, which is slow.
func mayNameTotal(text string) bool {
	for _, part := range []string{"otal", "OTAL", "um", "UM", "amt", "AMT"} {
		if strings.Contains(text, part) {
			return true
		}
	}
	return false
}

// dropFooter leaves out lone cells below a table. One straight below the data may be a row that was cut short.
func (t *table) dropFooter() {
	end := len(t.rows)
	for i := end - 1; i > 0 && t.schema == jobSchema && len(filled(t.header)) > 1 && len(filled(t.rows[i])) == 1; i-- {
		if t.rows[i].Line > t.rows[i-1].Line+1 {
			end = i
		}
	}
	t.skipAll(t.rows[end:], "a footer")
	t.rows = t.rows[:end]
}

// alignedTo mends a row, split at spaces, that ends in a remark or whose position has spaces too.
func alignedTo(header, row sheet.Row) sheet.Row {
	if remark := slices.Index(row.Cells, "#"); remark >= len(header.Cells) {
		row.Cells = row.Cells[:remark]
	}
	for at := 0; len(row.Cells) == len(header.Cells)+4 && at < len(header.Cells); at++ {
		row = sheet.JoinPosition(row, at)
	}
	return row
}

// skippedRows are the lines that make no job, or no resource, for one reason.
type skippedRows struct {
	reason string
	spans  [][2]int
}

func (t *table) skipAll(rows []sheet.Row, reason string) {
	for _, row := range rows {
		t.skip(row, reason)
	}
}

func (t *table) skip(row sheet.Row, reason string) {
	at := slices.IndexFunc(t.skipped, func(s skippedRows) bool { return s.reason == reason })
	if at < 0 {
		at, t.skipped = len(t.skipped), append(t.skipped, skippedRows{reason: reason})
	}
	s := &t.skipped[at]
	if last := len(s.spans) - 1; last >= 0 && s.spans[last][1] == row.Line-1 {
		s.spans[last][1] = row.Line
		return
	}
	s.spans = append(s.spans, [2]int{row.Line, row.Line})
}

// listedSpans is how many runs of lines a note lists.
const listedSpans = 100

func (s skippedRows) String() string {
	var parts []string
	for _, span := range s.spans[:min(len(s.spans), listedSpans)] {
		if span[0] == span[1] {
			parts = append(parts, fmt.Sprint(span[0]))
		} else {
			parts = append(parts, fmt.Sprintf("%d-%d", span[0], span[1]))
		}
	}
	switch more := len(s.spans) - len(parts); {
	case more > 0:
		return fmt.Sprintf("lines %s and %d more runs of lines are left out: %s", strings.Join(parts, ", "), more, s.reason)
	case len(parts) == 1 && s.spans[0][0] == s.spans[0][1]:
		return fmt.Sprintf("line %s is left out: %s", parts[0], s.reason)
	}
	return fmt.Sprintf("lines %s are left out: %s", strings.Join(parts, ", "), s.reason)
}
