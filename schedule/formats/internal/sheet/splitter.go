package sheet

import (
	"bytes"
	"fmt"

	"reslot/internal/limits"
)

// splitter finds the cells of delimited text.
type splitter struct {
	data      []byte
	at, line  int
	delimiter byte
	comment   bool // the row begins with a number sign, so that a stray quote in it is only text
}

// measure counts the rows that hold something, and refuses a table past the limits before any of it is
// built. It stops at a broken quote, for Split to report.
func (in splitter) measure() (rows int, err error) {
	for cells := 0; in.at < len(in.data); {
		line, _, _ := bytes.Cut(in.data[in.at:], []byte("\n"))
		if in.holdsSomething(line) {
			rows++
		}
		number, width := in.line, plainWidth(line, in.delimiter)
		more := width == 0
		if !more {
			in.at, in.line = in.at+len(line)+1, in.line+1
		}
		for ; more && width <= limits.RowCells; more = in.pass() {
			if _, _, broken := in.cell(); broken != nil {
				return rows, nil //nolint:nilerr // Split comes to it after the rows before it
			}
			width++
		}
		cells += width
		if err := checkSize(number, width, cells, rows); err != nil {
			return 0, err
		}
	}
	return rows, nil
}

// plainWidth counts the cells of a line whose quotes each open or close a whole cell, and is 0 for any other.
func plainWidth(line []byte, delimiter byte) int {
	if line = bytes.TrimSuffix(line, []byte("\r")); bytes.IndexByte(line, '"') < 0 {
		return 1 + bytes.Count(line, []byte{delimiter})
	}
	width := 1
	for i := 0; i < len(line); i++ {
		if line[i] == '"' {
			if i > 0 && line[i-1] != delimiter {
				return 0
			}
			for i++; i < len(line) && line[i] != '"'; {
				i++
			}
			if i++; i == len(line) {
				break
			}
			if i > len(line) || line[i] != delimiter {
				return 0
			}
		}
		if line[i] == delimiter {
			width++
		}
	}
	return width
}

func (in *splitter) holdsSomething(line []byte) bool {
	for _, c := range line {
		if c > ' ' && c != '"' && c != in.delimiter {
			return true
		}
	}
	return false
}

func (in *splitter) stopsAt(c byte) bool { return c == in.delimiter || c == '\n' }

// cell takes what comes before the next delimiter or line feed, and returns where it lies inside any quotes.
func (in *splitter) cell() (from, to int, err error) {
	data, i := in.data, in.at
	if i < len(data) && (i == 0 || data[i-1] == '\n') {
		in.comment = data[i] == '#'
	}
	for i < len(data) && data[i] == ' ' {
		i++
	}
	if i < len(data) && data[i] == '"' {
		closing, breaks := closingQuote(data, i+1)
		if closing < 0 && !in.comment {
			return 0, 0, in.openQuote("never closed")
		}
		after := closing + 1
		for after < len(data) && (data[after] == ' ' || data[after] == '\r') {
			after++
		}
		if closing >= 0 && (after == len(data) || in.stopsAt(data[after])) {
			in.at, in.line = after, in.line+breaks
			return i + 1, closing, nil
		}
		if breaks > 0 && !in.comment {
			return 0, 0, in.openQuote("not closed at the end of its cell")
		}
	}
	from, to = in.at, in.at
	for to < len(data) && !in.stopsAt(data[to]) {
		to++
	}
	in.at = to
	return from, to, nil
}

func (in *splitter) openQuote(fault string) error {
	return fmt.Errorf("line %d: a quote is opened and %s", in.line, fault)
}

// pass steps over a stop, and reports whether the row goes on.
func (in *splitter) pass() bool {
	if in.at == len(in.data) {
		return false
	}
	stop := in.data[in.at]
	if in.at++; stop == '\n' {
		in.line++
	}
	return stop != '\n'
}

// closingQuote returns the index of the next quote that is not doubled, or -1, and the line feeds before it.
func closingQuote(data []byte, i int) (at, breaks int) {
	for ; i < len(data); i++ {
		switch data[i] {
		case '\n':
			breaks++
		case '"':
			if i++; i == len(data) || data[i] != '"' {
				return i - 1, breaks
			}
		}
	}
	return -1, breaks
}

// checkSize refuses a table once a line takes it past a limit.
func checkSize(line, width, cells, rows int) error {
	switch {
	case width > limits.RowCells:
		return fmt.Errorf("line %d has more than %d cells, which is the limit", line, limits.RowCells)
	case cells > limits.TableCells:
		return fmt.Errorf("the table has more than %d cells, which is the limit", limits.TableCells)
	case rows > limits.Jobs+1:
		return fmt.Errorf("the table has more than %d rows beside its header, which is the limit", limits.Jobs)
	}
	return nil
}
