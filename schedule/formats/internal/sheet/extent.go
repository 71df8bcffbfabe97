package sheet

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"strconv"

	"github.com/xuri/excelize/v2"

	"reslot/internal/limits"
)

var errWorkbookCells = fmt.Errorf("the workbook spans more than %d cells, which is the limit; save the table as CSV", limits.WorkbookCells)

// extent counts the cells and rows that excelize will hold: it fills the gaps before each that it finds.
type extent struct{ cells, row, column, merges int }

func (e *extent) err() error {
	switch {
	case e.cells > limits.WorkbookCells:
		return errWorkbookCells
	case e.merges > limits.WorkbookMerges:
		return fmt.Errorf("the workbook has more than %d merged ranges, which is the limit; unmerge them", limits.WorkbookMerges)
	}
	return nil
}

// skim counts the rows and cells of a part as spreadsheets write them, and no gaps. It is far quicker than
// parse, so that a workbook that is plainly too large is refused at once.
func (e *extent) skim(part []byte) {
	for _, opening := range []string{"<c ", "<c>", "<row ", "<row>"} {
		e.cells += bytes.Count(part, []byte(opening))
	}
}

// parse counts all of a part, until a limit is passed.
func (e *extent) parse(part []byte) error {
	e.row = 0
	for decoder := xml.NewDecoder(bytes.NewReader(part)); e.err() == nil; {
		token, err := decoder.RawToken()
		if err != nil {
			if e.row > 0 && decoder.InputOffset() < int64(len(part)) {
				return err
			}
			break // the end, or a part that is no XML, such as a picture
		}
		if element, ok := token.(xml.StartElement); ok {
			e.element(element)
		}
	}
	return nil
}

func (e *extent) element(element xml.StartElement) {
	reference := ""
	for _, attribute := range element.Attr {
		if attribute.Name.Local == "r" {
			reference = attribute.Value
		}
	}
	switch element.Name.Local {
	case "mergeCell":
		e.merges++
	case "row":
		row, _ := strconv.Atoi(reference)
		e.reach(&e.row, row)
		e.column = 0
	case "c":
		column, row, _ := excelize.CellNameToCoordinates(reference)
		e.reach(&e.column, column)
		if row > e.row {
			e.reach(&e.row, row)
		}
	}
}

func (e *extent) reach(position *int, to int) {
	to = min(max(to, *position+1), 2*limits.WorkbookCells)
	e.cells, *position = e.cells+to-*position, to
}
