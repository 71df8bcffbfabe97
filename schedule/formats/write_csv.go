package formats

import (
	"encoding/csv"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"reslot/schedule"
)

// WriteCSV writes a row for each job, or for each piece of one, in order of start, with the unscheduled
// last and a column for each label. A cell that a spreadsheet would take for a formula is kept as text
// by an apostrophe. Times are in UTC, or else in the problem's Timezone, which a column then names.
func WriteCSV(w io.Writer, p *schedule.Problem) error { return WriteCSVIn(w, p, nil) }

// WriteCSVIn is WriteCSV with times in a zone, unless that is nil.
func WriteCSVIn(w io.Writer, p *schedule.Problem, zone *time.Location) error {
	entries := byStart(p)
	columns := csvColumns(p, entries, zone)
	out, row := csv.NewWriter(w), make([]string, len(columns))
	for i, c := range columns {
		row[i] = asText(c.header)
	}
	if err := out.Write(row); err != nil {
		return err
	}
	for k := range entries {
		for i, c := range columns {
			row[i] = asText(c.cell(&entries[k]))
		}
		if err := out.Write(row); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

type csvColumn struct {
	header string
	cell   func(*entry) string
}

// csvColumns puts those that only some schedules have last, so that the others keep their places.
func csvColumns(p *schedule.Problem, entries []entry, zone *time.Location) []csvColumn {
	clock := clockOf(p, zone)
	first := []csvColumn{
		{"job", func(e *entry) string { return e.job.ID }},
		{"status", (*entry).status},
		{"start", func(e *entry) string { return clock.Format(e.Start) }},
		{"end", func(e *entry) string { return clock.Format(e.End) }},
		{"duration", func(e *entry) string { return strconv.FormatInt(e.duration(), 10) }},
		{"resources", func(e *entry) string { return strings.Join(e.Resources, " + ") }},
		{"priority", func(e *entry) string { return strconv.Itoa(e.job.Worth()) }},
		{"due", func(e *entry) string { return clock.Format(e.job.Due) }},
		{"group", func(e *entry) string { return e.job.Group }},
		{"family", func(e *entry) string { return e.job.Family }},
		{"reason", func(e *entry) string { return p.Reasons[e.job.ID] }},
	}
	last := slices.DeleteFunc([]csvColumn{
		{"owner", func(e *entry) string { return e.job.Owner }},
		{"piece", (*entry).whichPiece},
	}, func(c csvColumn) bool {
		return !slices.ContainsFunc(entries, func(e entry) bool { return c.cell(&e) != "" })
	})
	if clock.Zone.String() != "UTC" {
		last = append(last, csvColumn{"timezone", func(e *entry) string { return clock.Name(e.Start.Or(p.Start.Unix())) }})
	}
	own := slices.Concat(first, last)
	for _, key := range labelKeys(p.Jobs) {
		label := csvColumn{key, func(e *entry) string { return e.job.Labels[key] }}
		if slices.ContainsFunc(own, func(c csvColumn) bool { return strings.EqualFold(c.header, key) }) {
			label.header = "labels." + key
		}
		first = append(first, label)
	}
	return append(first, last...)
}

func labelKeys(jobs []schedule.Job) []string {
	keys := map[string]string{}
	for i := range jobs {
		maps.Copy(keys, jobs[i].Labels)
	}
	return slices.Sorted(maps.Keys(keys))
}

func asText(cell string) string {
	if start := strings.TrimLeft(cell, " \t\r\n"); start != "" && strings.IndexByte("=+-@", start[0]) >= 0 {
		return "'" + cell
	}
	return cell
}
