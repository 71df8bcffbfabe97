package formats

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"reslot/internal/limits"
	"reslot/internal/text"
	"reslot/schedule"
	"reslot/schedule/formats/internal/benchmark"
	"reslot/schedule/formats/internal/cell"
	"reslot/schedule/formats/internal/sheet"
	"reslot/schedule/formats/internal/table"
)

// Read returns the valid problem that a file holds. The format is told by the content. name is the
// file's name: it gives the problem's default name, and begins each error.
func Read(data []byte, name string, options Options) (*schedule.Problem, error) {
	if options.Format == XLSX || sheet.IsWorkbook(data) && options.Format == "" {
		return readTable(table.File{Name: name, Data: data, Workbook: true}, options)
	}
	data, err := decode(data, options.Encoding)
	if err != nil {
		return nil, inFile(name, err)
	}
	format := options.Format
	if format == "" {
		format = detect(data, options.describesTable())
	}
	switch {
	case format == foreignTable:
		return nil, inFile(name, nameForeignTable(data))
	case format == CSV:
		return readTable(table.File{Name: name, Data: data}, options)
	case format == TSV:
		return readTable(table.File{Name: name, Data: data, Delimiter: '\t'}, options)
	case options.describesTable():
		return nil, inFile(name, errors.New("this is no job table, and only those take --map, --set, --resources, --site, --hours, --start, --end or --sheet"))
	case format == JSON || format == YAML:
		return schedule.ParseInZone(data, name, options.Timezone)
	case format == Sadeh:
		p, err := benchmark.Sadeh(data, cmp.Or(name, "problem"))
		if err != nil {
			return nil, err
		}
		return finish(p, name)
	}
	p, err := readBenchmark(data, format)
	if err != nil {
		return nil, inFile(name, err)
	}
	return finish(p, name)
}

func readBenchmark(data []byte, format Format) (*schedule.Problem, error) {
	switch format {
	case eitherShop:
		return benchmark.Shop(string(data))
	case JobShop:
		return benchmark.JobShop(string(data))
	case Flexible:
		return benchmark.Flexible(string(data))
	case Patterson:
		return benchmark.Patterson(string(data))
	case PSPLIB:
		return benchmark.Project(string(data))
	case unrecognised:
		return nil, errors.New("this is not a problem in JSON or YAML, a job table, a shop or a PSPLIB project; " +
			"if it is one of those, name it with --format to learn what is wrong")
	}
	return nil, fmt.Errorf("unknown format %q", format)
}

func (o *Options) describesTable() bool {
	return len(o.Map)+len(o.Set) > 0 || o.Resources != nil || o.Sheet != ""
}

var decimalMarks = map[string]byte{"": 0, "point": '.', "comma": ','}

func readTable(jobs table.File, o Options) (*schedule.Problem, error) {
	decimal, known := decimalMarks[o.Decimal]
	if !known {
		return nil, fmt.Errorf("--decimal is point or comma, not %q", o.Decimal)
	}
	order := cell.Order(o.Dates)
	if !slices.Contains([]cell.Order{"", cell.DayFirst, cell.MonthFirst, cell.YearFirst}, order) {
		return nil, fmt.Errorf("--dates is dmy, mdy or ymd, not %q", o.Dates)
	}
	var resources *table.File
	if second := o.Resources; second != nil {
		resources = &table.File{Name: second.Name, Data: second.Data, Workbook: sheet.IsWorkbook(second.Data)}
		if !resources.Workbook {
			var err error
			if resources.Data, err = decode(second.Data, o.Encoding); err != nil {
				return nil, inFile(second.Name, err)
			}
		}
	}
	style := cell.Style{Decimal: decimal, Order: order, Zone: o.Timezone}
	name := jobs.Name
	jobs.Name = cmp.Or(name, "table")
	p, err := table.Read(jobs, resources, table.Options{Style: style, Map: o.Map, Set: o.Set, Sheet: o.Sheet, Note: o.Note, Columns: o.tellColumns})
	if err != nil {
		return nil, err
	}
	return finish(p, name)
}

func (o *Options) tellColumns(read []table.Column) {
	if o.Columns == nil {
		return
	}
	columns := make([]Column, len(read))
	for i, c := range read {
		columns[i] = Column(c)
	}
	o.Columns(columns)
}

func finish(p *schedule.Problem, name string) (*schedule.Problem, error) {
	p.Name = cmp.Or(p.Name, defaultName(name))
	if err := p.Normalize(); err != nil {
		return nil, inFile(name, err)
	}
	return p, nil
}

// unreadable tells, by how they begin, the files that are brought by mistake.
var unreadable = map[string]string{
	"\xd0\xcf\x11\xe0": "this is an old Excel file (.xls) or a workbook with a password; save it as xlsx without one, or as CSV",
	"\x1f\x8b":         "this is compressed with gzip; unpack it first",
	"PK\x03\x04":       "this is a workbook or a zip archive, not text",
	"SIMPLE  =":        "this is a FITS file; save its table as ECSV or CSV",
	"%PDF-":            "this is a PDF file",
}

// decode returns text as UTF-8, with the lone carriage returns of old Macintosh files as line feeds.
func decode(data []byte, encoding string) ([]byte, error) {
	if len(data) > limits.FileBytes {
		return nil, fmt.Errorf("the file has more than %d bytes, which is the limit", limits.FileBytes)
	}
	for opening, what := range unreadable {
		if bytes.HasPrefix(data, []byte(opening)) {
			return nil, errors.New(what)
		}
	}
	data, err := text.Decode(data, encoding)
	if err != nil {
		if strings.Contains(err.Error(), "name its encoding") {
			err = fmt.Errorf("%w, with --encoding", err)
		}
		return nil, err
	}
	if cr := bytes.IndexByte(data, '\r'); cr >= 0 && !bytes.HasPrefix(bytes.TrimLeft(data[cr:], "\r"), []byte("\n")) {
		data = bytes.ReplaceAll(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	return data, nil
}

// defaultName returns the name that a problem file of that name would get.
func defaultName(file string) string {
	p, err := schedule.Parse([]byte(`{"start": 0}`), file)
	if err != nil {
		return ""
	}
	return p.Name
}

// inFile puts the file's name before each fault, and leaves indented details under theirs.
func inFile(name string, err error) error {
	if name == "" {
		return err
	}
	lines := strings.Split(err.Error(), "\n")
	for i, line := range lines {
		if rest, numbered := strings.CutPrefix(line, "line "); numbered && strings.HasPrefix(strings.TrimLeft(rest, "0123456789"), ":") {
			lines[i] = name + ":" + rest
		} else if !strings.HasPrefix(line, " ") {
			lines[i] = name + ": " + line
		}
	}
	return errors.New(strings.Join(lines, "\n"))
}
