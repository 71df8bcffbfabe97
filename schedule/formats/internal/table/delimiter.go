package table

import (
	"bytes"
	"slices"
	"strings"

	"reslot/schedule/formats/internal/sheet"
)

// openingBytes is how much of a text is tried with each delimiter.
const openingBytes = 32 << 10

// Opening returns the start of a text, with no more than the end of a long run of opening comments.
func Opening(text []byte) []byte {
	body := 0
	for line := range bytes.Lines(text) {
		if content := bytes.TrimLeft(line, "\" \t\r\n"); len(content) > 0 && content[0] != '#' {
			break
		}
		body += len(line)
	}
	from := 0
	if body > openingBytes && body < len(text) {
		from = body - openingBytes + bytes.IndexByte(text[body-openingBytes:], '\n') + 1
	}
	return text[from:min(len(text), from+2*openingBytes)]
}

// IsTable reports whether text is ECSV or a starlist, or has near its top a header with two or more columns of known meaning.
func IsTable(text []byte) bool {
	_, known := jobSchema.findDelimiter(text, nil)
	return known >= 2 || sheet.IsECSV(text)
}

// starlist stands for the delimiter of a starlist, which has no header.
const starlist = '*'

// findDelimiter returns the delimiter that gives the best header in the opening of a text, and the columns known in that.
func (s *schema) findDelimiter(text []byte, mapped map[string]string) (delimiter byte, known int) {
	if declared, ok := bytes.CutPrefix(bytes.TrimPrefix(text, []byte(`"`)), []byte("sep=")); ok && len(declared) > 0 { // Excel's hint
		return declared[0], len(s.fields)
	}
	text = Opening(text)
	delimiter, known = ',', -1
	width, commented := 0, false
	for _, candidate := range []byte(sheet.Delimiters) {
		opening, _ := sheet.Split(text, candidate) // a fault is found again in the whole
		at, count := s.findHeader(opening, mapped)
		if len(opening.Rows) > 0 && (count > known || count == known && len(opening.Rows[at].Cells) > width) {
			delimiter, known, width, commented = candidate, count, len(opening.Rows[at].Cells), opening.Rows[at].IsComment()
		}
	}
	if known >= 2 && !commented {
		return delimiter, known
	}
	count, misfit := s.spacedHeader(text, mapped)
	whole := count > 0 && misfit < 0
	switch {
	case s == jobSchema && !whole && sheet.IsStarlist(string(text)) && (known < 2 || delimiter != '\t'):
		return starlist, len(s.fields)
	case count >= 2 && count > known && misfit != 0:
		return ' ', count
	case count >= 2 && known == 0: // no table, as any prose has spaces, but so the refusal names its cause
		return ' ', 0
	}
	return delimiter, known
}

// spacedHeader counts the known columns of a text whose columns stand apart by spaces, and finds the
// first row that is not as wide as the header, or -1.
func (s *schema) spacedHeader(text []byte, mapped map[string]string) (known, misfit int) {
	opening, _ := sheet.Split(text, ' ')
	if len(text) >= openingBytes && len(opening.Rows) > 0 { // the last row may have been cut short
		opening.Rows = opening.Rows[:len(opening.Rows)-1]
	}
	at, known := s.findHeader(opening, mapped)
	if known == 0 || strings.HasSuffix(opening.Rows[at].Cells[0], ":") || slices.ContainsFunc(opening.Rows[at].Cells, isNumber) { // YAML, or data
		return 0, 0
	}
	header := opening.Rows[at]
	rows := slices.DeleteFunc(opening.Rows[at+1:], func(row sheet.Row) bool { return row.IsComment() || isRuling(row) })
	misfit = slices.IndexFunc(rows, func(row sheet.Row) bool { return len(alignedTo(header, row).Cells) != len(header.Cells) })
	if len(rows) == 0 {
		return 0, 0
	}
	return known, misfit
}

func (r *reading) split(f File, s *schema) (sheet.Sheet, error) {
	if sheet.IsECSV(f.Data) {
		return sheet.ECSV(f.Data)
	}
	if f.Delimiter == 0 {
		f.Delimiter, _ = s.findDelimiter(f.Data, r.Map)
	}
	if f.Delimiter == starlist {
		return sheet.Starlist(f.Data)
	}
	return sheet.Split(f.Data, f.Delimiter)
}
