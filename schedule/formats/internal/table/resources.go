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
)

// pool gathers the resources: those that a table declares, or else those that the jobs name.
type pool struct {
	list   []*resource
	ids    []string             // of those that a job may hold, which a stock is not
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
	weekly      []weeklyHours
	level, most *int64 // of its stock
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
	p.ids = slices.DeleteFunc(p.ids, func(id string) bool { return p.closed && p.find(id).Stock != nil })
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
	agree(r, "site", &into.Site, r.site())
	r.describeStock(into)
	r.closures(into)
	r.availability(into)
	if start, end := r.instant("outage_start", opening), r.instant("outage_end", closing); !start.IsZero() || !end.IsZero() {
		into.Outages = append(into.Outages, schedule.Outage{Start: start, End: end})
	}
}

func agree[T any](r record, what string, known **T, given *T) {
	if given != nil && *known != nil && !reflect.DeepEqual(*known, given) {
		subject := "resource"
		if r.schema == jobSchema {
			subject = "owner"
		}
		r.faultf("an earlier row gives this %s another %s", subject, what)
	}
	*known = cmp.Or(*known, given)
}
