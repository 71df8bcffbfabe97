package input

import (
	"strings"
	"testing"
	"time"

	"reslot/schedule"
)

func berlinAt(tb testing.TB, now string) Clock {
	tb.Helper()
	zone, err := time.LoadLocation("Europe/Berlin")
	if err != nil {
		tb.Fatal(err)
	}
	at, err := time.ParseInLocation(time.DateTime, now, zone)
	if err != nil {
		tb.Fatal(err)
	}
	return Clock{schedule.Date(at), zone}
}

func TestTimesAsOperatorsTypeThem(t *testing.T) {
	clock := berlinAt(t, "2027-03-27 08:30:20") // a Saturday, before the night on which the clocks go forward
	for _, c := range []struct {
		text     string
		lookBack time.Duration
		want     string // in UTC, or part of the error
	}{
		{"14:00", Ahead, "2027-03-27T13:00:00Z"},
		{" 2 PM ", Ahead, "2027-03-27T13:00:00Z"},
		{"12:15am", Ahead, "2027-03-27T23:15:00Z"},
		{"8:30", Ahead, "2027-03-27T07:30:00Z"},
		{"08:00", Ahead, "2027-03-28T06:00:00Z"},
		{"08:00", Around, "2027-03-27T07:00:00Z"},
		{"22:00", Around, "2027-03-27T21:00:00Z"},
		{"23:55", Behind, "2027-03-26T22:55:00Z"},
		{"+2h", Ahead, "2027-03-27T09:30:20Z"},
		{"-10m", Ahead, "2027-03-27T07:20:20Z"},
		{"now", Ahead, "2027-03-27T07:30:20Z"},
		{"Tomorrow 9am", Ahead, "2027-03-28T07:00:00Z"},
		{"fri 09:00", Ahead, "2027-04-02T07:00:00Z"},
		{"2027-05-01 14:00", Ahead, "2027-05-01T12:00:00Z"},
		{"2027-05-01T14:00:00-10:00", Ahead, "2027-05-02T00:00:00Z"},
		{"02:30", Ahead, "clocks"},
		{"25:00", Ahead, "no time of day"},
		{"13pm", Ahead, "no time of day"},
		{"14", Ahead, "write 14:00"},
		{"2h", Ahead, "write 14:00, +2h"},
		{"2027-05-01", Ahead, "write 14:00"},
		{"+30", Ahead, "30 has no unit"},
		{"someday 14:00", Ahead, "as a day"},
	} {
		at, err := clock.Instant(c.text, c.lookBack)
		got := at.String()
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%q is read as %q, want %q", c.text, got, c.want)
		}
	}
}

func TestTicksTakeNumbersOnly(t *testing.T) {
	clock := Clock{Now: schedule.Tick(5)}
	for text, want := range map[string]schedule.Instant{"120": schedule.Tick(120), "+20": schedule.Tick(25), "14:00": {}} {
		if got, err := clock.Instant(text, Ahead); got != want || (err != nil) != want.IsZero() {
			t.Errorf("%q is read as %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestADayIsAsLongAsItsClocksMakeIt(t *testing.T) {
	start, end, err := berlinAt(t, "2027-03-27 23:30:00").Day("tomorrow")
	if want := time.Date(2027, 3, 27, 23, 0, 0, 0, time.UTC).Unix(); err != nil || start != want || end-start != 23*3600 {
		t.Errorf("got %d to %d, %v; want 23 hours from %d", start, end, err, want)
	}
}

func FuzzInstant(f *testing.F) {
	for _, text := range []string{"14:00", "+2h", "fri 9am", "2027-05-01 14:00"} {
		f.Add(text)
	}
	clock := berlinAt(f, "2027-03-27 08:30:20")
	f.Fuzz(func(t *testing.T, text string) {
		if at, err := clock.Instant(text, Around); err == nil && !at.IsDate() {
			t.Errorf("%q is read as %v", text, at)
		}
	})
}
