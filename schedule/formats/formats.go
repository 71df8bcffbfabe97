// Package formats reads problems and events from the files that people have, and writes schedules
// as JSON, CSV, iCalendar and SVG.
//
// Where a file is ambiguous, the error names the flag of the reslot command that settles it. Each
// such flag is the field of Options that has its name; --start, --end, --site and --hours are entries of Set.
package formats

import "time"

// Format names a kind of problem file.
type Format string

// The formats that Read takes.
const (
	JSON      Format = "json"
	YAML      Format = "yaml"
	CSV       Format = "csv" // with commas, semicolons, tabs, bars or spaces; also ECSV and starlists
	TSV       Format = "tsv"
	XLSX      Format = "xlsx"
	JobShop   Format = "jobshop"
	Flexible  Format = "flexible" // a flexible job shop
	PSPLIB    Format = "psplib"
	Patterson Format = "patterson" // a project with resources, as in .rcp files
	Sadeh     Format = "sadeh"     // a job shop with release and due dates, in JSON
)

// Options says what a file does not say of itself. The zero value suits a file that is not ambiguous.
type Options struct {
	// Format overrides what the content suggests.
	Format Format
	// Encoding, such as "windows-1252", is needed for text that is neither UTF-8 nor UTF-16.
	Encoding string
	// Timezone is the zone of times that name none. If it is nil they are refused.
	Timezone *time.Location

	// The rest is for job tables, and is refused for other formats.

	// Map gives a field its column, or a formula of columns: "duration" to "shots*exptime + 45s".
	// An empty value keeps the field from being read. The fields are listed in docs/files.md.
	Map map[string]string
	// Set gives a field its value where a row has none: "setup" to "3m", "problem.start" to "2027-01-04".
	Set map[string]string
	// Resources is a second table, of the resources and the times at which they can be used.
	Resources *File
	// Sheet names the workbook's sheet of jobs.
	Sheet string
	// Dates is "dmy", "mdy" or "ymd", for dates such as 03/04/2027.
	Dates string
	// Decimal is "point" or "comma", for numbers such as 1,234.
	Decimal string
	// Note, if set, is told what was assumed or passed over, such as the columns kept as labels.
	Note func(string)
	// Columns, if set, is told how each column of the tables was read, also if the reading then fails.
	Columns func([]Column)
}

// Column says how a column of a table was read. One that several fields read has a Column for each.
type Column struct {
	File   string `json:"file"`
	Header string `json:"header"`
	// Field is named as in Options.Map. It is empty for a label, and for a column that is not used.
	Field string `json:"field"`
	// As is in words, such as "minutes" or "in Europe/Berlin, day first". It is empty where there is only one way.
	As string `json:"as"`
}

// File is the content of a file, and its name for messages.
type File struct {
	Name string
	Data []byte
}
