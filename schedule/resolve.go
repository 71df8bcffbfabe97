package schedule

import (
	"errors"
	"slices"
	"strings"
	"time"

	"reslot/internal/notation"
)

// Resolve returns the event as it applies to the schedule p when its clock shows now, and the event's
// time. That is when the stream took it on a wall clock, and the later of now and At on a manual one.
//
// In the result each instant is a moment in the form of p.Start: "+2h" counts from the event's time,
// and a time with no zone is read in p.Timezone. Duration and Expected have set End, and ASAP has
// become Due. Resolve reads neither the jobs nor the resources of p. An error rejects the event.
func (e Event) Resolve(p *Problem, now int64) (resolved Event, at int64, err error) {
	if !p.Manual() && !e.Received.IsZero() {
		now = min(now, e.Received.Unix())
	}
	zone, pending, misread := p.Location(), false, false
	if e.At, err = e.At.resolve(now, zone); err != nil {
		return e, now, err
	}
	if p.Manual() {
		now = max(now, e.At.Or(now))
	}
	e.eachInstant(func(t *Instant) {
		pending, misread = pending || t.pending(), misread || t.misreadBeside(p.Start)
	})
	if pending || slices.ContainsFunc(e.NewJobs, func(j Job) bool { return j.ASAP }) {
		e.detach()
		e.eachInstant(func(t *Instant) {
			if err == nil {
				*t, err = t.resolve(now, zone)
			}
		})
		for i := range e.NewJobs {
			e.NewJobs[i].Arrive(Tick(now))
		}
	}
	if err != nil {
		return e, now, err
	}
	v := validator{start: p.Start}
	if pending || misread {
		v.event(&e)
	}
	if e.Duration != nil || e.Expected != nil {
		e.End, e.Duration = Tick(e.Start.Or(now)+int64(or(e.Duration, or(e.Expected, 0)))), nil
		v.instant("end", e.End)
	}
	v.eventSuits(&e, p)
	e.Conform(p.Start)
	return e, now, oneLine(v.Err(""))
}

func (t Instant) resolve(now int64, zone *time.Location) (Instant, error) {
	switch t.form() {
	case relativeForm:
		return Tick(now + t.Unix()), nil
	case localForm:
		date, err := notation.Date(t.String(), zone)
		return Date(date), err
	}
	return t, nil
}

// eventSuits checks what an event carries against the settings of its schedule.
func (v *validator) eventSuits(e *Event, p *Problem) {
	if e.NewResource != nil {
		v.within("resource", func() { v.zoneFor(e.NewResource, p) })
	}
	var owners index
	for i := range e.NewJobs {
		if job := &e.NewJobs[i]; job.Owner != "" && len(p.Owners) > 0 {
			if owners == nil {
				owners = v.indexOwners(p.Owners)
			}
			set(&job.Owner, respell(job.Owner, owners.has))
			mark := v.Len()
			v.within("owner", func() { v.exists("owner", job.Owner, owners) })
			v.Attribute(mark, "job", job.ID)
		}
	}
}

func oneLine(err error) error {
	if err == nil {
		return nil
	}
	return errors.New(strings.ReplaceAll(err.Error(), "\n", "; "))
}

// detach copies all that holds an instant, so that the sender's event can be resolved again at another time.
func (e *Event) detach() {
	if r := clone(e.NewResource); r != nil {
		e.NewResource = r
		r.Windows, r.Outages, r.Stock = slices.Clone(r.Windows), slices.Clone(r.Outages), clone(r.Stock)
		if r.Stock != nil {
			r.Stock.Deliveries = slices.Clone(r.Stock.Deliveries)
		}
	}
	e.NewJobs = slices.Clone(e.NewJobs)
	for i := range e.NewJobs {
		j := &e.NewJobs[i]
		j.Windows, j.Modes = slices.Clone(j.Windows), slices.Clone(j.Modes)
		for m := range j.Modes {
			j.Modes[m].Windows = slices.Clone(j.Modes[m].Windows)
		}
		j.Pin, j.Sky, j.Target = clone(j.Pin), clone(j.Sky), clone(j.Target)
		if j.Sky != nil {
			j.Sky.Phase = clone(j.Sky.Phase)
		}
		if j.Target != nil && j.Target.Ephemeris != nil {
			j.Target.Ephemeris = new(slices.Clone(*j.Target.Ephemeris))
		}
	}
}

func clone[T any](field *T) *T {
	if field == nil {
		return nil
	}
	return new(*field)
}
