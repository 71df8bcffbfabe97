package model

import (
	"strings"
	"sync/atomic"

	"reslot/internal/hours"
	"reslot/internal/limits"
	"reslot/schedule"
)

// A Calendar is a resource's weekly hours and closed dates. It has no end, so no timeline holds it.
// Reading a time zone is slow, so it remembers the weeks that were last asked about.
type Calendar struct {
	// Longest is no less than its longest shift.
	Longest int64
	hours   *hours.Calendar
	pages   [64]atomic.Pointer[page]
}

// A page has the shifts of 2^pageBits seconds, about 24 days, and the first that reaches past them.
type page struct {
	number int64
	shifts []hours.Span
}

const pageBits = 21

// calendarOf returns nil for a resource that keeps no hours. Those that keep the same share a calendar.
func (c *Compiler) calendarOf(spec *schedule.Resource) *Calendar {
	week, _ := hours.New(spec.Hours, spec.Closed, c.zone) // validation has read them
	if week == nil {
		return nil
	}
	key := spec.Hours + "\n" + strings.Join(spec.Closed, ",")
	if c.calendars[key] == nil {
		if len(c.calendars) >= maxShared {
			clear(c.calendars)
		}
		c.calendars[key] = &Calendar{Longest: min(week.Longest(), Forever), hours: week}
	}
	return c.calendars[key]
}

// Next returns the first open time at or after t, and when it closes.
func (c *Calendar) Next(t int64) (opens, closes int64) {
	if t > EndOfTime {
		return Forever, Forever
	}
	t = max(t, limits.FirstInstant)
	shifts := c.page(t >> pageBits).shifts
	for len(shifts) > 1 {
		if half := len(shifts) / 2; shifts[half-1].End <= t {
			shifts = shifts[half:]
		} else {
			shifts = shifts[:half]
		}
	}
	return max(t, shifts[0].Start), min(shifts[0].End, Forever)
}

// Covers reports whether the calendar is open for all of [begin, end).
func (c *Calendar) Covers(begin, end int64) bool {
	opens, closes := c.Next(begin)
	return opens == begin && end <= closes
}

func (c *Calendar) page(number int64) *page {
	slot := &c.pages[uint64(number)%uint64(len(c.pages))]
	if known := slot.Load(); known != nil && known.number == number {
		return known
	}
	made := &page{number: number}
	for t := number << pageBits; t < (number+1)<<pageBits; {
		shift := c.hours.Next(t)
		made.shifts, t = append(made.shifts, shift), shift.End
	}
	slot.Store(made)
	return made
}
