// Package view picks out parts of a schedule, and sums up what it does with resources, owners and stock.
// It only reads the problem that it is given.
package view

import (
	"fmt"
	"slices"

	"reslot/internal/suggest"
	"reslot/schedule"
)

// Period is the time from Start up to End, in seconds.
type Period struct{ Start, End int64 }

// Overlap returns the seconds that the period shares with another.
func (p Period) Overlap(start, end int64) int64 { return max(0, min(p.End, end)-max(p.Start, start)) }

// Filter chooses jobs. A job must pass every field that is set, but with both Late and Unscheduled it may be either.
type Filter struct {
	// Resources keeps the jobs that hold one of these, and the unscheduled ones that could.
	Resources []string
	Owners    []string
	// Period keeps the jobs that work in it. It passes an unscheduled job only with Unscheduled.
	Period            *Period
	Late, Unscheduled bool
}

// IsZero reports whether the filter keeps every job.
func (f Filter) IsZero() bool {
	return f.Resources == nil && f.Owners == nil && f.Period == nil && !f.Late && !f.Unscheduled
}

// Check refuses a resource or an owner that the schedule lacks, which would otherwise look like one with no work.
func (f Filter) Check(p *schedule.Problem) error {
	var resources, owners []string
	for _, resource := range p.Resources {
		resources = append(resources, resource.ID)
	}
	for _, share := range Shares(p) {
		owners = append(owners, share.ID)
	}
	if err := Known(p.Name, "resource", resources, f.Resources...); err != nil {
		return err
	}
	return Known(p.Name, "owner", owners, f.Owners...)
}

// Known returns an error for the first of the ids that is not among those that a schedule has.
func Known(name, kind string, known []string, ids ...string) error {
	for _, id := range ids {
		if !slices.Contains(known, id) {
			return fmt.Errorf("%s has no %s %q%s", name, kind, id, suggest.Hint(id, slices.Values(known)))
		}
	}
	return nil
}

// Apply returns p with only the chosen jobs.
func (f Filter) Apply(p *schedule.Problem) *schedule.Problem {
	if f.IsZero() {
		return p
	}
	part := *p
	part.Jobs, part.Placements, part.Reasons = []schedule.Job{}, map[string]schedule.Placement{}, map[string]string{}
	for i := range p.Jobs {
		job := &p.Jobs[i]
		at, placed := p.Placements[job.ID]
		switch {
		case !f.HasOwner(job.Owner):
			continue
		case placed && f.keepsPlaced(job, at):
			part.Placements[job.ID] = at
		case placed || !f.keepsUnscheduled(job):
			continue
		}
		part.Jobs = append(part.Jobs, *job)
		if reason, ok := p.Reasons[job.ID]; ok {
			part.Reasons[job.ID] = reason
		}
	}
	return &part
}

// HasResource reports whether the filter lets this resource through.
func (f Filter) HasResource(id string) bool {
	return f.Resources == nil || slices.Contains(f.Resources, id)
}

// HasOwner reports whether the filter lets this owner through.
func (f Filter) HasOwner(id string) bool { return f.Owners == nil || slices.Contains(f.Owners, id) }

// HasPiece reports whether a stretch of a job's work is in the filter's period, and on its resources.
func (f Filter) HasPiece(job *schedule.Job, piece schedule.Placement) bool {
	start, end := piece.Start.Unix(), piece.End.Unix()
	if f.Period != nil && f.Period.Overlap(start, max(end, start+1)) == 0 { // a milestone has no length
		return false
	}
	return f.Resources == nil || slices.ContainsFunc(piece.Resources, f.HasResource) || f.touchesStock(job)
}

func (f Filter) keepsPlaced(job *schedule.Job, at schedule.Placement) bool {
	if f.Late && Lateness(&at, job.Due) == 0 || f.Unscheduled && !f.Late {
		return false
	}
	return slices.ContainsFunc(Pieces(at), func(piece schedule.Placement) bool { return f.HasPiece(job, piece) })
}

func (f Filter) keepsUnscheduled(job *schedule.Job) bool {
	if !f.Unscheduled && (f.Late || f.Period != nil) {
		return false
	}
	for mode := range job.ModeCount() {
		for _, need := range job.ModeAt(mode).Needs {
			if slices.ContainsFunc(need.Any, f.HasResource) {
				return true
			}
		}
	}
	return f.Resources == nil || f.touchesStock(job)
}

func (f Filter) touchesStock(job *schedule.Job) bool {
	return slices.ContainsFunc(f.Resources, func(id string) bool { return job.Takes[id] > 0 || job.Gives[id] > 0 })
}
