package board

import (
	"slices"

	"reslot/repair/internal/model"
)

// A job that pauses works whenever all its resources are open, and holds them from its setup to its
// teardown. Setup and teardown are not interrupted: each lies in the same open span as its piece.

// Lay returns the first placement of a job that pauses, from a start on, whoever else holds the
// resources. What does not fit by last is cut off, if the job may be that short.
func (b *View) Lay(jb *Job, mode int32, assignment *model.Assignment, start, length, last int64) (model.Placement, bool) {
	m := &jb.Def.Modes[mode]
	for range mostLays {
		begin, end := b.OpenSpan(assignment.Uses, start-m.Setup, last, m.Setup+1, m.Setup+1)
		if begin == end {
			break
		}
		start = begin + m.Setup
		pieces, left := b.stretches(b.pieces[:0], jb.Def.Placement(mode, assignment, start, start), jb.Def, length, last)
		b.pieces = pieces
		if length-left < m.Least {
			break
		}
		tail := &pieces[len(pieces)-1]
		_, closes := b.OpenSpan(assignment.Uses, tail.End-1, model.Forever, 1, 1+m.Teardown)
		if over := tail.Finish - closes; left > 0 && over < tail.End-tail.Start && length-left-over >= m.Least {
			*tail = jb.Def.Placement(mode, assignment, tail.Start, tail.End-over)
		}
		if tail.Finish <= closes {
			return jb.Def.Join(pieces), true
		}
		start += closes - tail.End + 1 // late enough that the work ends, and is torn down, after the break
	}
	return model.Placement{}, false
}

// stretches appends pieces like the given one, from its end on, until the work is done or last comes.
func (b *View) stretches(pieces []model.Placement, like model.Placement, def *model.Job, work, last int64) (_ []model.Placement, left int64) {
	for from := like.End; work > 0 && len(pieces) < mostPauses; {
		begin, end := b.OpenSpan(like.Assignment.Uses, from, last, 1, work)
		if begin == end {
			break
		}
		from, work = end, work-(end-begin)
		if n := len(pieces); n > 0 && pieces[n-1].End == begin {
			begin, pieces = pieces[n-1].Start, pieces[:n-1]
		}
		pieces = append(pieces, def.Placement(like.Mode, like.Assignment, begin, end))
	}
	return pieces, work
}

// pausesAllowed is Allowed's part for a paused placement: one way to do the job, throughout.
func pausesAllowed(p *model.Placement) bool {
	return !p.Suspended() && !slices.ContainsFunc(p.Parts(), func(piece model.Placement) bool {
		return piece.Mode != p.Mode || !slices.Equal(piece.Assignment.Resources, p.Assignment.Resources)
	})
}

// PausesHold reports whether a paused placement works only in open time, and from now on pauses only
// while one of its resources is closed or has an outage.
func (b *View) PausesHold(p *model.Placement) bool {
	whole := make([]model.Use, 0, 8)
	for _, u := range p.Uses() {
		whole = append(whole, model.Use{Resource: u.Resource, Amount: int32(b.Resources[u.Resource].Def.Capacity)})
	}
	pieces := p.Parts()
	for i := range pieces {
		if !b.isOpen(&pieces[i]) {
			return false
		}
		if i > 0 {
			if begin, end := b.OpenSpan(whole, max(b.Now, pieces[i-1].End), pieces[i].Start, 1, 1); begin < end {
				return false
			}
		}
	}
	return true
}

// keeps reports whether a resource has room for a paused hold, of which more units are not booked yet.
func (r *Resource) keeps(begin, end, amount, more int64) bool {
	for step := range r.Profile.Steps(begin, end) {
		if step.Used+more > step.Keeps(amount, r.Def.Capacity) {
			return false
		}
	}
	return true
}

// piecesBefore returns a copy of the work that a placement does before a time.
func piecesBefore(def *model.Job, p *model.Placement, time int64) (done []model.Placement, work int64) {
	for _, piece := range p.Parts() {
		if end := min(piece.End, time); piece.Start < end {
			done, work = append(done, def.Placement(piece.Mode, piece.Assignment, piece.Start, end)), work+end-piece.Start
		}
	}
	return done, work
}

// Resume lays out again, from a time on, the work of a started job that pauses, with none before until.
// If an outage with no end stops it, it is suspended. There is no place if the job has to start afresh.
func (b *View) Resume(jb *Job, from, until int64) model.Placement {
	at := &jb.At
	m := &jb.Def.Modes[at.Mode]
	pieces, done := piecesBefore(jb.Def, at, from)
	if done == 0 && at.Report == model.Unreported {
		return model.Placement{}
	}
	work := at.Work()
	if at.Suspended() {
		work = max(work, min(m.Length, work+b.QuotaLeft(jb)))
	}
	last := model.EndOfTime - m.Teardown
	if at.Report == model.Unreported {
		last = max(at.End, min(last, b.HorizonEnd-m.Teardown, m.WindowEnd(at.Start)))
	}
	from = max(from, until, at.Start)
	pieces, left := b.stretches(pieces, jb.Def.Placement(at.Mode, at.Assignment, from, from), jb.Def, work-done, last)
	var p model.Placement
	switch {
	case len(pieces) == 0:
		return p
	case left > 0 && b.downForGood(at, pieces[len(pieces)-1].End):
		p = jb.Def.Suspend(pieces)
	case left > 0 && work-left < m.Least:
		return p
	default:
		p = jb.Def.Join(pieces)
	}
	if _, visible := b.windowPenalty(jb, &p); jb.Def.UsesSky && at.Report == model.Unreported && !visible {
		return model.Placement{}
	}
	p.Report = at.Report
	return p
}

// downForGood reports whether an outage with no end keeps a placement's resources from ever opening
// again after a time.
func (b *View) downForGood(p *model.Placement, after int64) bool {
	begin, end := b.OpenSpan(p.Uses(), after, model.Forever, 1, 1)
	return begin == end && slices.ContainsFunc(p.Uses(), func(u model.Use) bool {
		return b.Resources[u.Resource].Def.DownAt(model.EndOfTime, model.Forever)
	})
}

// AsFound returns a placement that was read from a file or a store, suspended if that is what it shows.
func (b *View) AsFound(def *model.Job, p model.Placement) model.Placement {
	if !def.Pauses || !p.BegunBy(b.Now) || p.Report == model.ReportedFinished || p.Work() >= def.Modes[p.Mode].Length || !b.downForGood(&p, p.End) {
		return p
	}
	suspended := def.Suspend(p.Parts())
	suspended.Report = p.Report
	return suspended
}

// pausedFact returns the pieces of a job that pauses and is reported to start at a time. A start in
// closed time is overtime, so the work goes on from there into the next open span.
func (b *View) pausedFact(def *model.Job, fact *model.Placement, work int64) model.Placement {
	opens, closes := b.OpenSpan(fact.Uses(), fact.Start, fact.Start+work, 1, 1)
	first := def.Placement(fact.Mode, fact.Assignment, fact.Start, opens)
	if opens == closes {
		return first
	}
	pieces, left := b.stretches([]model.Placement{first}, first, def, work-(opens-fact.Start), model.EndOfTime)
	tail := &pieces[len(pieces)-1]
	if left > 0 && b.downForGood(fact, tail.End) {
		return def.Suspend(pieces)
	}
	*tail = def.Placement(tail.Mode, tail.Assignment, tail.Start, tail.End+left)
	return def.Join(pieces)
}
