package model

import "slices"

// StartPinned reports whether the job's start is fixed.
func (def *Job) StartPinned() bool { return def.PinStart > -Forever }

// HasOnePlace reports whether a pin on the start leaves the job no choice of mode, resources or length.
func (def *Job) HasOnePlace() bool {
	if !def.StartPinned() || len(def.Modes) > 1 || def.Shortenable {
		return false
	}
	assignments := def.Modes[0].Needs.Assignments
	first := slices.IndexFunc(assignments, def.PinAllows)
	return assignments != nil && !slices.ContainsFunc(assignments[first+1:], def.PinAllows)
}

// PinBounds returns what the job's pin leaves it.
func (def *Job) PinBounds() Bounds {
	limits := Unbounded
	if def.StartPinned() {
		limits.StartWithin(def.PinStart, def.PinStart)
	}
	return limits
}

// Unpinned returns a copy of the job that may go anywhere.
func (def *Job) Unpinned() *Job {
	free := *def
	free.PinStart, free.PinResources = -Forever, nil
	return &free
}

// PinAllows reports whether an assignment has all of the job's pinned resources.
func (def *Job) PinAllows(assignment *Assignment) bool {
	for _, r := range def.PinResources {
		if !slices.Contains(assignment.Resources, r) {
			return false
		}
	}
	return true
}
