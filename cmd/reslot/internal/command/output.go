package command

import (
	"cmp"
	"os"
	"slices"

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
		return formats.WriteCSVIn(os.Stdout, filter.Apply(p), zone)
	case "ics":
		return formats.WriteICalendar(os.Stdout, filter.Apply(p))
	case "svg":
		part := *filter.Apply(p) // a row for any other resource would show only some of its work
		part.Resources = slices.DeleteFunc(slices.Clone(p.Resources), func(r schedule.Resource) bool { return !filter.HasResource(r.ID) })
		return formats.WriteSVGIn(os.Stdout, &part, zone)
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
