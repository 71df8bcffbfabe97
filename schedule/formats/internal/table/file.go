package table

import (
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
