package repair

import (
	"slices"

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

// overlay returns the old items that none of the given ones replaces, and then those.
func overlay[T any](old, given []T, id func(*T) string) []T {
	replaced := make(map[string]bool, len(given))
	for i := range given {
		replaced[id(&given[i])] = true
	}
	return append(slices.DeleteFunc(old, func(item T) bool { return replaced[id(&item)] }), given...)
}
