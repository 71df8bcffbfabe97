package input

import (
	"fmt"
	"os"
	"strings"
	"text/tabwriter"
	"time"

	"reslot/cmd/reslot/internal/screen"
	"reslot/cmd/reslot/internal/usage"
	"reslot/internal/tableflags"
	"reslot/schedule/formats"
)

// tableFlags say what a job table does not.
type tableFlags struct {
	Map       []string `group:"Job tables" sep:"none" placeholder:"FIELD=COLUMN" help:"Read a field from a column, or from a formula such as 'duration=shots*exptime+45s'. Repeatable."`
	Set       []string `group:"Job tables" sep:"none" placeholder:"FIELD=VALUE" help:"Give a field its value where a row has none, such as setup=3m or resource.capacity=2. Repeatable."`
	Resources string   `group:"Job tables" placeholder:"FILE" help:"A table of the resources, or of the times at which they can be used."`
	Site      string   `group:"Job tables" placeholder:"LAT,LON[,M]" help:"Where the resources stand, such as 19.826N,155.4747W."`
	Hours     string   `group:"Job tables" placeholder:"HOURS" help:"When the resources are open, such as 'Mon-Fri 08:00-17:00'."`
	Start     string   `group:"Job tables" placeholder:"TIME" help:"When the schedule begins, or 'now'. Default: the earliest start in the tables."`
	End       string   `group:"Job tables" placeholder:"TIME" help:"When the schedule ends."`
	Sheet     string   `group:"Job tables" placeholder:"NAME" help:"The workbook's sheet of jobs."`
	Dates     *string  `group:"Job tables" placeholder:"ORDER" enum:"dmy,mdy,ymd" help:"Order of a date such as 03/04/2027: ${enum}."`
	Decimal   *string  `group:"Job tables" placeholder:"MARK" enum:"point,comma" help:"Decimal mark of a number such as 1,234: ${enum}."`
}

func (f *tableFlags) addTo(options *formats.Options) (err error) {
	typed := tableflags.Flags{Map: f.Map, Set: f.Set, Site: f.Site, Hours: f.Hours, Start: f.Start, End: f.End}
	if options.Map, options.Set, err = typed.Read(time.Now()); err != nil {
		return usage.Errorf("%w", err)
	}
	if f.Dates != nil {
		options.Dates = *f.Dates
	}
	if f.Decimal != nil {
		options.Decimal = *f.Decimal
	}
	options.Sheet = f.Sheet
	options.Note = func(note string) { fmt.Fprintln(os.Stderr, "note:", screen.Printable(note)) }
	options.Columns = printColumns
	if f.Resources != "" {
		options.Resources = &formats.File{}
		options.Resources.Data, options.Resources.Name, err = Read(f.Resources)
	}
	return err
}

// printColumns says how each field's column was read. A note lists the other columns.
func printColumns(columns []formats.Column) {
	out := tabwriter.NewWriter(os.Stderr, 0, 0, 2, ' ', 0)
	file := ""
	for _, c := range columns {
		if c.Field == "" {
			continue
		}
		if c.File != file {
			fmt.Fprintf(out, "note: %s is read as\n", screen.Printable(c.File))
		}
		file = c.File
		fmt.Fprintf(out, "  %s\t%s\n", screen.Printable(c.Header), screen.Printable(strings.TrimSuffix(c.Field+": "+c.As, ": ")))
	}
	_ = out.Flush() // as with any note, a failure to show it stops nothing
}
