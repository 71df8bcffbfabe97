package history

import (
	"slices"

	"reslot/repair/internal/outage"
	"reslot/schedule"
)

// Attempt returns where a job last stood when it had started and lost its place, or nil.
func (m *Memory) Attempt(job string) *schedule.Placement {
	return get[*schedule.Placement](m, attemptRow+job)
}

// SetAttempt remembers the place that a started job has lost.
func (m *Memory) SetAttempt(job string, at *schedule.Placement) {
	m.write(attemptRow+job, encode(at))
	m.write(begunRow+job, "")
}

// Begun is when the hold began of a job that is still to work from Start, though an update has since
// shortened its setup.
type Begun struct {
	Start int64 `json:"start"`
	Begin int64 `json:"begin"`
}

// Begun returns when a job began, or nil if its definition says so.
func (m *Memory) Begun(job string) *Begun { return get[*Begun](m, begunRow+job) }

// SetBegun remembers when a job began.
func (m *Memory) SetBegun(job string, b *Begun) { m.write(begunRow+job, encode(b)) }

// Forget drops what is known of a job, but for the log.
func (m *Memory) Forget(job string) {
	m.write(attemptRow+job, "")
	m.write(begunRow+job, "")
}

// A Trace is the job that a resource was left set up for, and when.
type Trace struct {
	Job    string           `json:"job"`
	Time   int64            `json:"time"`
	Family string           `json:"family,omitzero"`
	Target *schedule.Target `json:"target,omitzero"`
}

// Traces returns a resource's traces.
func (m *Memory) Traces(resource string) []Trace { return get[[]Trace](m, traceRow+resource) }

// SetTraces replaces a resource's traces.
func (m *Memory) SetTraces(resource string, traces []Trace) { put(m, traceRow+resource, traces) }

// Announced returns those of a resource's outages that events added. Where no file is known to have
// given an outage it counts as one of these, so that a load never drops it in silence.
func (m *Memory) Announced(r *schedule.Resource) []schedule.Outage {
	given := map[outage.Key]bool{}
	for _, key := range get[[]outage.Key](m, givenRow+r.ID) {
		given[key] = true
	}
	return slices.DeleteFunc(slices.Clone(r.Outages), func(o schedule.Outage) bool { return given[outage.KeyOf(o)] })
}

// SetGiven remembers that a loaded resource's outages came from the file, but for those announced before.
func (m *Memory) SetGiven(r *schedule.Resource, announced []schedule.Outage) {
	known := make(map[outage.Key]bool, len(announced))
	for _, o := range announced {
		known[outage.KeyOf(o)] = true
	}
	var given []outage.Key
	for _, o := range r.Outages {
		if !known[outage.KeyOf(o)] {
			given = append(given, outage.KeyOf(o))
		}
	}
	put(m, givenRow+r.ID, given)
}
