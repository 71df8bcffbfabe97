package timeline

import (
	"strconv"
	"time"
)

// tick is a mark on the time axis. A major one begins a larger unit, such as a day among hours.
type tick struct {
	at    int64
	label string
	major bool
}

const (
	mostTicks = 18
	hour      = 3600
	day       = 24 * hour
	month     = 30 * day
)

// countTicks marks a span at round numbers.
func countTicks(from, to int64) []tick {
	step := roundStep((to - from) / mostTicks)
	var ticks []tick
	for at := roundUp(from, step); at <= to; at += step {
		ticks = append(ticks, tick{at: at, label: strconv.FormatInt(at, 10)})
	}
	return ticks
}

// roundStep returns the least of 1, 2, 5, 10, 20 and so on that is more than n.
func roundStep(n int64) int64 {
	for power := int64(1); ; power *= 10 {
		for _, step := range []int64{power, 2 * power, 5 * power} {
			if step > n {
				return step
			}
		}
	}
}

func roundUp(n, step int64) int64 { return n + (step-n%step)%step }

// dateTicks marks a span at round times of the clock.
func (c Clock) dateTicks(from, to int64) []tick {
	var ticks []tick
	for _, t := range wallTicks(c.wall(from), max(c.wall(to), c.wall(from))) {
		wall := t.at
		if t.at = c.instant(wall); c.wall(t.at) == wall && from <= t.at && t.at <= to {
			ticks = append(ticks, t)
		}
	}
	return ticks
}

// wallTicks marks a span at round times in UTC.
func wallTicks(from, to int64) []tick {
	for _, step := range []int64{1, 5, 15, 30, 60, 300, 600, 900, 1800, hour, 2 * hour, 3 * hour, 6 * hour, 12 * hour, day, 2 * day, 7 * day} {
		if (to-from)/step < mostTicks {
			return evenTicks(from, to, step)
		}
	}
	return monthTicks(from, to)
}

func evenTicks(from, to, step int64) []tick {
	const firstMonday = 4 * day
	var ticks []tick
	for at := roundUp(from-firstMonday, step) + firstMonday; at <= to; at += step {
		layout := "15:04"
		switch {
		case at%day == 0:
			layout = "Mon 2 Jan"
		case step < 60:
			layout = time.TimeOnly
		}
		ticks = append(ticks, tick{at, time.Unix(at, 0).UTC().Format(layout), at%day == 0})
	}
	return ticks
}

func monthTicks(from, to int64) []tick {
	step := int((to-from)/month/mostTicks) + 1
	switch {
	case step > 6:
		step = 12 * int(roundStep(int64(step-1)/12))
	case step == 5:
		step = 6
	}
	var ticks []tick
	for t := time.Date(time.Unix(from, 0).UTC().Year(), 1, 1, 0, 0, 0, 0, time.UTC); t.Unix() <= to; t = t.AddDate(0, step, 0) {
		if t.Unix() >= from {
			ticks = append(ticks, tick{t.Unix(), t.Format("Jan 2006"), t.Month() == time.January})
		}
	}
	return ticks
}
