package screen

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"reslot/schedule"
)

// Clock writes instants as the clocks of a zone show them, and ticks as they are.
type Clock struct {
	// Zone defaults to UTC.
	Zone *time.Location
}

func (c Clock) local(t schedule.Instant) time.Time {
	return time.Unix(t.Unix(), 0).In(cmp.Or(c.Zone, time.UTC))
}

// zoneName names the zone of a schedule whose times have the form of t. Ticks have none.
func (c Clock) zoneName(t schedule.Instant) string {
	switch {
	case !t.IsDate():
		return ""
	case c.Zone == time.Local:
		return "local time, " + c.local(t).Format("MST")
	}
	return c.local(t).Location().String()
}

// Stamp writes an instant in full, and names the zone.
func (c Clock) Stamp(t schedule.Instant) string {
	if !t.IsDate() {
		return t.String()
	}
	at := c.local(t)
	return at.Format(time.DateOnly + " " + timeLayout(at) + " MST")
}

// moment writes an instant in full, where the zone has been named.
func (c Clock) moment(t schedule.Instant) string {
	if !t.IsDate() {
		return t.String()
	}
	return c.local(t).Format(time.DateOnly) + " " + c.timeOfDay(t)
}

// Near writes an instant as briefly as it can be read beside now: "14:00" on the same day, and "Tue 14:00"
// from the day before to five days on.
func (c Clock) Near(t, now schedule.Instant) string {
	if !t.IsDate() {
		return t.String()
	}
	switch days := c.day(t) - c.day(now); {
	case days == 0:
		return c.timeOfDay(t)
	case -1 <= days && days <= 5:
		return c.local(t).Format("Mon ") + c.timeOfDay(t)
	}
	return c.moment(t)
}

// day numbers the zone's calendar days.
func (c Clock) day(t schedule.Instant) int64 {
	year, month, day := c.local(t).Date()
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix() / (24 * 3600)
}

// timeOfDay adds the zone to a time that the clocks show twice, on the night that they go back.
func (c Clock) timeOfDay(t schedule.Instant) string {
	at := c.local(t)
	layout := timeLayout(at)
	if at.Add(time.Hour).Hour() == at.Hour() || at.Add(-time.Hour).Hour() == at.Hour() {
		layout += " MST"
	}
	return at.Format(layout)
}

func timeLayout(t time.Time) string {
	if t.Second() == 0 {
		return "15:04"
	}
	return time.TimeOnly
}

var dateInSentence = regexp.MustCompile(` \d{4}-\d\d-\d\dT[\d:]{8}Z`)

// Sentence rewrites the dates in one of the engine's sentences, which are in UTC, to match the times around it.
func (c Clock) Sentence(text string, now schedule.Instant) string {
	return dateInSentence.ReplaceAllStringFunc(text, func(date string) string {
		t, err := time.Parse(time.RFC3339, date[1:])
		if err != nil {
			return date
		}
		return " " + c.Near(schedule.Date(t), now)
	})
}

// Length writes seconds as "1h30m", or as a number in a schedule whose times, such as like, are ticks.
func Length(seconds int64, like schedule.Instant) string {
	if !like.IsDate() || seconds == 0 {
		return strconv.FormatInt(seconds, 10)
	}
	var text strings.Builder
	for i, part := range []int64{seconds / 3600, seconds / 60 % 60, seconds % 60} {
		if part != 0 {
			fmt.Fprintf(&text, "%d%c", part, "hms"[i])
		}
	}
	return text.String()
}
