package schedule

import (
	"maps"
	"slices"

	"reslot/internal/hours"
	"reslot/internal/limits"
)

// Validate checks the resource's fields.
func (r *Resource) Validate() error {
	var v validator
	v.resource(r)
	return v.Err("")
}

func (v *validator) resource(r *Resource) {
	mark := v.Len()
	v.id("id", r.ID)
	between(v, "capacity", r.Capacity, 1, limits.Capacity)
	each(v, "windows", r.Windows, limits.Windows, func(w *Window) {
		v.span(w.Start, w.End)
		if w.Penalty != 0 {
			v.Faultf("penalty", "only a job's windows have penalties")
		}
	})
	each(v, "outages", r.Outages, limits.Outages, func(o *Outage) {
		v.text("id", o.ID, limits.IDBytes)
		v.require("start", !o.Start.IsZero())
		v.span(o.Start, o.End)
		between(v, "amount", o.Amount, 1, limits.Capacity)
		v.duration("expected", &o.Expected)
	})
	v.calendar(r)
	if r.Stock != nil {
		v.within("stock", func() { v.stock(r.Stock) })
	}
	if r.Changeover != nil {
		v.within("changeover", func() {
			v.oneAtATime(r)
			v.changeover(r.Changeover)
		})
	}
	if r.Slew != nil {
		v.within("slew", func() {
			v.oneAtATime(r)
			between(v, "rate", &r.Slew.Rate, limits.MinSlewRate, 1/limits.MinSlewRate)
			v.duration("settle", &r.Slew.Settle)
		})
	}
	if r.Site != nil {
		v.within("site", func() { v.site(r.Site) })
	}
	v.Attribute(mark, "resource", r.ID)
}

func (v *validator) calendar(r *Resource) {
	v.text("hours", r.Hours, limits.HoursBytes)
	if r.Hours != "" && len(r.Hours) <= limits.HoursBytes {
		if err := hours.CheckWeek(r.Hours); err != nil {
			v.Faultf("hours", "%v", err)
		}
	}
	each(v, "closed", r.Closed, limits.ClosedDates, func(date *string) {
		if err := hours.CheckDate(*date); err != nil {
			v.Faultf("", "%v", err)
		}
	})
}

// zoneFor refuses to guess the clock that a resource's hours follow.
func (v *validator) zoneFor(r *Resource, p *Problem) {
	if p.Timezone == "" && (r.Hours != "" || len(r.Closed) > 0) {
		mark := v.Len()
		v.Faultf("", `"hours" and "closed" need the problem to have a "timezone", such as "Europe/Berlin" or "UTC"`)
		v.Attribute(mark, "resource", r.ID)
	}
}

func (v *validator) stock(s *Stock) {
	mark := v.Len()
	between(v, "level", &s.Level, 0, limits.Stock)
	between(v, "max", s.Max, 0, limits.Stock)
	if v.Len() == mark && s.Level > or(s.Max, s.Level) {
		v.Faultf("level", "%d is above the max, %d", s.Level, *s.Max)
	}
	each(v, "deliveries", s.Deliveries, limits.Deliveries, func(d *Delivery) {
		v.text("id", d.ID, limits.IDBytes)
		v.require("at", !d.At.IsZero())
		v.instant("at", d.At)
		between(v, "amount", &d.Amount, 0, limits.Stock)
	})
}

func (v *validator) oneAtATime(r *Resource) {
	if r.Units() > 1 {
		v.Faultf("", "needs a capacity of 1, not %d", r.Units())
	}
}

func (v *validator) changeover(c *Changeover) {
	v.duration("default", &c.Default)
	v.count("matrix", len(c.Matrix), limits.Families)
	v.Enter("matrix")
	defer v.Leave()
	for _, from := range slices.Sorted(maps.Keys(c.Matrix)) {
		v.id("", from)
		v.count(from, len(c.Matrix[from]), limits.Families)
		v.Enter(from)
		for _, to := range slices.Sorted(maps.Keys(c.Matrix[from])) {
			v.id("", to)
			v.duration(to, new(c.Matrix[from][to]))
		}
		v.Leave()
	}
}
