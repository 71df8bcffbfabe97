package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"reslot/internal/hours"
	"reslot/internal/limits"
	"reslot/internal/notation"
	"reslot/schedule"
	"reslot/schedule/formats/internal/cell"
)

// weeklyHours are one row's, which may hold only within a window.
type weeklyHours struct {
	text   string
	zone   *time.Location
	within schedule.Window
}

// availability reads a window, weekly hours, or hours that hold within a window.
func (r record) availability(into *resource) {
	var window schedule.Window
	start, end := r.text("start"), r.text("end")
	week, style := r.raw("hours")
	switch date := r.text("date"); {
	case !cell.IsTimeOfDay(start) || !cell.IsTimeOfDay(end):
		if window = (schedule.Window{Start: r.instant("start", opening), End: r.instant("end", closing)}); start+end == "" {
			window = schedule.Window{Start: r.instant("date", opening), End: r.instant("date", closing)}
		}
	case date != "":
		window = r.shift(date, start, end)
	default:
		_, style = r.raw("start")
		week = start + "-" + end
	}
	if !window.End.IsZero() && window.End.Unix() < window.Start.Or(limits.FirstInstant) {
		r.faultf("it ends at %v, before it starts at %v", window.End, window.Start)
	}
	if !window.Start.IsZero() && window.End.IsZero() && week == "" && len(into.Windows) > 0 && into.Windows[len(into.Windows)-1].End.IsZero() {
		r.faultf("a second window with no end; name the column of ends with --map resource.end=COLUMN")
	}
	if days := r.text("days"); days != "" && (week != "" || window == schedule.Window{}) {
		week = days + " " + week
	}
	switch {
	case week != "" && style.Zone == nil:
		r.check("hours", cell.NoZone(week))
	case week != "":
		r.check("hours", hours.CheckWeek(week))
		into.weekly, r.dated = append(into.weekly, weeklyHours{week, style.Zone, window}), true
	case window != schedule.Window{}:
		into.Windows = append(into.Windows, window)
	}
}

var (
	dateRange       = regexp.MustCompile(`\s*\.\.\s*|\s+(?:to|-|–)\s+`)
	commaBeforeYear = regexp.MustCompile(`,( \d{4}(?:[ ,;|\n]|\.\.|$))`) // as in "Dec 24, 2027"
)

// closures reads a list of dates, and of ranges such as "24 Dec 2027 to 2 Jan 2028".
func (r record) closures(into *resource) {
	text, style := r.raw("closed")
	if text != "" && r.Style.Zone == nil {
		r.check("closed", cell.NoZone(text))
		return
	}
	style.Zone = time.UTC
	text = commaBeforeYear.ReplaceAllString(text, "$1")
	for date := range strings.FieldsFuncSeq(text, func(c rune) bool { return strings.ContainsRune(",;|\n", c) }) {
		r.close(into, style, dateRange.Split(strings.TrimSpace(date), 2))
	}
}

func (r record) close(into *resource, style cell.Style, ends []string) {
	from := r.parseInstant("closed", ends[0], style, opening)
	to := r.parseInstant("closed", ends[len(ends)-1], style, closing)
	if from.IsZero() || to.IsZero() {
		return
	}
	if days := (to.Unix() - from.Unix()) / day; !from.IsDate() || from.Unix()%day != 0 || days < 1 || days > weeklyHorizon/day {
		r.check("closed", fmt.Errorf("%s is neither a date nor a range of up to a year", notation.Quote(strings.Join(ends, " to "))))
		return
	}
	for t := from.Unix(); t < to.Unix() && len(into.Closed) <= limits.Windows; t += day {
		into.Closed = append(into.Closed, time.Unix(t, 0).UTC().Format(time.DateOnly))
	}
}

// shift reads two times of day on a date. An end that is not later than the start is on the next day.
func (r record) shift(date, start, end string) schedule.Window {
	_, style := r.raw("date")
	_, clocks := r.raw("start")
	style.Zone = cmp.Or(clocks.Zone, style.Zone)
	window := schedule.Window{
		Start: r.parseInstant("date", cell.On(date, start), style, opening),
		End:   r.parseInstant("date", cell.On(date, end), style, opening),
	}
	if !window.End.IsZero() && window.End.Unix() <= window.Start.Unix() {
		window.End = style.DayAfter(window.End)
	}
	return window
}

// keepHours makes the rows' weekly hours the resource's own, which have no end. Those are by the
// problem's clock and narrow the windows, so it cannot where a row has dates or another clock.
func (r *resource) keepHours(timezone string) {
	var weeks []string
	for _, week := range r.weekly {
		if timezone == "" || week.zone.String() != timezone || week.within != (schedule.Window{}) || r.Windows != nil {
			return
		}
		weeks = append(weeks, strings.TrimSpace(week.text))
	}
	r.Hours, r.weekly = strings.Join(slices.Compact(weeks), "; "), nil
}

// resources returns the resources, with their weekly hours as windows over the horizon.
func (p *pool) resources(from, to int64) ([]schedule.Resource, error) {
	resources := make([]schedule.Resource, len(p.list))
	total := 0
	for i, r := range p.list {
		windows := slices.Clone(r.Windows)
		for _, week := range r.weekly {
			calendar, err := hours.New(week.text, nil, week.zone)
			if err != nil {
				return nil, err
			}
			if windows == nil { // which would be "always"
				windows = []schedule.Window{}
			}
			for open := range calendar.Spans(max(from, week.within.Start.Or(from)), min(to, week.within.End.Or(to))) {
				windows = append(windows, schedule.Window{Start: schedule.Date(time.Unix(open.Start, 0)), End: schedule.Date(time.Unix(open.End, 0))})
			}
			if total += len(windows) + int((to-from)/day); total > limits.Parts/10 {
				break
			}
		}
		if total += len(windows) + len(r.Outages); total > limits.Parts/10 {
			return nil, fmt.Errorf("the resources have more than %d windows together, which is the limit; bring --end closer", limits.Parts/10)
		}
		resources[i] = r.Resource
		resources[i].Windows, resources[i].Closed = joined(windows), slices.Compact(slices.Sorted(slices.Values(r.Closed)))
	}
	return resources, nil
}

// joined sorts windows, and makes one of those that touch.
func joined(windows []schedule.Window) []schedule.Window {
	slices.SortFunc(windows, func(a, b schedule.Window) int {
		return cmp.Compare(a.Start.Or(limits.FirstInstant), b.Start.Or(limits.FirstInstant))
	})
	kept := windows[:0]
	for _, w := range windows {
		last := len(kept) - 1
		if last < 0 || w.Start.Or(limits.FirstInstant) > kept[last].End.Or(limits.LastInstant) {
			kept = append(kept, w)
		} else if w.End.Or(limits.LastInstant) > kept[last].End.Or(limits.LastInstant) {
			kept[last].End = w.End
		}
	}
	return kept
}
