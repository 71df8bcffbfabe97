package fact

import (
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// A Hit is a new outage over a job, which stops the job even if it has started.
type Hit struct {
	Job        model.JobID
	Resource   model.ResourceID
	Begin, End int64
	Why        string
}

// Overloads returns the first moment at which the outage leaves too little for what is booked during
// the job's hold, if there is one.
func (h *Hit) Overloads(b *board.View) (from int64, ok bool) {
	at, r := &b.Jobs[h.Job].At, &b.Resources[h.Resource]
	if !at.Placed() {
		return 0, false
	}
	for _, piece := range at.Parts() {
		begin, end := max(h.Begin, piece.Begin), min(h.End, piece.Finish)
		if begin >= end || !slices.Contains(piece.Assignment.Resources, h.Resource) {
			continue
		}
		for step := range r.Steps(begin, end) {
			if step.Used > step.Open && r.Def.DownAt(step.Begin, step.End) {
				return step.Begin, true
			}
		}
	}
	return 0, false
}

// StopFor returns a running job's place once it stops for an outage that lies ahead, or nothing if it
// may not be cut that short.
func StopFor(b *board.View, jb *board.Job, outageBegins int64) model.Placement {
	m := &jb.Def.Modes[jb.At.Mode]
	p := jb.Def.Placement(jb.At.Mode, jb.At.Assignment, jb.At.Start, outageBegins-m.Teardown)
	p.Report = jb.At.Report
	if m.Least == m.Length || outageBegins <= b.Now || p.End < b.Now || p.End-p.Start < m.Least {
		return model.Placement{}
	}
	if p.Report == model.Unreported && (!b.FeasibleAlone(jb, &p) || !b.LeadersPlaced(jb)) {
		return model.Placement{} // an update has made its place invalid, and it kept that only by not changing
	}
	return p
}
