// Package screen draws schedules and updates for people. All text passes through Printable, so none can
// steer a terminal, and every line is fitted to the screen's width.
package screen

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"os"
	"strconv"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"github.com/rivo/uniseg"
	"golang.org/x/term"

	"reslot/schedule"
)

// Ink is a terminal's code for a way to draw text.
type Ink string

// The inks.
const (
	Bold    Ink = "1"
	Faint   Ink = "2"
	Red     Ink = "31"
	Green   Ink = "32"
	Yellow  Ink = "33"
	Magenta Ink = "35"
	Cyan    Ink = "36"
)

// Span is a piece of text, or a table's cell.
type Span struct {
	text  string
	ink   Ink
	right bool // in a table, align it to the right
	whole bool // never break it into lines
}

// Plain returns text in the terminal's own colour.
func Plain(text string) Span { return Span{text: text} }

// On returns text in this ink.
func (i Ink) On(text string) Span { return Span{text: text, ink: i} }

// Command returns text that stays on one line however long, so that it can be pasted into a shell.
func Command(text string) Span { return Span{text: text, whole: true} }

func figure(value any) Span { return Span{text: fmt.Sprint(value), right: true} }

func (s Span) width() int { return uniseg.StringWidth(Printable(s.text)) }

func heading(titles ...string) []Span {
	row := make([]Span, len(titles))
	for i, title := range titles {
		row[i] = Bold.On(title)
	}
	return row
}

// Screen writes for people. The first error in writing is kept for Flush to return.
type Screen struct {
	*bufio.Writer
	Clock
	colour  bool
	columns int

	// The score of the revision before, against which an update is said to be better or worse.
	lastRevision uint64
	lastScore    schedule.Score
}

const defaultColumns = 80

// New returns a screen that gives times in zone, or in UTC if that is nil. Its width is $COLUMNS, or the terminal's, or 80.
func New(f *os.File, zone *time.Location) *Screen {
	s := &Screen{Writer: bufio.NewWriter(f), Clock: Clock{zone}}
	if IsTerminal(f) {
		s.colour = os.Getenv("NO_COLOR") == ""
		s.columns, _, _ = term.GetSize(int(f.Fd()))
	}
	asked, _ := strconv.Atoi(os.Getenv("COLUMNS"))
	s.columns = cmp.Or(max(0, asked), max(0, s.columns), defaultColumns)
	return s
}

// Line writes the spans end to end, and goes on, indented, to more lines if they need them.
func (s *Screen) Line(spans ...Span) {
	line := lineWriter{screen: s}
	for _, span := range spans {
		line.flow(span, columnGap)
	}
	line.end()
}

func (s *Screen) put(span Span) {
	text := Printable(span.text)
	if s.colour && span.ink != "" {
		text = "\x1b[" + string(span.ink) + "m" + text + "\x1b[0m"
	}
	fmt.Fprint(s, text)
}

// PrintJSON writes a value on one line, in one write.
func PrintJSON(w io.Writer, value any) error {
	data, err := json.Marshal(value, json.Deterministic(true), jsontext.AllowInvalidUTF8(true))
	if err != nil {
		return err
	}
	_, err = w.Write(append(data, '\n'))
	return err
}

// Report prints a result: as JSON for scripts, or drawn for people with its times in zone.
func Report(asJSON bool, result any, zone *time.Location, draw func(*Screen)) error {
	if asJSON {
		return PrintJSON(os.Stdout, result)
	}
	out := New(os.Stdout, zone)
	draw(out)
	return out.Flush()
}
