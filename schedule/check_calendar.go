package schedule

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"reslot/internal/hours"
)

// calendar is when one resource is open, and when some of it is down.
type calendar struct {
	windows, outages []interval // in order, and apart
	hours            *hours.Calendar
}

func (c *checker) calendar(resource *Resource) *calendar {
	if known := c.calendars[resource]; known != nil {
		return known
	}
	cal := &calendar{windows: []interval{{math.MinInt64, math.MaxInt64}}}
	if resource.Windows != nil {
		cal.windows = union(resource.Windows, func(w Window) interval { return interval{w.Start.Or(math.MinInt64), w.End.Or(math.MaxInt64)} })
	}
	cal.outages = union(resource.Outages, func(o Outage) interval { return interval{o.Start.Unix(), o.End.Or(math.MaxInt64)} })
	cal.hours, _ = hours.New(resource.Hours, resource.Closed, c.Location()) // unreadable hours are for Validate to refuse
	c.calendars[resource] = cal
	return cal
}

// union returns the intervals of a list in order, joining those that touch.
func union[T any](list []T, of func(T) interval) []interval {
	var all, joined []interval
	for _, item := range list {
		if i := of(item); i.from < i.to {
			all = append(all, i)
		}
	}
	slices.SortFunc(all, func(a, b interval) int { return cmp.Compare(a.from, b.from) })
	for _, next := range all {
		if last := len(joined) - 1; last >= 0 && next.from <= joined[last].to {
			joined[last].to = max(joined[last].to, next.to)
		} else {
			joined = append(joined, next)
		}
	}
	return joined
}

// nextOf returns the first interval that ends after t, or one that never begins.
func nextOf(list []interval, t int64) interval {
	if i := sort.Search(len(list), func(i int) bool { return list[i].to > t }); i < len(list) {
		return list[i]
	}
	return interval{math.MaxInt64, math.MaxInt64}
}

// stoppedUntil returns a time up to which the resource stays closed or down, or t if it is neither at t.
func (cal *calendar) stoppedUntil(t int64) int64 {
	until := max(t, nextOf(cal.windows, t).from, cal.hours.Next(t).Start)
	if outage := nextOf(cal.outages, t); outage.from <= t {
		until = max(until, outage.to)
	}
	return until
}

// opening checks that a stint's resources are open whenever it is not paused.
func (c *checker) opening(s *stint, resource *Resource) {
	if resource.Windows == nil && resource.Hours == "" && resource.Closed == nil {
		return
	}
	cal := c.calendar(resource)
	for _, busy := range s.unpaused(s.from, s.to) {
		var outside string
		switch window, open := nextOf(cal.windows, busy.from), cal.hours.Next(busy.from); {
		case busy.from == busy.to:
			continue
		case window.from > busy.from || window.to < busy.to:
			outside = "windows"
		case open.Start > busy.from || open.End < busy.to:
			outside = "hours"
		default:
			continue
		}
		c.report(RuleWindow, s.job.ID, resource.ID, "holds %q from %v to %v, outside that resource's %s",
			resource.ID, c.Start.At(busy.from), c.Start.At(busy.to), outside)
		return
	}
}

// pauses checks that the work stops only while a resource is closed or down. What stopped it in the past
// may have been lifted since, so that is not judged.
func (c *checker) pauses(s *stint, shares []share) {
	for _, pause := range s.pauses {
		for t := max(pause.from, c.now+int64(c.Notice)); t < pause.to; {
			until := t
			for _, share := range shares {
				until = max(until, c.calendar(share.resource).stoppedUntil(t))
			}
			if until == t {
				c.report(RulePieces, s.job.ID, "", "is paused at %v, though its resources are all open and up", c.Start.At(t))
				return
			}
			t = until
		}
	}
}
