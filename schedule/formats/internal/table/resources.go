package table

import (
	"cmp"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"reslot/internal/limits"
	"reslot/internal/notation"
	"reslot/internal/suggest"
	"reslot/schedule"
	"reslot/schedule/formats/internal/cell"
)

// pool gathers the resources: those that a table declares, or else those that the jobs name.
type pool struct {
	list   []*resource
	ids    []string
	byName map[string]*resource // by folded name
	// common is what the flags, and the rows of a table with no ids, say of every resource.
	common resource
	// closed says that a table lists the resources, so that any other name is a mistake.
	closed bool
	// invented says that nothing named a resource, and one was made up.
	invented bool
}

type resource struct {
	schedule.Resource
	weekly []weeklyHours
}

// weeklyHours wait for the horizon to become windows.
type weeklyHours struct {
	*cell.Hours
	within schedule.Window
}

func (t *table) readResources() *pool {
	p := &pool{byName: map[string]*resource{}, closed: len(t.sources["id"].columns) > 0}
	if len(t.rows) == 0 {
		record{table: t}.describe(&p.common)
	}
	for r := range t.records() {
		switch id := r.text("id"); {
		case !p.closed:
			r.describe(&p.common)
		case id == "":
			r.faultf("the resource has no id")
		case len(p.list) > limits.Resources:
			r.faultf("more than %d resources, which is the limit", limits.Resources)
		default:
			r.describe(p.add(id))
		}
	}
	if id := t.sources["id"].fallback; id != "" && !p.closed {
		p.add(id)
	}
	return p
}

// add returns the resource of that name, whatever its letter case, and makes it if it is new.
func (p *pool) add(name string) *resource {
	found := p.find(name)
	if found == nil {
		found = new(p.common)
		found.ID = name
		p.list, p.ids, p.byName[folded(name)] = append(p.list, found), append(p.ids, name), found
	}
	return found
}

func (p *pool) find(name string) *resource { return p.byName[folded(name)] }

func (p *pool) declares(name string) bool { return p.closed && p.find(name) != nil }

func (p *pool) resolve(name string) (string, error) {
	switch found := p.find(name); {
	case found != nil:
		return found.ID, nil
	case p.closed:
		return "", fmt.Errorf("the table of resources has no %s%s", notation.Quote(name), suggest.Hint(name, slices.Values(p.ids)))
	case len(p.list) == limits.Resources:
		return "", fmt.Errorf("more than %d resources, which is the limit", limits.Resources)
	}
	return p.add(name).ID, nil
}

// split splits a list of names, but not a declared name that itself holds a separator.
func (p *pool) split(list string, separator *regexp.Regexp) []string {
	if list == "" {
		return nil
	}
	if p.declares(list) || !strings.ContainsAny(list, "+,;|\n ") {
		return []string{list}
	}
	return slices.DeleteFunc(separator.Split(list, -1), func(name string) bool { return name == "" })
}

// all returns the resources of jobs that name none. If nothing names one either, there is a single one.
func (p *pool) all() []string {
	p.invented = p.invented || len(p.ids) == 0
	if len(p.ids) == 0 && p.common.Site != nil {
		p.add("telescope")
	} else if len(p.ids) == 0 {
		p.add("resource")
	}
	return slices.Clip(p.ids)
}

// describe adds what one row says to a resource. Its rows add up in time, and must agree in all else.
func (r record) describe(into *resource) {
	agree(r, "capacity", &into.Capacity, whole[int](r, "capacity"))
	if gap := r.duration("changeover"); gap != nil {
		agree(r, "changeover", &into.Changeover, &schedule.Changeover{Default: *gap})
	}
	if rate, settle := r.number("slew_rate"), r.duration("settle"); rate != nil || settle != nil {
		agree(r, "slew", &into.Slew, &schedule.Slew{Rate: orZero(rate), Settle: orZero(settle)})
	}
	if lat, lon := r.degrees("lat"), r.degrees("lon"); lat != nil && lon != nil {
		agree(r, "site", &into.Site, &schedule.Site{Lat: *lat, Lon: *lon, Elevation: orZero(r.number("elevation"))})
	} else if (r.text("lat") == "") != (r.text("lon") == "") {
		r.faultf("a site needs both lat and lon")
	}
	r.availability(into)
	if start, end := r.instant("outage_start", opening), r.instant("outage_end", closing); !start.IsZero() || !end.IsZero() {
		into.Outages = append(into.Outages, schedule.Outage{Start: start, End: end})
	}
}

func agree[T any](r record, what string, known **T, given *T) {
	if given != nil && *known != nil && !reflect.DeepEqual(*known, given) {
		r.faultf("an earlier row gives this resource another %s", what)
	}
	*known = cmp.Or(*known, given)
}

// availability reads a window, weekly hours, or hours that hold within a window.
func (r record) availability(into *resource) {
	var window schedule.Window
	start, end := r.text("start"), r.text("end")
	hours, style := r.raw("hours")
	switch date := r.text("date"); {
	case !cell.IsTimeOfDay(start) || !cell.IsTimeOfDay(end):
		if window = (schedule.Window{Start: r.instant("start", opening), End: r.instant("end", closing)}); start+end == "" {
			window = schedule.Window{Start: r.instant("date", opening), End: r.instant("date", closing)}
		}
	case date != "":
		window = r.shift(date, start, end)
	default:
		_, style = r.raw("start")
		hours = start + "-" + end
	}
	if !window.End.IsZero() && window.End.Unix() < window.Start.Or(limits.FirstInstant) {
		r.faultf("it ends at %v, before it starts at %v", window.End, window.Start)
	}
	if !window.Start.IsZero() && window.End.IsZero() && hours == "" && len(into.Windows) > 0 && into.Windows[len(into.Windows)-1].End.IsZero() {
		r.faultf("a second window with no end; name the column of ends with --map resource.end=COLUMN")
	}
	if days := r.text("days"); days != "" && (hours != "" || window == schedule.Window{}) {
		hours = days + " " + cmp.Or(hours, "00:00-24:00")
	}
	if hours != "" {
		if weekly, err := style.Hours(hours); r.check("hours", err) {
			into.weekly, r.dated = append(into.weekly, weeklyHours{weekly, window}), true
		}
	} else if window != (schedule.Window{}) {
		into.Windows = append(into.Windows, window)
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

// resources returns the resources, with their weekly hours as windows over the horizon.
func (p *pool) resources(from, to int64) ([]schedule.Resource, error) {
	resources := make([]schedule.Resource, len(p.list))
	total := 0
	for i, r := range p.list {
		windows := slices.Clone(r.Windows)
		for _, hours := range r.weekly {
			open := hours.Windows(max(from, hours.within.Start.Or(from)), min(to, hours.within.End.Or(to)))
			windows = append(open, windows...) // never nil, which would be "always"
			if total += len(windows) + int((to-from)/day); total > limits.Parts/10 {
				break
			}
		}
		if total += len(windows) + len(r.Outages); total > limits.Parts/10 {
			return nil, fmt.Errorf("the resources have more than %d windows together, which is the limit; bring --end closer", limits.Parts/10)
		}
		resources[i] = r.Resource
		resources[i].Windows = joined(windows)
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
