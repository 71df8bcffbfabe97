package input

import (
	"fmt"
	"time"

	"reslot/internal/notation"
)

// TimeSpan is a flag's length of time, in any notation of a problem file. It is zero only if the flag
// was not given: a given 0 becomes a nanosecond.
type TimeSpan time.Duration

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
