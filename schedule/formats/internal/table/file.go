package table

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"reslot/internal/notation"
	"reslot/schedule/formats/internal/sheet"
)

// File is a workbook, or delimited text in UTF-8.
type File struct {
	Name     string
	Data     []byte
	Workbook bool
	// Delimiter is found from the text if it is 0.
	Delimiter byte
}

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
	count, whole := s.spacedHeader(text, mapped)
	switch {
	case s == jobSchema && !whole && sheet.IsStarlist(string(text)) && (known < 2 || delimiter != '\t'):
		return starlist, len(s.fields)
	case count >= 2 && count > known:
		return ' ', count
	}
	return delimiter, known
}

// spacedHeader counts the known columns of a text whose columns stand apart by spaces. Any prose has
// spaces, so the first row must be as wide as the header; whole says that all the rows are.
func (s *schema) spacedHeader(text []byte, mapped map[string]string) (known int, whole bool) {
	opening, _ := sheet.Split(text, ' ')
	if len(text) >= openingBytes && len(opening.Rows) > 0 { // the last row may have been cut short
		opening.Rows = opening.Rows[:len(opening.Rows)-1]
	}
	at, known := s.findHeader(opening, mapped)
	if known == 0 || strings.HasSuffix(opening.Rows[at].Cells[0], ":") { // which is YAML
		return 0, false
	}
	header := opening.Rows[at]
	rows := slices.DeleteFunc(opening.Rows[at+1:], func(row sheet.Row) bool { return row.IsComment() || isRuling(row) })
	misfit := slices.IndexFunc(rows, func(row sheet.Row) bool { return len(alignedTo(header, row).Cells) != len(header.Cells) })
	if misfit == 0 || len(rows) == 0 {
		return 0, false
	}
	return known, misfit < 0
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

// sheets returns those of a file that hold something, of which there is at least one.
func (r *reading) sheets(f File, s *schema) (sheets []sheet.Sheet, err error) {
	if f.Workbook {
		sheets, err = sheet.Workbook(f.Data)
	} else {
		sheets = make([]sheet.Sheet, 1)
		sheets[0], err = r.split(f, s)
	}
	if sheets = slices.DeleteFunc(sheets, func(s sheet.Sheet) bool { return len(s.Rows) == 0 }); err == nil && len(sheets) == 0 {
		err = errors.New("the table is empty")
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.Name, err)
	}
	return sheets, nil
}

var resourceSheetNames = []string{"resources", "resource", "machines", "telescopes", "workcenters", "workcentres", "allocation"}

func holdsResources(s sheet.Sheet) bool { return slices.Contains(resourceSheetNames, key(s.Name)) }

// open returns the two tables. That of the resources has no rows if nothing gives one.
func (r *reading) open(jobs File, resources *File) (jobTable, resourceTable *table, err error) {
	sheets, err := r.sheets(jobs, jobSchema)
	if err != nil {
		return nil, nil, err
	}
	at, err := r.jobSheet(sheets)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", jobs.Name, err)
	}
	if jobTable, err = r.newTable(jobSchema, jobs.Name, sheets[at]); err != nil {
		return nil, nil, err
	}
	others, file := slices.Delete(sheets, at, at+1), jobs.Name
	if resources != nil {
		if others, err = r.sheets(*resources, resourceSchema); err != nil {
			return nil, nil, err
		}
		file = resources.Name
	}
	var from sheet.Sheet
	if at := slices.IndexFunc(others, holdsResources); at >= 0 || resources != nil {
		from = others[max(0, at)]
	}
	if resourceTable, err = r.newTable(resourceSchema, file, from); err == nil && len(from.Rows) > 0 && len(resourceTable.rows) == 0 {
		err = fmt.Errorf("%s: the table of resources has a header and no rows", resourceTable.file)
	}
	return jobTable, resourceTable, err
}

// jobSheet picks the sheet that is asked for, or else the only one that could hold the jobs.
func (r *reading) jobSheet(sheets []sheet.Sheet) (int, error) {
	var names []string
	var likely []int
	for i, s := range sheets {
		if strings.EqualFold(s.Name, r.Sheet) && r.Sheet != "" {
			return i, nil
		}
		names = append(names, notation.Quote(s.Name))
		if _, known := jobSchema.findHeader(s, r.Map); known >= 2 && !holdsResources(s) {
			likely = append(likely, i)
		}
	}
	named := slices.IndexFunc(sheets, func(s sheet.Sheet) bool { return key(s.Name) == "jobs" })
	switch {
	case r.Sheet != "" && sheets[0].Name == "":
		return 0, errors.New("--sheet is for a workbook, and this is text")
	case r.Sheet != "":
		return 0, fmt.Errorf("no sheet is named %s; the sheets are %s", notation.Quote(r.Sheet), strings.Join(names, ", "))
	case named >= 0:
		return named, nil
	case len(likely) > 1:
		return 0, fmt.Errorf("more than one sheet could hold the jobs; say which with --sheet: %s", strings.Join(names, ", "))
	case len(likely) == 1:
		return likely[0], nil
	}
	return 0, nil
}
