package command

import (
	"io"
	"os"

	"reslot/cmd/reslot/internal/screen"

	"reslot/cmd/reslot/internal/usage"
	"reslot/schedule"
	"reslot/schedule/formats"
)

// writeProblem writes a problem and its schedule as json, csv, ics or svg.
func writeProblem(w io.Writer, p *schedule.Problem, format string) error {
	switch format {
	case "json":
		return formats.WriteJSON(w, p)
	case "csv":
		return formats.WriteCSV(w, p)
	case "ics":
		return formats.WriteICalendar(w, p)
	case "svg":
		return formats.WriteSVG(w, p)
	}
	return usage.Errorf("cannot write %q; the formats are json, csv, ics and svg", format)
}

// printSchedule prints a schedule as the flags --output and --json ask.
func printSchedule(p *schedule.Problem, format string, asJSON bool) error {
	if asJSON {
		format = "json"
	}
	if format != "table" {
		return writeProblem(os.Stdout, p, format)
	}
	out := screen.New(os.Stdout)
	out.Schedule(p)
	return out.Flush()
}
