// Package calendar reads cron specifications. It refuses those that the library would accept or panic on
// although they name no time, and runs a time of day once when summer time begins or ends.
package calendar

import (
	"fmt"
	"strings"
	"time"

	"github.com/robfig/cron/v3"
)

var parser = cron.NewParser(cron.SecondOptional | cron.Minute | cron.Hour | cron.Dom | cron.Month | cron.Dow | cron.Descriptor)

// Parse reads five fields, six with seconds, or a form such as "@every 1h", after an optional
// "CRON_TZ=zone".
func Parse(spec string) (times cron.Schedule, err error) {
	defer func() {
		if recover() != nil {
			times, err = nil, fmt.Errorf(`%q is incomplete; write, say, "CRON_TZ=UTC 0 3 * * *"`, spec)
		}
	}()
	if times, err = parser.Parse(spec); err != nil {
		return nil, fmt.Errorf("%q: %w", spec, err)
	}
	if _, text, periodic := strings.Cut(spec, "@every "); periodic {
		if period, _ := time.ParseDuration(strings.TrimSpace(text)); period <= 0 { // the library makes it a second
			return nil, fmt.Errorf("%q: the period must be positive", spec)
		}
	}
	const everyHour = 1<<24 - 1
	if fields, ok := times.(*cron.SpecSchedule); ok && fields.Hour&everyHour != everyHour {
		times = newTimesOfDay(*fields)
	}
	if times.Next(time.Now()).IsZero() {
		return nil, fmt.Errorf("%q names a date that never comes", spec)
	}
	return times, nil
}

// timesOfDay is a schedule that names its hours. A time that the clocks repeat runs once, and one that they
// skip runs as they change. A schedule for every hour needs neither.
type timesOfDay struct {
	readings cron.SpecSchedule // what a clock shows, written as UTC
	zone     *time.Location
}

func newTimesOfDay(fields cron.SpecSchedule) timesOfDay {
	zone := fields.Location
	fields.Location = time.UTC
	return timesOfDay{readings: fields, zone: zone}
}

func (d timesOfDay) Next(after time.Time) time.Time {
	for next := d.readings.Next(reading(after.In(d.zone))); !next.IsZero(); next = d.readings.Next(next) {
		if at := d.when(next); at.After(after) {
			return at
		}
	}
	return time.Time{}
}

// when returns the moment of a reading. For one that is repeated it is always the same of the two.
func (d timesOfDay) when(r time.Time) time.Time {
	at := time.Date(r.Year(), r.Month(), r.Day(), r.Hour(), r.Minute(), r.Second(), 0, d.zone)
	start, end := at.ZoneBounds()
	switch reading(at).Compare(r) {
	case -1:
		return end
	case 1:
		return start
	}
	return at
}

func reading(t time.Time) time.Time {
	return time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), 0, time.UTC)
}
