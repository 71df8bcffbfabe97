package input

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"reslot/internal/notation"
	"reslot/schedule"
)

// Clock reads times as an operator types them, beside a schedule's now.
type Clock struct {
	Now schedule.Instant
	// Zone defaults to UTC.
	Zone *time.Location
}

// A time of day with no day falls within 24 hours that begin this long before now.
const (
	Ahead  time.Duration = 0              // a deadline, a pin, the end of an outage
	Around time.Duration = 6 * time.Hour  // something that may have begun a little while ago
	Behind time.Duration = 18 * time.Hour // something that has happened
)

var dayAndTime = regexp.MustCompile(`^(?:(\S+)\s+)??(\d{1,2})(?::([0-5]\d)(?::([0-5]\d))?)?\s*(am|pm)?$`)

// Instant reads "now", "+2h", "-10m", "14:00", "2pm", "tomorrow 09:00", "fri 09:00", a full date and time, or ticks.
func (c Clock) Instant(text string, lookBack time.Duration) (schedule.Instant, error) {
	text = strings.TrimSpace(text)
	lower := strings.ToLower(text)
	switch {
	case lower == "now":
		return c.Now, nil
	case strings.HasPrefix(text, "+") || strings.HasPrefix(text, "-"):
		var length Length
		err := length.UnmarshalText([]byte(text[1:]))
		if err == nil {
			err = length.Suits(c.Now)
		}
		if text[0] == '-' {
			length.Duration = -length.Duration
		}
		return c.Now.At(c.Now.Unix() + int64(length.Duration)), err
	case !c.Now.IsDate():
		ticks, err := strconv.ParseInt(text, 10, 40)
		if err != nil {
			return schedule.Instant{}, fmt.Errorf("%s is no time in a schedule that counts in ticks; write 120, or +20", notation.Quote(text))
		}
		return schedule.Tick(ticks), nil
	}
	if parts := dayAndTime.FindStringSubmatch(lower); parts != nil && parts[3]+parts[5] != "" {
		return c.timeOfDay(parts, lookBack)
	}
	date, err := notation.Date(text, c.zone())
	if _, local := notation.Local(text); err != nil && !local || len(text) == len(time.DateOnly) {
		return schedule.Instant{}, fmt.Errorf("cannot read %s as a time; write 14:00, +2h, 'tomorrow 09:00' or '2027-03-01 14:00'", notation.Quote(text))
	}
	return schedule.Date(date), err
}

func (c Clock) timeOfDay(parts []string, lookBack time.Duration) (schedule.Instant, error) {
	hour, _ := strconv.Atoi(parts[2])
	switch half := parts[5]; {
	case hour > 23, half != "" && (hour == 0 || hour > 12):
		return schedule.Instant{}, fmt.Errorf("%s is no time of day", notation.Quote(parts[0]))
	case half == "am":
		hour %= 12
	case half == "pm":
		hour = hour%12 + 12
	}
	clock := fmt.Sprintf("%02d:%s:%s", hour, cmp.Or(parts[3], "00"), cmp.Or(parts[4], "00"))
	earliest := time.Unix(c.Now.Unix(), 0).Add(-lookBack).Truncate(time.Minute).In(c.zone())
	day := noon(earliest)
	if parts[1] != "" {
		var err error
		if day, err = c.day(parts[1]); err != nil {
			return schedule.Instant{}, err
		}
	} else if clock < earliest.Format(time.TimeOnly) {
		day = day.AddDate(0, 0, 1)
	}
	date, err := notation.Date(day.Format(time.DateOnly)+" "+clock, c.zone()) // which refuses what the clocks skip or repeat
	return schedule.Date(date), err
}

// Day reads "today", "tomorrow", "yesterday", the next such weekday or a date, and returns when it begins and ends.
func (c Clock) Day(text string) (start, end int64, err error) {
	if !c.Now.IsDate() {
		return 0, 0, errors.New("a schedule that counts in ticks has no days")
	}
	day, err := c.day(strings.ToLower(strings.TrimSpace(text)))
	return midnight(day), midnight(day.AddDate(0, 0, 1)), err
}

// day returns noon of a day, since not every day has a midnight.
func (c Clock) day(word string) (time.Time, error) {
	today := noon(time.Unix(c.Now.Unix(), 0).In(c.zone()))
	if days, ok := map[string]int{"yesterday": -1, "today": 0, "tomorrow": 1}[word]; ok {
		return today.AddDate(0, 0, days), nil
	}
	for days := range 7 {
		if day := today.AddDate(0, 0, days); len(word) >= 3 && strings.HasPrefix(strings.ToLower(day.Weekday().String()), word) {
			return day, nil
		}
	}
	day, err := time.ParseInLocation(time.DateOnly+" 15", word+" 12", c.zone())
	if err != nil {
		return today, fmt.Errorf("cannot read %s as a day; write today, tomorrow, fri or 2027-03-01", notation.Quote(word))
	}
	return day, nil
}

func (c Clock) zone() *time.Location { return cmp.Or(c.Zone, time.UTC) }

func noon(t time.Time) time.Time {
	return time.Date(t.Year(), t.Month(), t.Day(), 12, 0, 0, 0, t.Location())
}

func midnight(day time.Time) int64 {
	first := time.Date(day.Year(), day.Month(), day.Day(), 0, 0, 0, 0, day.Location())
	if first.Day() != day.Day() { // the clocks skipped it
		first = first.Add(time.Hour)
	}
	return first.Unix()
}
