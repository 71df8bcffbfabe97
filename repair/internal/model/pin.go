package model

import "slices"

// StartPinned reports whether the job's start is fixed.
func (def *Job) StartPinned() bool { return def.PinStart > -Forever }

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
