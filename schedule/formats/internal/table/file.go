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
const openingBytes = 64 << 10

// IsTable reports whether text has, near its top, a header with two or more columns of known meaning.
func IsTable(text string) bool {
	_, known := jobSchema.findDelimiter([]byte(text), nil)
	return known >= 2
}

// findDelimiter returns the delimiter that gives the best header in the opening of a text, and the columns known in that.
func (s *schema) findDelimiter(text []byte, mapped map[string]string) (delimiter byte, known int) {
	if declared, ok := bytes.CutPrefix(bytes.TrimPrefix(text, []byte(`"`)), []byte("sep=")); ok && len(declared) > 0 { // Excel's hint
		return declared[0], len(s.fields)
	}
	delimiter, known, width := ',', -1, 0
	for _, candidate := range []byte(sheet.Delimiters) {
		opening, _ := sheet.Split(text[:min(len(text), openingBytes)], candidate) // a fault is found again in the whole
		at, count := s.findHeader(opening.Rows, mapped)
		if len(opening.Rows) > 0 && (count > known || count == known && len(opening.Rows[at].Cells) > width) {
			delimiter, known, width = candidate, count, len(opening.Rows[at].Cells)
		}
	}
	return delimiter, known
}

// sheets returns those of a file that hold something, of which there is at least one.
func (r *reading) sheets(f File, s *schema) (sheets []sheet.Sheet, err error) {
	if f.Workbook {
		sheets, err = sheet.Workbook(f.Data)
	} else {
		if f.Delimiter == 0 {
			f.Delimiter, _ = s.findDelimiter(f.Data, r.Map)
		}
		sheets = make([]sheet.Sheet, 1)
		sheets[0], err = sheet.Split(f.Data, f.Delimiter)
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
		if _, known := resourceSchema.findHeader(from.Rows, r.Map); known == 0 {
			return nil, nil, fmt.Errorf("%s: no header names a resource's id, start, end or hours; name the columns, as in --map resource.id=COLUMN", file)
		}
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
		if _, known := jobSchema.findHeader(s.Rows, r.Map); known >= 2 && !holdsResources(s) {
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
