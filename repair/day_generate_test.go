package repair

import (
	"slices"

	"reslot/schedule"
)

// beyondTheReferee reports whether to use a feature that the referee cannot judge.
func (g *generator) beyondTheReferee(feature string) bool { return g.with(feature) && *keepRuns == "" }

// report makes a report that may come late, early or out of order, on any job, placed or not.
func (g *generator) report(p *schedule.Problem, now int) object {
	if len(p.Jobs) == 0 {
		return object{"type": schedule.ClockAdvanced}
	}
	job := &p.Jobs[g.IntN(len(p.Jobs))]
	for range 3 { // most are of jobs that are under way
		if at, placed := p.Placements[job.ID]; !placed || at.Start.Unix() > int64(now) || at.State == schedule.Finished {
			job = &p.Jobs[g.IntN(len(p.Jobs))]
		}
	}
	start := int(p.Placements[job.ID].Start.Or(int64(now))) + g.IntN(7) - 3
	e := []object{
		{"type": schedule.JobStarted},
		{"type": schedule.JobStarted, "start": min(start, now)},
		{"type": schedule.JobDelayed, "end": now + g.IntN(12) - 2},
		{"type": schedule.JobFinished},
		{"type": schedule.JobFinished, "start": min(start, now), "end": min(start+g.IntN(14), now)},
		{"type": schedule.JobFailed},
	}[g.IntN(6)]
	e["job"] = job.ID
	if e["start"] != nil && len(job.Modes) == 0 && g.IntN(3) == 0 {
		resources := []string{}
		for _, need := range job.Needs {
			resources = append(resources, need.Any[g.IntN(len(need.Any))])
		}
		e["resources"] = resources
	}
	return e
}

// correction makes a guess at an outage, an amendment, a cancellation of several jobs, or a withdrawal.
func (g *generator) correction(p *schedule.Problem, now int) object {
	names := []string{"j1"}
	for i := range p.Jobs {
		names = append(names, p.Jobs[i].ID)
	}
	anyJob := func() string { return names[g.IntN(len(names))] }
	switch g.IntN(8) {
	case 0:
		return object{"type": schedule.ResourceFailed, "resource": g.anyResource(), "expected": 1 + g.IntN(9), "note": "a guess"}
	case 1:
		return object{"type": schedule.JobAmended, "job": object{"id": anyJob(), "due": []any{nil, "+9s", now}[g.IntN(3)], "setup": g.IntN(2)}}
	case 2:
		return object{"type": schedule.JobCancelled, "jobs": slices.Compact([]string{anyJob(), anyJob()})}
	}
	recent := append([]string{"e0"}, g.sent...)
	return object{"type": schedule.EventWithdrawn, "event": recent[len(recent)-1-g.IntN(min(len(recent), 4))]}
}
