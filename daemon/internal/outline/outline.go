// Package outline cuts a schedule down to what a timeline draws. Jobs' windows and choices, which it
// leaves out, are most of a snapshot. It also lays out what is drawn behind the jobs: opening hours, daylight
// and a target's altitude.
package outline

import (
	"cmp"
	"slices"

	"reslot/schedule"
)

// Schedule is the outline of a snapshot. The page's types.d.ts describes it too.
type Schedule struct {
	Start     schedule.Instant    `json:"start"`
	End       schedule.Instant    `json:"end,omitzero"`
	Clock     schedule.Clock      `json:"clock,omitzero"`
	Now       schedule.Instant    `json:"now,omitzero"`
	Timezone  string              `json:"timezone,omitzero"`
	Weights   schedule.Weights    `json:"weights,omitzero"`
	Owners    []schedule.Owner    `json:"owners,omitempty"`
	Freeze    schedule.Duration   `json:"freeze"`
	Revision  uint64              `json:"revision"`
	Score     *schedule.Score     `json:"score"`
	Resources []schedule.Resource `json:"resources"`
	Jobs      []Job               `json:"jobs"`
}

// Job is the outline of a job.
type Job struct {
	ID       string           `json:"id"`
	Priority int              `json:"priority"`
	Due      schedule.Instant `json:"due,omitzero"`
	Pinned   bool             `json:"pinned,omitzero"`
	Pause    bool             `json:"pause,omitzero"`
	// Target is "fixed", "moving" or "satellite", for a job that has one.
	Target string            `json:"target,omitzero"`
	Owner  string            `json:"owner,omitzero"`
	Family string            `json:"family,omitzero"`
	Group  string            `json:"group,omitzero"`
	After  []string          `json:"after,omitempty"`
	Labels map[string]string `json:"labels,omitempty"`
	Takes  map[string]int64  `json:"takes,omitempty"`
	Gives  map[string]int64  `json:"gives,omitempty"`
	// Holds has one entry for each mode, but the last stands for all those after it that are the same.
	Holds     []hold              `json:"holds"`
	Placement *schedule.Placement `json:"placement,omitzero"`
	Reason    string              `json:"reason,omitzero"`
}

// hold is what a mode takes besides the time of its work.
type hold struct {
	Setup    schedule.Duration `json:"setup,omitzero"`
	Teardown schedule.Duration `json:"teardown,omitzero"`
	// Amounts follow the needs; those left out at the end are 1.
	Amounts []int `json:"amounts,omitempty"`
}

// Of returns the outline of a snapshot.
func Of(p *schedule.Problem) *Schedule {
	s := &Schedule{
		Start: p.Start, End: p.End, Clock: p.Clock, Now: p.Now, Freeze: p.Freeze, Revision: p.Revision, Score: p.Score,
		Timezone: p.Timezone, Weights: p.Weights, Owners: p.Owners, Resources: p.Resources, Jobs: make([]Job, len(p.Jobs)),
	}
	for i := range p.Jobs {
		job := OfJob(&p.Jobs[i])
		if at, placed := p.Placements[job.ID]; placed {
			job.Placement = &at
		}
		job.Reason = p.Reasons[job.ID]
		s.Jobs[i] = job
	}
	return s
}

// OfJob returns the outline of a job, without its place.
func OfJob(job *schedule.Job) Job {
	holds := make([]hold, job.ModeCount())
	for i := range holds {
		holds[i] = holdOf(job.ModeAt(i))
	}
	for n := len(holds); n > 1 && holds[n-1].equal(holds[n-2]); n-- {
		holds = holds[:n-1]
	}
	var after []string
	for _, link := range job.After {
		after = append(after, link.Job)
	}
	return Job{
		ID: job.ID, Priority: job.Worth(), Due: job.Due, Pinned: job.Pin != nil, Pause: job.Pause, Target: kindOf(job.Target),
		Owner: job.Owner, Family: job.Family, Group: job.Group, After: after, Labels: job.Labels,
		Takes: job.Takes, Gives: job.Gives, Holds: holds,
	}
}

func kindOf(target *schedule.Target) string {
	switch {
	case target == nil:
		return ""
	case target.TLE != nil:
		return "satellite"
	case target.Moves():
		return "moving"
	}
	return "fixed"
}

func holdOf(mode schedule.Mode) hold {
	var none schedule.Duration
	h := hold{Setup: *cmp.Or(mode.Setup, &none), Teardown: *cmp.Or(mode.Teardown, &none)}
	for _, need := range mode.Needs {
		h.Amounts = append(h.Amounts, need.Units())
	}
	for n := len(h.Amounts); n > 0 && h.Amounts[n-1] == 1; n-- {
		h.Amounts = h.Amounts[:n-1]
	}
	return h
}

func (h hold) equal(other hold) bool {
	return h.Setup == other.Setup && h.Teardown == other.Teardown && slices.Equal(h.Amounts, other.Amounts)
}
