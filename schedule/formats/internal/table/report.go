package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"reslot/internal/notation"
	"reslot/internal/suggest"
	"reslot/schedule/formats/internal/cell"
)

// Column says how a column was read. Its fields are those of formats.Column.
type Column struct{ File, Header, Field, As string }

// report tells how each column was read, and which rows and columns were left out.
func (r *reading) report() {
	var columns []Column
	for _, t := range r.tables {
		for _, c := range t.columns {
			columns = append(columns, t.describe(c)...)
		}
	}
	if r.Columns != nil && len(columns) > 0 {
		r.Columns(columns)
	}
	for _, t := range r.tables {
		for _, rows := range t.skipped {
			r.notef("%s: %v", t.file, rows)
		}
		t.noteUnused()
	}
	for _, note := range r.guesses {
		r.notef("%s", note)
	}
}

// describe returns an entry for each field that reads a column, or one with no field.
func (t *table) describe(c *column) (entries []Column) {
	entry := Column{File: t.file, Header: cmp.Or(c.header, c.label)}
	for _, f := range t.schema.fields {
		s := t.sources[f.name]
		at := slices.IndexFunc(s.columns, func(in *input) bool { return in.column == c || in.by == c })
		entry.Field = t.schema.prefix + f.name
		switch {
		case s.date == c:
			entry.As = "its date"
		case at < 0:
			continue
		case s.columns[at].by == c:
			entry.As = "says how it is written, row by row"
		default:
			entry.As = t.describeInput(s, s.columns[at])
		}
		entries = append(entries, entry)
	}
	if entry.Field, entry.As = "", "a label"; t.schema != jobSchema || t.isEmpty(c) {
		entry.As = "not used"
	}
	if len(entries) == 0 {
		return []Column{entry}
	}
	return entries
}

func (t *table) describeInput(s *source, in *input) string {
	var parts []string
	sample := t.sample(in.column)
	if in.kind == cell.Length && t.anyCell(in.column, isNumber) { // which is where a unit has to be assumed
		sample = "1"
	}
	if s.date != nil {
		sample = cell.On(t.sample(s.date), sample)
	}
	switch {
	case s.formula != nil && in.style.Unit.Size != 0:
		parts = append(parts, in.style.Unit.Name, "in the formula")
	case s.formula != nil:
		parts = append(parts, "in the formula")
	case in != s.columns[0] && s.name != "needs":
		parts = append(parts, "joined to "+notation.Quote(s.columns[0].header))
	case in.by != nil && in.kind == cell.Length:
		parts = append(parts, "in the unit of column "+notation.Quote(in.by.header))
	case s.name == "priority":
		parts = append(parts, "more is worth more")
	case len(s.columns) > 1 && in.kind.IsAngle():
		parts = append(parts, "with minutes and seconds in the next columns")
	case sample != "":
		parts = append(parts, in.style.Describe(in.kind, sample))
	}
	if in.style.Unknown != "" {
		parts = append(parts, notation.Quote(in.style.Unknown)+" not understood")
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ")
}

// noteUnused names the columns that no field reads, and what a misspelt one may have meant.
func (t *table) noteUnused() {
	var missing, unused []string
	for _, f := range t.schema.fields {
		if !t.has(f.name) && len(f.name) > len("due") {
			missing = append(missing, f.name)
		}
	}
	for _, c := range t.columns {
		if c.used || t.isEmpty(c) {
			continue
		}
		unused = append(unused, c.label)
		if meant := suggest.Nearest(c.label, slices.Values(missing)); meant != "" && len(c.label) > len("name") && t.schema.meaning(c.heading).field == nil {
			unused[len(unused)-1] += fmt.Sprintf(" (for --map %s%s?)", t.schema.prefix, meant)
		}
	}
	switch {
	case len(unused) == 0:
	case t.schema == jobSchema:
		t.notef("%s: columns kept as labels: %s", t.file, strings.Join(unused, ", "))
	default:
		t.notef("%s: columns not used: %s", t.file, strings.Join(unused, ", "))
	}
}

func (r *reading) notef(format string, args ...any) {
	if r.Note != nil {
		r.Note(fmt.Sprintf(format, args...))
	}
}

// guessf keeps a note for the report, unless there is one on that topic already.
func (r *reading) guessf(topic, format string, args ...any) {
	if !r.topics[topic] {
		r.topics[topic] = true
		r.guesses = append(r.guesses, fmt.Sprintf(format, args...))
	}
}
