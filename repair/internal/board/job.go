package board

import (
	"reslot/repair/internal/model"
)

// A Job is a job's definition, its place and its ties to others.
type Job struct {
	Def *model.Job // nil for a vacant slot
	// At is where the job is now, and baseline where it was last published.
	At, Baseline model.Placement
	Tally        Tally

	Leaders, Followers []model.Link
	Group              *Group
	Tracks             []siteTrack
	// Indexed is the definition under which the job is in the waiting index, if it is.
	Indexed       *model.Job
	indexedWithin reach

	indexedAsPlaced bool
	Touched         bool
	Fixed           bool // may not move for now, whatever its time
	BaselineLost    bool // an event made its baseline impossible
}

// MayRevert reports whether the job's baseline is still possible.
func (jb *Job) MayRevert() bool { return jb.Baseline.Placed() && !jb.BaselineLost }

// AtBaseline reports whether the job is where it was last published.
func (jb *Job) AtBaseline() bool { return jb.At.Same(&jb.Baseline) }

// When orders an update's changes: by where the job was, or else by where it is.
func (jb *Job) When() int64 {
	switch {
	case jb.Baseline.Placed():
		return jb.Baseline.Start
	case jb.At.Placed():
		return jb.At.Start
	}
	return model.Forever
}
