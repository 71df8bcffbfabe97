package screen

import (
	"bufio"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"reslot/schedule"
)

func drawn(t *testing.T, colour bool, draw func(*Screen)) string {
	t.Helper()
	var text strings.Builder
	out := &Screen{Writer: bufio.NewWriter(&text), colour: colour, columns: defaultColumns}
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
		got := drawn(t, true, func(s *Screen) { s.Line(Red.On(text)) })
		if want = "\x1b[31m" + want + "\x1b[0m\n"; got != want {
			t.Errorf("%q is drawn as %q, want %q", text, got, want)
		}
	}
}

func TestTableLinesUpWideCharactersAndFigures(t *testing.T) {
	got := drawn(t, false, func(s *Screen) {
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
revision 7  2027-01-04 20:00 UTC  repair in 140 µs  2 unscheduled
  applied    e1
  rejected   no type
  waiting    new                                               full
  moved      m31  20:00 north for 1h  → 21:00 south for 1m30s  failed
  dropped    m33  21:00 north                                  failed
  removed    m51  22:00 north                                  cancelled
  placed     m45                      → Wed 02:00 south        room
  … and 1 more change
  worse      m33 now unscheduled; no room for new; m31 cut from 1h to 1m30s
`
	if got := drawn(t, false, func(s *Screen) { s.Update(update, 5) }); "\n"+got != want {
		t.Errorf("got\n%swant%s", got, want)
	}
}

func TestProseWrapsToTheTerminal(t *testing.T) {
	row := []Span{Plain("moved"), Plain("m31"), Plain("20:00:00 north → 20:10:00 south"), Faint.On("made room for the supernova, which was added by an alert")}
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
		got := drawn(t, false, func(s *Screen) {
			s.columns = columns
			s.Table(0, [][]Span{row})
		})
		if "\n"+got != want {
			t.Errorf("in %d columns, got\n%swant%s", columns, got, want)
		}
	}
}

// Whatever the cells, no line is too long unless one word is, and no word is lost.
func TestTablesFitAnyWidth(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	words := func(most int) string {
		var text []string
		for range random.IntN(most + 1) {
			text = append(text, strings.Repeat([]string{"x", "é", "旋"}[random.IntN(3)], 1+random.IntN(6)))
		}
		return strings.Join(text, " ")
	}
	for range 300 {
		columns, cells := 40+random.IntN(60), 1+random.IntN(8)
		var rows [][]Span
		var want []string
		for range 4 {
			var row []Span
			for i := range cells {
				row = append(row, Span{text: words(2), right: i == 1})
			}
			row = append(row, Plain(words(30)))
			for _, cell := range row {
				want = append(want, strings.Fields(cell.text)...)
			}
			rows = append(rows, row)
		}
		got := drawn(t, false, func(s *Screen) {
			s.columns = columns
			s.Table(2, rows)
		})
		tooLong := func(line string) bool { return Plain(line).width() > columns }
		if slices.ContainsFunc(strings.Split(got, "\n"), tooLong) || !slices.Equal(strings.Fields(got), want) {
			t.Fatalf("in %d columns, %q is drawn as\n%s", columns, want, got)
		}
	}
}

func TestOutcomeSaysWhatGotWorseAndBetter(t *testing.T) {
	now := schedule.Date(time.Date(2027, 3, 1, 8, 0, 0, 0, time.UTC))
	in := func(minutes int64) schedule.Instant { return now.At(now.Unix() + 60*minutes) }
	ending := func(minutes int64) *schedule.Placement {
		return &schedule.Placement{Start: in(minutes - 10), End: in(minutes)}
	}
	update := schedule.Update{Revision: 5, Now: now, Score: schedule.Score{Short: 7200, Penalty: 50}, Changes: []schedule.Change{
		{Job: "flange", From: ending(80), To: ending(90), Due: in(60)},
		{Job: "gearbox", From: ending(30), To: ending(150), Due: in(60)},
		{Job: "shaft", From: ending(90), To: ending(60), Due: in(60)},
		{Job: "rush", To: ending(20), Due: now},
		{Job: "undated", From: ending(20), To: ending(500)},
	}}
	want := `
  worse      gearbox now 1h30m late; flange now 30m late (was 20m); owners now
             2h short of their floors; poorer windows or modes (penalty +50)
  better     shaft now on time; 1 fewer unscheduled
`
	got := drawn(t, false, func(s *Screen) {
		s.Since(4, schedule.Score{Unscheduled: 1})
		s.Outcome(update)
	})
	if "\n"+got != want {
		t.Errorf("got\n%swant%s", got, want)
	}
}

func TestTimesAreWrittenInTheZone(t *testing.T) {
	berlin, err := time.LoadLocation("Europe/Berlin")
	if err != nil {
		t.Fatal(err)
	}
	now := schedule.Date(time.Date(2027, 10, 30, 21, 0, 0, 0, time.UTC))
	for text, want := range map[string]string{
		"until 2027-10-30T21:30:15Z": "until 23:30:15",
		"until 2027-10-30T22:00:00Z": "until Sun 00:00",
		"until 2027-10-31T00:30:00Z": "until Sun 02:30 CEST", // the clocks show this twice
		"until 2027-10-31T01:30:00Z": "until Sun 02:30 CET",
		"until 2027-11-06T12:00:00Z": "until 2027-11-06 13:00",
		"job-2027-10-30T22:00:00Z":   "job-2027-10-30T22:00:00Z",
	} {
		if got := (Clock{berlin}).Sentence(text, now); got != want {
			t.Errorf("%q is written %q, want %q", text, got, want)
		}
	}
}
