package screen

import (
	"bufio"
	"strings"
	"testing"
	"time"

	"reslot/schedule"
)

func drawn(t *testing.T, colour bool, draw func(Screen)) string {
	t.Helper()
	var text strings.Builder
	out := Screen{Writer: bufio.NewWriter(&text), colour: colour}
	draw(out)
	if err := out.Flush(); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestUsersTextCannotSteerATerminal(t *testing.T) {
	for text, want := range map[string]string{
		"Fräse 旋盤":       "Fräse 旋盤",
		"a\x1b[2Jb":      `a\x1b[2Jb`,
		"two\r\nlines\t": `two\r\nlines\t`,
		"\u009b31m":      `\u009b31m`,
		"ab\u202ecd":     `ab\u202ecd`,
		"raw\x9b":        "raw\ufffd",
	} {
		got := drawn(t, true, func(s Screen) { s.Line(Red.On(text)) })
		if want = "\x1b[31m" + want + "\x1b[0m\n"; got != want {
			t.Errorf("%q is drawn as %q, want %q", text, got, want)
		}
	}
}

func TestTableLinesUpWideCharactersAndFigures(t *testing.T) {
	got := drawn(t, false, func(s Screen) {
		s.Table(1, [][]Span{
			heading("JOB", "WORTH", "NOTE"),
			{Plain("旋盤"), figure(7), Plain("late")},
			{Plain("drilling"), figure(120), Plain("")},
		})
	})
	want := `
 JOB       WORTH  NOTE
 旋盤          7  late
 drilling    120
`
	if "\n"+got != want {
		t.Errorf("got\n%swant%s", got, want)
	}
}

func TestUpdateShowsEachKindOfChange(t *testing.T) {
	now := time.Date(2027, 1, 4, 20, 0, 0, 0, time.UTC)
	at := func(resource string, in, length time.Duration) *schedule.Placement {
		return &schedule.Placement{Start: schedule.Date(now.Add(in)), End: schedule.Date(now.Add(in + length)), Resources: []string{resource}}
	}
	update := schedule.Update{
		Revision: 7, Now: schedule.Date(now), Cause: schedule.CauseRepair, TookMicros: 140,
		Score:  schedule.Score{Unscheduled: 2, Lost: 2.33333, Cost: 600},
		Events: []schedule.Answer{{ID: "e1", Status: schedule.Applied}, {Status: schedule.Rejected, Error: "no type"}},
		Changes: []schedule.Change{
			{Job: "m45", To: at("south", 30*time.Hour, time.Hour), Reason: "room"},
			{Job: "m31", From: at("north", 0, time.Hour), To: at("south", time.Hour, 90*time.Second), Reason: "failed"},
			{Job: "m33", From: at("north", time.Hour, time.Hour), Reason: "failed"},
			{Job: "m51", From: at("north", 2*time.Hour, time.Hour), Removed: true, Reason: "cancelled"},
			{Job: "new", Reason: "full"},
			{Job: "far", To: at("south", 99*time.Hour, time.Hour)},
		},
	}
	want := `
revision 7  2027-01-04 20:00:00  repair in 140 µs  2 unscheduled, lost 2.333, cost 600
  applied    e1
  rejected   event: no type
  waiting    new                                                      full
  moved      m31  20:00:00 north for 1h  → 21:00:00 south for 1m30s   failed
  dropped    m33  21:00:00 north                                      failed
  removed    m51  22:00:00 north                                      cancelled
  placed     m45                         → 2027-01-06 02:00:00 south  room
  … and 1 more change
`
	if got := drawn(t, false, func(s Screen) { s.Update(update, 5) }); "\n"+got != want {
		t.Errorf("got\n%swant%s", got, want)
	}
}

func TestProseWrapsToTheTerminal(t *testing.T) {
	row := []Span{Plain("moved"), Plain("m31"), Plain("20:00:00 north → 20:10:00 south"), prose("made room for the supernova, which was added by an alert")}
	for columns, want := range map[int]string{
		90: `
moved  m31  20:00:00 north → 20:10:00 south  made room for the supernova, which was added
                                             by an alert
`,
		60: `
moved  m31  20:00:00 north → 20:10:00 south
       made room for the supernova, which was added by an
       alert
`,
	} {
		got := drawn(t, false, func(s Screen) {
			s.columns = columns
			s.Table(0, [][]Span{row})
		})
		if "\n"+got != want {
			t.Errorf("in %d columns, got\n%swant%s", columns, got, want)
		}
	}
}
