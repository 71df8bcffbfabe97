package schedule

import (
	"math"
	"slices"

	"reslot/internal/limits"
	"reslot/internal/notation"
)

// Validate checks the whole problem: its fields, its references, its links for cycles, and the limits.
// The error lists the first faults, one a line. Whether Placements keep the rules is for Check to say.
func (p *Problem) Validate() error {
	var v validator
	v.definitions(p)
	if i := slices.IndexFunc(p.Jobs, hasCadence); i >= 0 {
		v.inJob(p.Jobs, i, func() { v.Faultf("cadence", "is not expanded into visits; call Normalize") })
	}
	v.references(p)
	return v.Err("")
}

// definitions checks each part of a problem by itself.
func (v *validator) definitions(p *Problem) {
	if notInName.MatchString(p.Name) {
		v.Faultf("name", "%s may have only letters, digits, - and _", notation.Quote(p.Name))
	}
	v.text("name", p.Name, limits.NameBytes)
	v.require("start", !p.Start.IsZero())
	v.instant("start", p.Start)
	v.instant("end", p.End)
	v.instant("now", p.Now)
	if !p.Start.IsZero() && !p.End.IsZero() && p.End.Unix() < p.Start.Unix() {
		v.Faultf("end", "%v is before the start, %v", p.End, p.Start)
	}
	if p.Clock != "" && p.Clock != WallClock && p.Clock != ManualClock {
		v.Faultf("clock", "want %q or %q, found %s", WallClock, ManualClock, notation.Quote(string(p.Clock)))
	}
	v.duration("notice", &p.Notice)
	v.duration("freeze", &p.Freeze)
	v.duration("slack", &p.Slack)
	between(v, "grace", p.Grace, 1, limits.Duration)
	if _, err := notation.Zone(p.Timezone); err != nil && p.Timezone != "" {
		v.Faultf("timezone", "%v", err)
	}
	each(v, "owners", p.Owners, limits.Owners, v.owner)
	v.within("weights", func() { v.weights(p.Weights) })
	each(v, "resources", p.Resources, limits.Resources, func(r *Resource) {
		v.resource(r)
		v.zoneFor(r, p)
	})
	each(v, "jobs", p.Jobs, limits.Jobs, v.job)
	if v.Len() == 0 {
		v.size("jobs", p.Jobs, limits.Jobs, limits.Parts)
	}
	if v.Len() == 0 {
		v.skyHorizon(p)
		v.lateness(p)
	}
}

func (v *validator) weights(w Weights) {
	between(v, "move", w.Move, 0, limits.Weight)
	between(v, "shift", w.Shift, 0, limits.Weight)
	between(v, "late", w.Late, 0, limits.Weight)
	between(v, "makespan", w.Makespan, 0, limits.Weight)
	between(v, "penalty", w.Penalty, 0, limits.Weight)
	between(v, "lost", w.Lost, 0, limits.Weight)
}

func (v *validator) owner(o *Owner) {
	mark := v.Len()
	v.id("id", o.ID)
	v.duration("quota", o.Quota)
	v.duration("floor", &o.Floor)
	if v.Len() == mark && o.Floor > or(o.Quota, o.Floor) {
		v.Faultf("floor", "%d seconds is above the quota, %d", o.Floor, *o.Quota)
	}
	v.Attribute(mark, "owner", o.ID)
}

func (v *validator) skyHorizon(p *Problem) {
	if !slices.ContainsFunc(p.Jobs, func(j Job) bool { return j.Sky != nil }) {
		return
	}
	switch start, end := p.Start.Unix(), p.End.Or(p.Start.Unix()); {
	case start < limits.FirstSkyInstant || end > limits.LastSkyInstant:
		v.Faultf("start", `"sky" is computed only for the years 1900 to 2199`)
	case end-start > limits.SkyHorizon:
		v.Faultf("end", `with "sky" the horizon may be at most 30 years; shorten it, or leave it open`)
	}
}

// lateness refuses a problem whose score could overflow. The limits alone keep every other part safe.
func (v *validator) lateness(p *Problem) {
	if !slices.ContainsFunc(p.Jobs, func(j Job) bool { return !j.Due.IsZero() || j.ASAP }) {
		return
	}
	reach, worst := p.reach(), 0.0
	for i := range p.Jobs {
		if job := &p.Jobs[i]; !job.Due.IsZero() || job.ASAP {
			worst += float64(job.visits()) * float64(job.Worth()) * max(0, reach-float64(job.Due.Or(p.Start.Unix())))
		}
	}
	if worst >= math.MaxInt64 {
		v.Faultf("jobs", "priority × seconds past due could add up to %.3g, which overflows the score; "+
			"lower the priorities, or shorten the horizon", worst)
	}
}

// reach estimates how late work could end: all of it in a row, from the last time that anything waits for.
func (p *Problem) reach() float64 {
	latest, work := max(p.Start.Unix(), p.Now.Unix()), float64(p.Notice)
	wait := func(windows []Window) {
		for _, w := range windows {
			latest = max(latest, w.Start.Unix())
		}
	}
	for _, resource := range p.Resources {
		wait(resource.Windows)
		for _, outage := range resource.Outages {
			latest = max(latest, outage.End.Unix())
		}
		for _, delivery := range or(resource.Stock, Stock{}).Deliveries {
			latest = max(latest, delivery.At.Unix())
		}
	}
	for i := range p.Jobs {
		job := &p.Jobs[i]
		var hold, gap Duration
		for m := range job.ModeCount() {
			mode := job.ModeAt(m)
			wait(mode.Windows)
			hold = max(hold, or(mode.Setup, 0)+or(mode.Duration, 0)+or(mode.Teardown, 0))
		}
		for _, link := range job.After {
			gap = max(gap, link.MinGap)
		}
		work += float64(job.visits()) * float64(hold+max(gap, or(job.Cadence, Cadence{}).MinGap))
		latest = max(latest, or(job.Pin, Pin{}).Start.Unix(), p.Placements[job.ID].End.Unix())
	}
	return min(float64(latest)+work, float64(p.End.Or(limits.LastInstant)))
}

// or returns what an optional field holds, or its default.
func or[T any](field *T, fallback T) T {
	if field == nil {
		return fallback
	}
	return *field
}
