package screen

import "strings"

const (
	columnGap      = 2
	widestColumn   = 48 // one very long id should not push every other row off the screen
	narrowestProse = 36
)

// Table lines up the rows' columns. A row's last cell may run on, and widens no column.
func (s Screen) Table(indent int, rows [][]Span) {
	widths := columnWidths(rows)
	for _, row := range rows {
		var spans []Span
		used, column := 0, indent // the width drawn so far, and where this column begins
		for i, cell := range row {
			begin := max(column, used+min(used, columnGap))
			if cell.right {
				begin = max(begin, column+widths[i]-cell.width())
			}
			if cell.wraps && s.columns > 0 && begin+cell.width() > s.columns {
				s.wrapped(spans, used, begin, indent+widths[0]+columnGap, cell)
				spans = nil
				break
			}
			if cell.text != "" {
				spans, used = append(spans, spaces(begin-used), cell), begin+cell.width()
			}
			if widths[i] > 0 {
				column += widths[i] + columnGap
			}
		}
		if spans != nil {
			s.Line(spans...)
		}
	}
}

func columnWidths(rows [][]Span) (widths []int) {
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			if i < len(row)-1 || cell.right {
				widths[i] = max(widths[i], min(cell.width(), widestColumn))
			}
		}
	}
	return widths
}

// wrapped ends a row with a cell too long for the terminal: in its column if that is wide enough,
// or else below the row, from the margin.
func (s Screen) wrapped(row []Span, used, column, margin int, cell Span) {
	if s.columns-column < narrowestProse {
		s.Line(row...)
		row, used, column = nil, 0, margin
	}
	for _, text := range wrapWords(cell.text, s.columns-column) {
		s.Line(append(row, spaces(column-used), cell.ink.On(text))...)
		row, used = nil, 0
	}
}

func wrapWords(text string, width int) (lines []string) {
	for word := range strings.SplitSeq(text, " ") {
		if last := len(lines) - 1; last >= 0 && Plain(lines[last]+" "+word).width() <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

func spaces(n int) Span { return Plain(strings.Repeat(" ", n)) }
