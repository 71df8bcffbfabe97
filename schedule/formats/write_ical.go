package formats

import (
	"bufio"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"reslot/internal/notation"
	"reslot/internal/suggest"
	"reslot/schedule"
)

// WriteICalendar writes an event (RFC 5545) for each placed job, or for each piece of one. A job keeps its
// UID from one revision to the next, and its SEQUENCE is the problem's Revision, so a calendar that
// imports both moves the event instead of adding a second.
func WriteICalendar(w io.Writer, p *schedule.Problem) error {
	return writeCalendar(w, p, p.Name, entry.placed)
}

// WriteResourceCalendar is WriteICalendar for the work that holds one resource.
func WriteResourceCalendar(w io.Writer, p *schedule.Problem, resource string) error {
	ids := make([]string, len(p.Resources))
	for i := range p.Resources {
		ids[i] = p.Resources[i].ID
	}
	if !slices.Contains(ids, resource) {
		return fmt.Errorf("no resource %s%s", notation.Quote(resource), suggest.Hint(resource, slices.Values(ids)))
	}
	return writeCalendar(w, p, p.Name+": "+resource, func(e entry) bool { return slices.Contains(e.Resources, resource) })
}

func writeCalendar(w io.Writer, p *schedule.Problem, name string, wanted func(entry) bool) error {
	if !p.Start.IsDate() {
		return errors.New("a calendar needs dates, and this problem counts in ticks; give it a date as its start")
	}
	out := calendar{bufio.NewWriterSize(w, writeBuffer)}
	out.line("BEGIN:VCALENDAR")
	out.line("VERSION:2.0")
	out.line("PRODID:-//reslot//reslot//EN")
	out.text("X-WR-CALNAME", name)
	for _, e := range byStart(p) {
		if wanted(e) {
			out.event(p, e)
		}
	}
	out.line("END:VCALENDAR")
	return out.Flush()
}

type calendar struct{ *bufio.Writer }

func (c calendar) event(p *schedule.Problem, e entry) {
	identity, summary := p.Name+"/"+e.job.ID, e.job.ID
	if e.piece > 0 { // the first piece stays the job's event when it is split or joined
		identity = strconv.Itoa(e.piece) + " " + identity
	}
	if e.pieces > 0 {
		summary += " (" + e.whichPiece() + ")"
	}
	c.line("BEGIN:VEVENT")
	c.line(fmt.Sprintf("UID:%.16x@reslot", sha256.Sum256([]byte(identity))))
	c.time("DTSTAMP", p.Now.Or(p.Start.Unix()))
	c.line("SEQUENCE:" + strconv.FormatUint(p.Revision, 10))
	c.time("DTSTART", e.Start.Unix())
	if e.duration() > 0 { // an end must be later than the start, so a milestone has none
		c.time("DTEND", e.End.Unix())
	}
	c.text("SUMMARY", summary)
	c.text("LOCATION", strings.Join(e.Resources, ", "))
	c.text("CATEGORIES", e.job.Family)
	details := []string{fmt.Sprintf("%s, priority %d", e.status(), e.job.Worth())}
	if e.job.Owner != "" {
		details = append(details, "owner: "+e.job.Owner)
	}
	for _, key := range slices.Sorted(maps.Keys(e.job.Labels)) {
		details = append(details, key+": "+e.job.Labels[key])
	}
	c.text("DESCRIPTION", strings.Join(details, "\n"))
	c.line("END:VEVENT")
}

func (c calendar) time(property string, seconds int64) {
	c.line(property + ":" + time.Unix(seconds, 0).UTC().Format("20060102T150405Z"))
}

var calendarEscapes = strings.NewReplacer(`\`, `\\`, ";", `\;`, ",", `\,`, "\r\n", `\n`, "\n", `\n`, "\r", `\n`)

func (c calendar) text(property, value string) {
	if value == "" {
		return
	}
	c.line(property + ":" + strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, calendarEscapes.Replace(value)))
}

// line folds a line at 75 bytes, between characters.
func (c calendar) line(s string) {
	for room := 75; len(s) > room; room = 74 {
		for !utf8.RuneStart(s[room]) {
			room--
		}
		c.put(s[:room])
		c.put("\r\n ")
		s = s[room:]
	}
	c.put(s)
	c.put("\r\n")
}

func (c calendar) put(s string) { _, _ = c.WriteString(s) } // Flush reports a failed write
