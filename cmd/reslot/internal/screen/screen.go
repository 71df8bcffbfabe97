// Package screen draws schedules and updates for people. All text passes through Printable, so none can steer a terminal.
package screen

import (
	"bufio"
	"fmt"
	"io"
	"os"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"github.com/rivo/uniseg"
	"golang.org/x/term"
)

// Ink is a terminal's code for a way to draw text.
type Ink string

const (
	Bold    Ink = "1"
	Faint   Ink = "2"
	Red     Ink = "31"
	Green   Ink = "32"
	Yellow  Ink = "33"
	Magenta Ink = "35"
	Cyan    Ink = "36"
)

// Span is a piece of text. All that people read goes through one, and so through printable.
type Span struct {
	text  string
	ink   Ink
	right bool // in a table, align it to the right
	wraps bool // as the last cell of a row, it may be broken into lines
}

func Plain(text string) Span      { return Span{text: text} }
func (i Ink) On(text string) Span { return Span{text: text, ink: i} }
func figure(value any) Span       { return Span{text: fmt.Sprint(value), right: true} }
func prose(text string) Span      { return Span{text: text, ink: Faint, wraps: true} }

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
	colour  bool
	columns int // of the terminal; 0 is no limit
}

func New(f *os.File) Screen {
	s := Screen{Writer: bufio.NewWriter(f)}
	if IsTerminal(f) {
		s.colour = os.Getenv("NO_COLOR") == ""
		s.columns, _, _ = term.GetSize(int(f.Fd()))
	}
	return s
}

func (s Screen) Line(spans ...Span) {
	for _, piece := range spans {
		text := Printable(piece.text)
		if s.colour && piece.ink != "" {
			text = "\x1b[" + string(piece.ink) + "m" + text + "\x1b[0m"
		}
		fmt.Fprint(s, text)
	}
	fmt.Fprintln(s)
}

func (s Span) width() int { return uniseg.StringWidth(Printable(s.text)) }

// PrintJSON writes a value on one line, in one write.
func PrintJSON(w io.Writer, value any) error {
	data, err := json.Marshal(value, json.Deterministic(true), jsontext.AllowInvalidUTF8(true))
	if err != nil {
		return err
	}
	_, err = w.Write(append(data, '\n'))
	return err
}

// Report prints a result: as JSON for scripts, or drawn for people.
func Report(asJSON bool, result any, draw func(Screen)) error {
	if asJSON {
		return PrintJSON(os.Stdout, result)
	}
	out := New(os.Stdout)
	draw(out)
	return out.Flush()
}
