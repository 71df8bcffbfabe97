package model

import (
	"reslot/schedule"
)

// A Placement is a job's value. The zero placement is "unscheduled".
type Placement struct {
	Start, End    int64 // the work, from its first piece to its last
	Begin, Finish int64 // the hold, or the bounds of several; empty for a milestone
	Assignment    *Assignment
	Mode          int32
	Report        Report
}

// A Report is what has been reported of a job.
type Report uint8

// The reports.
const (
	Unreported Report = iota
	ReportedStarted
	ReportedFinished
)

// ReportStates names the reports as users do.
var ReportStates = [...]schedule.State{ReportedStarted: schedule.Started, ReportedFinished: schedule.Finished}

// Placement returns the job's placement with the given work, in one piece.
func (def *Job) Placement(modeIndex int32, assignment *Assignment, start, end int64) Placement {
	if assignment.Pieces != nil {
		assignment = assignment.Pieces.List[0].Assignment
	}
	m := &def.Modes[modeIndex]
	p := Placement{Start: start, End: end, Begin: start - m.Setup, Finish: end + m.Teardown, Assignment: assignment, Mode: modeIndex}
	if m.Length == 0 {
		p.Finish = p.Begin
	}
	return p
}

// Redefined returns p as the given definition reads it, or nothing if that has no such mode.
func (p *Placement) Redefined(def *Job) Placement {
	if !p.Placed() || int(p.LastMode()) >= len(def.Modes) {
		return Placement{}
	}
	q := def.Placement(p.Mode, def.Modes[p.Mode].Needs.AssignmentOf(p.Assignment.Resources), p.Start, p.End)
	if p.Pieces() != nil {
		q = p.redefinedPieces(def)
	}
	q.Report = p.Report
	return q
}

// Placed is false for an unscheduled job.
func (p *Placement) Placed() bool { return p.Assignment != nil }

// BegunBy reports whether a placement is reported, or its hold begins before the given time.
func (p *Placement) BegunBy(time int64) bool {
	return p.Placed() && (p.Report != Unreported || p.Begin < time)
}

// Uses returns what the placement holds.
func (p *Placement) Uses() []Use {
	if p.Begin == p.Finish {
		return nil
	}
	return p.Assignment.Uses
}

// Same reports whether going from p to q is no move. A report alone is none.
func (p *Placement) Same(q *Placement) bool {
	if p.Start != q.Start || p.End != q.End || p.Mode != q.Mode {
		return false
	}
	return p.Assignment == q.Assignment || p.Placed() && q.Placed() && samePieces(p, q)
}
