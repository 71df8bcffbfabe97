package table

import (
	"errors"
	"slices"

	"reslot/internal/notation"
	"reslot/schedule"
)

const (
	day = 86400
	// weeklyHorizon is how far weekly hours are laid out if nothing gives an end.
	weeklyHorizon = 366 * day
	// longestWeeklyHorizon bounds the work of laying them out.
	longestWeeklyHorizon = 30 * weeklyHorizon
)

// settings returns a problem with what the flags say of it as a whole.
func (r record) settings() *schedule.Problem {
	weight := func(name string) *int64 { return whole[int64](r, "weights."+name) }
	if r.workday = float64(orZero(r.duration("workday"))); r.has("workday") && (r.workday <= 0 || r.workday > day) {
		r.faultf("problem.workday is from 1s to 24h, as in --set problem.workday=8h")
	}
	return &schedule.Problem{
		Name:   r.text("name"),
		Clock:  schedule.Clock(r.text("clock")),
		Start:  r.instant("start", opening),
		End:    r.instant("end", closing),
		Notice: orZero(r.duration("notice")),
		Freeze: orZero(r.duration("freeze")),
		Slack:  orZero(r.duration("slack")),
		Grace:  r.duration("grace"),
		Weights: schedule.Weights{
			Move: weight("move"), Shift: weight("shift"), Late: weight("late"),
			Makespan: weight("makespan"), Penalty: weight("penalty"), Lost: weight("lost"),
		},
	}
}

// settleStart takes the start, if no flag gives it, from the earliest time at which anything can begin.
func (r *reading) settleStart(p *schedule.Problem, pool *pool) error {
	if r.dated && r.firstTick != "" {
		return errors.New(r.firstTick + ", a bare number among dates; write it as a date")
	}
	if !p.Start.IsZero() {
		return nil
	}
	observes := slices.ContainsFunc(p.Jobs, func(j schedule.Job) bool { return j.Sky != nil })
	if !r.dated && !observes && r.firstTick != "" {
		p.Start = schedule.Tick(0)
		return nil
	}
	consider := func(t schedule.Instant, setup *schedule.Duration) {
		if start := t.Unix() - int64(orZero(setup)); !t.IsZero() && start < p.Start.Or(start+1) {
			p.Start = t.At(start)
		}
	}
	for _, resource := range pool.list {
		for _, w := range resource.Windows {
			consider(w.Start, nil)
		}
		for _, hours := range resource.weekly {
			consider(hours.within.Start, nil)
		}
	}
	for i := range p.Jobs {
		job := &p.Jobs[i]
		for _, w := range job.Windows {
			consider(w.Start, job.Setup)
		}
		consider(orZero(job.Pin).Start, job.Setup)
	}
	switch {
	case !p.Start.IsZero():
	case r.dated || observes:
		return errors.New(r.name + ": nothing says when the schedule begins; give --start, as in --start 2027-01-04T08:00Z or --start now")
	default:
		p.Start = schedule.Tick(0)
	}
	return nil
}

// settleResources ends the horizon, if no flag does, where the resources' time does, and lays out the
// weekly hours that a resource cannot keep as they are.
func (r *reading) settleResources(p *schedule.Problem, pool *pool) (err error) {
	if zone := r.Style.Zone; zone != nil && p.Start.IsDate() {
		if _, unnamed := notation.Zone(zone.String()); unnamed == nil {
			p.Timezone = zone.String()
		}
	}
	for _, resource := range pool.list {
		resource.keepHours(p.Timezone)
	}
	weekly := slices.ContainsFunc(pool.list, func(r *resource) bool { return len(r.weekly) > 0 })
	switch {
	case !weekly:
	case p.End.IsZero():
		p.End = p.Start.At(p.Start.Unix() + weeklyHorizon)
	case p.End.Unix()-p.Start.Unix() > longestWeeklyHorizon:
		return errors.New("with opening hours the horizon may be at most 30 years; bring --end closer")
	}
	if p.Resources, err = pool.resources(p.Start.Unix(), p.End.Unix()); err != nil || !p.End.IsZero() {
		return err
	}
	end := p.Start
	for _, resource := range p.Resources {
		if len(resource.Windows) == 0 || resource.Windows[len(resource.Windows)-1].End.IsZero() {
			return nil
		}
		end = end.At(max(end.Unix(), resource.Windows[len(resource.Windows)-1].End.Unix()))
	}
	if end != p.Start {
		p.End = end
	}
	return nil
}
