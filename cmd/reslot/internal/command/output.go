package command

import (
	"cmp"
	"os"

	"reslot/cmd/reslot/internal/input"
	"reslot/cmd/reslot/internal/view"

	"reslot/cmd/reslot/internal/screen"
	"reslot/schedule"
	"reslot/schedule/formats"
)

// printSchedule prints the jobs that pass a filter as a table, json, csv, ics or svg.
func printSchedule(p *schedule.Problem, format string, asked input.Zone, filter view.Filter) error {
	zone := cmp.Or(asked.Location, p.Location())
	switch format {
	case "json":
		return formats.WriteJSON(os.Stdout, filter.Apply(p))
	case "csv":
		return formats.WriteCSV(os.Stdout, filter.Apply(p))
	case "ics":
		return formats.WriteICalendar(os.Stdout, filter.Apply(p))
	case "svg":
		return formats.WriteSVG(os.Stdout, filter.Apply(p))
	}
	out := screen.New(os.Stdout, zone)
	out.Schedule(p, filter)
	return out.Flush()
}

// outputFormat settles --output and its shorthand --json.
func outputFormat(output string, asJSON bool) string {
	if asJSON {
		return "json"
	}
	return output
}
