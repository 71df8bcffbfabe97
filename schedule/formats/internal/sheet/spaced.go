package sheet

import (
	"regexp"
	"slices"
	"strings"

	"reslot/internal/limits"
)

var (
	// spacedPair is a right ascension and a declination, each written as three numbers.
	spacedPair = regexp.MustCompile(`^[012]?\d [0-5]?\d [0-6]?\d(\.\d*)? [-+−]\d\d? [0-5]?\d [0-6]?\d(\.\d*)?$`)
	spacedCell = regexp.MustCompile(`"((?:[^"]|"")*)"|[^\s(\[]+(?: ?[(\[][^()\[\]]*[)\]]\S*)*|\S+`)
)

// splitSpaced reads columns that stand apart by spaces. Quotes keep a cell whole, and so does a bracket after
// a word, as in "RA (deg)". The number sign of a comment is no cell of its own, since a header may have one.
func splitSpaced(data []byte) (Sheet, error) {
	s := Sheet{Delimiter: ' '}
	number, total := 0, 0
	for line := range strings.Lines(string(data)) {
		number++
		rest, comment := strings.CutPrefix(strings.TrimSpace(strings.ReplaceAll(line, "\u00a0", " ")), "#")
		cells := spacedCells(rest)
		if comment && len(cells) > 0 {
			cells[0] = "# " + cells[0]
		}
		s.add(Row{Line: number, Cells: cells})
		total += len(cells)
		if err := checkSize(number, len(cells), total, len(s.Rows)); err != nil {
			return s, err
		}
	}
	return s, nil
}

func spacedCells(line string) []string {
	var cells []string
	for _, match := range spacedCell.FindAllStringSubmatch(line, limits.RowCells+1) {
		cell := match[0]
		if strings.HasPrefix(cell, `"`) && len(cell) == len(match[1])+2 {
			cell = strings.ReplaceAll(match[1], `""`, `"`)
		}
		cells = append(cells, clean(cell))
	}
	return cells
}

// JoinPosition makes two cells of the six that a position takes where spaces part both its numbers and the columns.
func JoinPosition(row Row, at int) Row {
	if at+6 > len(row.Cells) || !spacedPair.MatchString(strings.Join(row.Cells[at:at+6], " ")) {
		return row
	}
	position := []string{strings.Join(row.Cells[at:at+3], " "), strings.Join(row.Cells[at+3:at+6], " ")}
	return Row{Line: row.Line, Cells: slices.Concat(row.Cells[:at], position, row.Cells[at+6:])}
}
