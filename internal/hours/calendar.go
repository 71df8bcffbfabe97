// Package hours turns weekly opening hours and closed dates into spans of Unix time, without end.
//
// Hours follow the local clock. An edge falls at the first moment at which that clock shows its time or
// a later one, so a night shift is an hour shorter or longer when the clocks change.
package hours

import (
	"cmp"
	"iter"
	"sort"
	"time"
)

// Forever is the End of a span that has none.
const Forever = 1 << 61

// Span is the time from Start up to End, in seconds.
type Span struct{ Start, End int64 }

// Calendar says when a resource is open. It never changes, and is safe for concurrent use. It keeps
// nothing for each day, so a far date costs no more than a near one. A nil Calendar is always open.
type Calendar struct {
	zone *time.Location
	// week and closed are sorted, do not touch, and count the seconds that the local clock shows.
	week, closed []Span
}

// New returns the calendar of a week such as "Mon-Fri 08:00-17:00" and of dates such as "2027-12-25",
// which are closed from midnight to midnight. With neither it returns nil. A nil zone is UTC.
func New(hours string, closed []string, zone *time.Location) (*Calendar, error) {
	if hours == "" && len(closed) == 0 {
		return nil, nil //nolint:nilnil // nil is the calendar that is always open
	}
	open, err := parseWeek(cmp.Or(hours, "daily"))
	if err != nil {
		return nil, err
	}
	dates := make([]Span, len(closed))
	for i, text := range closed {
		if dates[i], err = parseDate(text); err != nil {
			return nil, err
		}
	}
	return &Calendar{zone: cmp.Or(zone, time.UTC), week: open, closed: union(dates)}, nil
}

// Next returns the first open time at or after t, up to the moment at which it closes. There always
// is one, and its Start is t if the calendar is open then.
func (c *Calendar) Next(t int64) Span {
	if c == nil {
		return Span{t, Forever}
	}
	open := Span{t, t}
	for local := t + c.offset(t); ; {
		s := c.nextLocal(local)
		start, _ := c.instant(s.Start)
		end, skipped := c.instant(s.End)
		switch {
		case open.Start < open.End && start > open.End:
			return open
		case open.Start < open.End:
			open.End = end
		case end > max(t, start):
			open = Span{max(t, start), end}
		}
		// A break inside the hour that the clocks skip is no break.
		if open.Start < open.End && !skipped {
			return open
		}
		local = s.End
	}
}

// Spans yields the open spans that overlap the time from from up to to, clipped to it. They never touch.
func (c *Calendar) Spans(from, to int64) iter.Seq[Span] {
	return func(yield func(Span) bool) {
		for t := from; t < to; {
			s := c.Next(t)
			if s.Start >= to || !yield(Span{s.Start, min(s.End, to)}) {
				return
			}
			t = s.End
		}
	}
}

// Longest bounds the length of an open span from above, so that a search for a longer one need not begin.
func (c *Calendar) Longest() int64 {
	if c == nil || c.week[0] == (Span{0, week}) {
		return Forever
	}
	var longest int64
	for _, s := range c.week {
		whole := c.nextInWeek(firstMonday + s.Start)
		longest = max(longest, whole.End-whole.Start)
	}
	if c.zone == time.UTC {
		return longest
	}
	const clocksGoBack = 3600
	return longest + clocksGoBack
}

// nextLocal is Next on the local clock.
func (c *Calendar) nextLocal(t int64) Span {
	for {
		s := c.nextInWeek(t)
		i := firstEndingAfter(c.closed, s.Start)
		switch {
		case i == len(c.closed):
			return s
		case c.closed[i].Start > s.Start:
			return Span{s.Start, min(s.End, c.closed[i].Start)}
		}
		t = c.closed[i].End
	}
}

func (c *Calendar) nextInWeek(t int64) Span {
	first := c.week[0]
	if first == (Span{0, week}) {
		return Span{t, Forever}
	}
	monday := t - ((t-firstMonday)%week+week)%week
	i := firstEndingAfter(c.week, t-monday)
	if i == len(c.week) {
		i, monday = 0, monday+week
	}
	s := c.week[i]
	if s.End == week && first.Start == 0 {
		s.End += first.End
	}
	return Span{max(t, monday+s.Start), monday + s.End}
}

func firstEndingAfter(spans []Span, t int64) int {
	return sort.Search(len(spans), func(i int) bool { return spans[i].End > t })
}

func (c *Calendar) offset(t int64) int64 {
	_, offset := time.Unix(t, 0).In(c.zone).Zone()
	return int64(offset)
}

// instant returns the first moment at which the clock shows local or later, and whether it skips that time.
func (c *Calendar) instant(local int64) (t int64, skipped bool) {
	if local >= Forever {
		return Forever, false
	}
	before := c.offset(local - day)
	after := c.offset(local - before)
	if after == before || c.offset(local-after) == after {
		return local - after, false
	}
	change, _ := time.Unix(local-before, 0).In(c.zone).ZoneBounds()
	return change.Unix(), true
}
