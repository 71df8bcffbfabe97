package repair

import (
	"slices"

	"reslot/repair/internal/model"
	"reslot/repair/internal/review"
	"reslot/schedule"
)

// Merged returns p together with the schedule's jobs and resources that p lacks, for Load. It shares
// memory with p and the engine.
func (e *Engine) Merged(p *schedule.Problem) *schedule.Problem {
	merged := *p
	merged.Resources = overlay(e.Resources(), p.Resources, func(r *schedule.Resource) string { return r.ID })
	var jobs []schedule.Job
	for _, j := range e.inOrder(e.board.LiveJobs()) {
		jobs = append(jobs, *e.board.Jobs[j].Def.Spec)
	}
	merged.Jobs = overlay(jobs, p.Jobs, func(j *schedule.Job) string { return j.ID })
	return &merged
}

// succeed returns an engine for a problem, with what it takes over from the schedule that it replaces:
// the clock, the memory, the outages that events added, and when each job arrived.
func succeed(previous *Engine, p *schedule.Problem, wall schedule.Instant, options Options) *Engine {
	now, loaded := wall.Or(p.Now.Or(p.Start.Unix())), *p
	// The clock never goes back, unless this is another kind of clock, or an earlier stretch of time altogether.
	goesOn := previous != nil && previous.header.Manual() == p.Manual() &&
		(previous.board.HorizonStart == p.Start.Unix() || previous.published.now < p.End.Or(model.Forever))
	announced := make([][]schedule.Outage, len(p.Resources))
	if goesOn {
		now, loaded.Resources = max(now, previous.published.now), slices.Clone(p.Resources)
		for i := range loaded.Resources {
			loaded.Resources[i].Stock = previous.withDeliveries(&p.Resources[i], p.Start)
			announced[i] = previous.announcedOutages(p.Resources[i].ID, p.Start)
			if p.Resources[i].Outages == nil && len(announced[i]) > 0 {
				loaded.Resources[i].Outages = announced[i]
			}
		}
	}
	if slices.ContainsFunc(p.Jobs, func(j schedule.Job) bool { return j.ASAP }) {
		if !options.Owned {
			loaded.Jobs = slices.Clone(p.Jobs)
		}
		for i := range loaded.Jobs {
			arrived := now
			if goesOn && previous.hasJob(p.Jobs[i].ID) {
				arrived = min(now, previous.board.Jobs[previous.jobIDs[p.Jobs[i].ID]].Def.Due)
			}
			loaded.Jobs[i].Arrive(p.Start.At(arrived))
		}
	}
	e := newEngine(&loaded, options)
	e.published.now = now
	if goesOn {
		e.memory = previous.memory.Reloaded(e.hasJob, e.hasResource)
		review.RecallTraces(&e.board, &e.memory)
	}
	for i := range loaded.Resources {
		e.memory.SetGiven(&loaded.Resources[i], announced[i])
	}
	return e
}

// announcedOutages returns the outages that events added to a resource, with their times in the given form.
func (e *Engine) announcedOutages(resource string, form schedule.Instant) []schedule.Outage {
	r, exists := e.compiler.ResourceIDs[resource]
	if !exists {
		return nil
	}
	outages := e.memory.Announced(e.board.Resources[r].Def.Spec)
	for i, o := range outages {
		outages[i].Start = form.At(o.Start.Unix())
		if !o.End.IsZero() {
			outages[i].End = form.At(o.End.Unix())
		}
	}
	return outages
}

// overlay returns the old items that none of the given ones replaces, and then those.
func overlay[T any](old, given []T, id func(*T) string) []T {
	replaced := make(map[string]bool, len(given))
	for i := range given {
		replaced[id(&given[i])] = true
	}
	return append(slices.DeleteFunc(old, func(item T) bool { return replaced[id(&item)] }), given...)
}
