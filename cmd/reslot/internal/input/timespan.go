package input

import (
	"fmt"
	"math"
	"time"

	"reslot/internal/notation"
	"reslot/schedule"
)

// TimeSpan is a flag's length of time, in any notation of a problem file. It is zero only if the flag
// was not given: a given 0 becomes a nanosecond.
type TimeSpan time.Duration

// UnmarshalText reads "100ms", "PT1M" or seconds.
func (t *TimeSpan) UnmarshalText(text []byte) error {
	const longest = 365 * 24 * time.Hour
	seconds, err := notation.Seconds(string(text))
	if err != nil {
		return err
	}
	if seconds < 0 || seconds > longest.Seconds() {
		return fmt.Errorf("%s is not from 0 to 365d", text)
	}
	*t = TimeSpan(max(time.Duration(seconds*float64(time.Second)), time.Nanosecond))
	return nil
}

// Length is a flag's length of time in a schedule: whole seconds, or ticks.
type Length struct {
	schedule.Duration
	bare bool // it was given with no unit
}

// UnmarshalText reads "1h30m", "PT90M" or a number.
func (l *Length) UnmarshalText(text []byte) error {
	const longest = 1e10
	seconds, err := notation.Seconds(string(text))
	switch {
	case err != nil:
		return err
	case seconds < 0 || seconds > longest:
		return fmt.Errorf("%s is not from 0 to %.0f seconds", notation.Quote(string(text)), longest)
	case seconds != math.Trunc(seconds):
		return fmt.Errorf("%s is not a whole number of seconds", notation.Quote(string(text)))
	}
	_, bare := notation.Number(string(text))
	*l = Length{schedule.Duration(seconds), bare}
	return nil
}

// Suits refuses a bare number where the schedule's times, such as like, are dates: "30" is seldom meant as seconds.
func (l *Length) Suits(like schedule.Instant) error {
	if l.bare && l.Duration != 0 && like.IsDate() {
		return fmt.Errorf("%d has no unit; write %[1]ds, %[1]dm or %[1]dh", l.Duration)
	}
	return nil
}
