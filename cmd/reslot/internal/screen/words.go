package screen

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"reslot/schedule"
)

// Moment writes an instant in full, in UTC.
func Moment(t schedule.Instant) string {
	if !t.IsDate() {
		return t.String()
	}
	return time.Unix(t.Unix(), 0).UTC().Format(time.DateTime)
}

// MomentNear writes an instant, leaving out the date where it is the nearest such time to now.
func MomentNear(t, now schedule.Instant) string {
	if t.IsDate() && time.Unix(t.Unix(), 0).Sub(time.Unix(now.Unix(), 0)).Abs() < 12*time.Hour {
		return time.Unix(t.Unix(), 0).UTC().Format(time.TimeOnly)
	}
	return Moment(t)
}

// length writes the length of a placement's work.
func length(at schedule.Placement) string {
	seconds := at.End.Unix() - at.Start.Unix()
	if !at.Start.IsDate() || seconds == 0 {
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

func resourcesOf(at schedule.Placement) string { return strings.Join(at.Resources, "+") }

// took writes the engine's time, which is nearly always microseconds.
func took(micros int64) string {
	switch {
	case micros < 10_000:
		return fmt.Sprintf("%d µs", micros)
	case micros < 10_000_000:
		return fmt.Sprintf("%d ms", micros/1000)
	}
	return fmt.Sprintf("%d s", micros/1_000_000)
}

func decimal(value float64) string {
	return strconv.FormatFloat(math.Round(value*1000)/1000, 'f', -1, 64)
}

// Counted writes "1 job" or "2 jobs".
func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

func ScoreInWords(score schedule.Score) string {
	return fmt.Sprintf("%d unscheduled, lost %s, cost %s", score.Unscheduled, decimal(score.Lost), decimal(score.Cost))
}
