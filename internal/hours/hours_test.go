package hours

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"
)

func zoneOf(t *testing.T, name string) *time.Location {
	t.Helper()
	zone, err := time.LoadLocation(name)
	if err != nil {
		t.Fatal(err)
	}
	return zone
}

func describe(c *Calendar, from time.Time, days int, layout string) string {
	var spans []string
	for s := range c.Spans(from.Unix(), from.AddDate(0, 0, days).Unix()) {
		spans = append(spans, time.Unix(s.Start, 0).UTC().Format(layout)+"-"+time.Unix(s.End, 0).UTC().Format(layout))
	}
	return strings.Join(spans, " ")
}

func TestSpellings(t *testing.T) {
	for text, want := range map[string]string{
		"Mon-Tue 08:00-12:00, 13:00-17:00; Sat 22:00-06:00": "Mon08-Mon12 Mon13-Mon17 Tue08-Tue12 Tue13-Tue17 Sat22-Sun06",
		"monday, Wednesdays: 8-12\u00a013.00–17.00":         "Mon08-Mon12 Mon13-Mon17 Wed08-Wed12 Wed13-Wed17",
		"Fri 9am to 5pm, weekends 0-24":                     "Fri09-Fri17 Sat00-Mon00",
		"Sun-Mon 22:00-06:00":                               "Mon00-Mon06 Mon22-Tue06 Sun22-Mon00",
		"Tu to We\nFr 06:00-06:00;":                         "Tue00-Thu00 Fri06-Sat06",
		"Mon 12am-12pm; Mon 11:00-14:00":                    "Mon00-Mon14",
		"24/7":                                              "Mon00-Mon00",
	} {
		c, err := New(text, nil, nil)
		if got := describe(c, time.Date(2027, 1, 4, 0, 0, 0, 0, time.UTC), 7, "Mon15"); err != nil || got != want {
			t.Errorf("%q: got %s, %v; want %s", text, got, err, want)
		}
	}
}

func TestMistakes(t *testing.T) {
	for text, want := range map[string]string{
		"Mon-Fry 08:00-17:00": `"fry" is not a day`,
		"Mon 08:00-25:00":     "not a range of times of day",
		"Mon 08:60-12:00":     "not a range of times of day",
		"Mon 08:00":           `"08:00" is neither days nor a range`,
		"Mon 0800-1700":       "neither days nor a range",
		"9:00-5:00":           "morning or evening",
		"Mon 1-5pm":           "morning or evening",
		"08:00-17:00 Mon-Fri": "days come before their times",
		" ; ":                 "no days and no times",
	} {
		if err := CheckWeek(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
	if _, err := New("", []string{"2027-02-30"}, nil); err == nil {
		t.Error("30 February was taken for a date")
	}
}

func TestHoursFollowTheClock(t *testing.T) {
	for _, test := range []struct{ zone, hours, closed, from, want string }{
		{"Europe/Berlin", "22:00-06:00", "", "2027-03-27", "27T00:00-27T05:00 27T21:00-28T04:00 28T20:00-29T00:00"},
		{"Europe/Berlin", "22:00-06:00", "", "2027-10-30", "30T00:00-30T04:00 30T20:00-31T05:00 31T21:00-01T00:00"},
		{"Europe/Berlin", "Sun 02:30-04:00", "", "2027-03-27", "28T01:00-28T02:00"},
		{"Europe/Berlin", "Sun 01:00-02:10, 02:40-04:00", "", "2027-03-27", "28T00:00-28T02:00"},
		{"Europe/Berlin", "Sun 02:00-02:30", "", "2027-10-30", "31T00:00-31T00:30"},
		{"Europe/Berlin", "Sun 08:00-09:00", "", "2527-07-05", "06T06:00-06T07:00"},
		{"America/Santiago", "", "2027-09-05", "2027-09-04", "04T00:00-05T04:00"},
		{"UTC", "22:00-06:00", "2027-01-05", "2027-01-04", "04T00:00-04T06:00 04T22:00-05T00:00"},
	} {
		c, err := New(test.hours, strings.Fields(test.closed), zoneOf(t, test.zone))
		from, _ := time.Parse(time.DateOnly, test.from)
		if got := describe(c, from, 2, "02T15:04"); err != nil || got != test.want {
			t.Errorf("%+v: got %s, %v", test, got, err)
		}
	}
}

// A calendar is open when the latest time that its clock has shown so far lies in its hours.
func TestSpansAgreeWithAClock(t *testing.T) {
	const step = 900
	random := rand.New(rand.NewPCG(1, 2))
	for _, name := range []string{"Europe/Berlin", "America/Havana", "Australia/Lord_Howe", "Pacific/Apia", "Asia/Kathmandu"} {
		zone, closed := zoneOf(t, name), []string{"2011-03-13", "2011-10-30", "2011-10-31", "2011-12-31"}
		c, err := New("Mon-Fri 08:00-17:00; Sat 22:00-02:30; Sun 02:45-03:15, 23:00-01:00", closed, zone)
		if err != nil {
			t.Fatal(err)
		}
		from := time.Date(2011, 1, 1, 0, 0, 0, 0, time.UTC).Unix()
		spans := slices.Collect(c.Spans(from, from+370*day))
		var shown time.Time
		for at := from; at < from+370*day; at += step {
			if now := time.Unix(at+c.offset(at), 0).UTC(); now.After(shown) {
				shown = now
			}
			clock, weekday := shown.Format("15:04"), shown.Weekday()
			want := weekday%6 != 0 && "08:00" <= clock && clock < "17:00" || weekday == time.Saturday && clock >= "22:00" ||
				weekday == time.Sunday && (clock < "02:30" || "02:45" <= clock && clock < "03:15" || clock >= "23:00") ||
				weekday == time.Monday && clock < "01:00"
			want = want && !slices.Contains(closed, shown.Format(time.DateOnly))
			i, inside := firstEndingAfter(spans, at), at+random.Int64N(step)
			if got := i < len(spans) && spans[i].Start <= at; got != want || (c.Next(inside).Start == inside) != want {
				t.Fatalf("%s at %v: want open %v, got %v", name, time.Unix(at, 0).In(zone), want, spans[i])
			}
		}
		for i, s := range spans {
			if s.End-s.Start > c.Longest() || i > 0 && spans[i-1].End >= s.Start {
				t.Errorf("%s: %v is too long, or touches the span before", name, s)
			}
		}
	}
}

func FuzzNew(f *testing.F) {
	f.Add("Mon-Fri 08:00-12:00, 13:00-17:00; Sat 22:00-06:00", "2027-01-05", int64(1.8e9))
	f.Add("weekends 9am to 5pm; 24:00-01:00", "1970-01-01", int64(-5))
	zone, _ := time.LoadLocation("America/Havana")
	f.Fuzz(func(t *testing.T, text, date string, at int64) {
		c, err := New(text, strings.Fields(date), zone)
		if at %= 6e10; err != nil {
			return
		}
		s := c.Next(at)
		if s.Start < at || s.End <= s.Start || s.End < Forever && c.Next(s.End).Start <= s.End {
			t.Errorf("after %d comes %v", at, s)
		}
	})
}

func BenchmarkNext(b *testing.B) {
	zone, _ := time.LoadLocation("Europe/Berlin")
	c, _ := New("Mon-Fri 08:00-12:00, 13:00-17:00", []string{"2027-12-24"}, zone)
	for i := int64(0); b.Loop(); i++ {
		c.Next(1.8e9 + i*7919%(365*day))
	}
}
