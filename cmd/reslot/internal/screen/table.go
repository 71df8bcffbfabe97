package screen

import (
	"fmt"
	"strings"
)

const (
	columnGap      = 2
	narrowestProse = 36
)

// Table lines up the rows' columns. A row's last cell widens no column, and is broken into lines if need be.
// Nothing is cut short: a cell with no room goes on the next line.
func (s *Screen) Table(indent int, rows [][]Span) {
	widths := columnWidths(rows, s.columns*2/5) // one very long id should not push every other row off the screen
	for _, row := range rows {
		line := lineWriter{screen: s}
		column, margin := indent, indent+min(widths[0]+columnGap, s.columns/5)
		for i, cell := range row {
			if cell.text != "" {
				begin := max(column, line.used+min(line.used, columnGap))
				if cell.right {
					begin = max(begin, column+widths[i]-cell.width())
				}
				column -= line.cell(cell, begin, margin, i == len(row)-1)
			}
			if widths[i] > 0 {
				column += widths[i] + columnGap
			}
		}
		line.end()
	}
}

// section shows a table after an empty line, unless it has only its heading.
func (s *Screen) section(rows [][]Span) {
	if len(rows) > 1 {
		s.Line()
		s.Table(0, rows)
	}
}

func columnWidths(rows [][]Span, widest int) (widths []int) {
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			if i < len(row)-1 || cell.right {
				widths[i] = max(widths[i], min(cell.width(), widest))
			}
		}
	}
	return widths
}

// lineWriter knows how far along its line a screen has got.
type lineWriter struct {
	screen *Screen
	used   int
}

// cell writes a cell from the column begin, or else from the margin of the next line. It returns how far
// to the left that has moved the rest of the row.
func (l *lineWriter) cell(cell Span, begin, margin int, last bool) (shift int) {
	room := l.screen.columns - begin
	fits := cell.width() <= room || cell.whole || last && room >= narrowestProse
	if !fits && begin > margin {
		if l.used > 0 {
			l.end()
		}
		shift, begin = begin-margin, margin
	}
	l.moveTo(begin)
	cell.whole = cell.whole || !last
	l.flow(cell, begin)
	return shift
}

// flow writes a span, and breaks it between words to go on from the margin. A word is never broken.
func (l *lineWriter) flow(span Span, margin int) {
	for !span.whole && l.used+span.width() > l.screen.columns {
		head, rest := breakAt(span.text, l.screen.columns-l.used, l.used <= margin)
		if rest == "" {
			break
		}
		l.write(span.ink.On(head))
		l.end()
		l.moveTo(margin)
		span.text = rest
	}
	l.write(span)
}

// breakAt returns the words that fit a width, and the rest. If a new line would be no wider, it takes at least one.
func breakAt(text string, width int, atMargin bool) (head, rest string) {
	end := 0
	for i := 1; i < len(text); i++ {
		if text[i] != ' ' || text[i-1] == ' ' {
			continue
		}
		if Plain(text[:i]).width() > width && (end > 0 || !atMargin) {
			break
		}
		end = i
	}
	if end == 0 && atMargin {
		return text, ""
	}
	return text[:end], strings.TrimLeft(text[end:], " ")
}

func (l *lineWriter) write(span Span) {
	if span.text != "" {
		l.screen.put(span)
		l.used += span.width()
	}
}

func (l *lineWriter) moveTo(column int) { l.write(Plain(strings.Repeat(" ", max(0, column-l.used)))) }

func (l *lineWriter) end() {
	fmt.Fprintln(l.screen)
	l.used = 0
}
