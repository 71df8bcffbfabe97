package fact

import (
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// Resume returns the place of a started job that pauses, once its work is laid out again from a time on,
// with none before until. It waits for work that has begun on its resources meanwhile. There is no place
// if it has to start afresh.
func Resume(b *board.View, j model.JobID, from, until int64) model.Placement {
	for {
		p := b.Resume(&b.Jobs[j], from, until)
		free := freeFrom(b, j, &p)
		if free <= max(until, b.Now) {
			return p
		}
		until = free
	}
}

// freeFrom returns when the started jobs are over that leave no room for what is left of p's work.
func freeFrom(b *board.View, j model.JobID, p *model.Placement) (free int64) {
	free = -model.Forever
	if !p.Placed() {
		return free
	}
	for _, piece := range p.Parts() {
		for _, u := range piece.Uses() {
			r, used, last := &b.Resources[u.Resource], int64(u.Amount), free
			for _, h := range r.Overlapping(nil, max(b.Now, piece.Start, b.Jobs[j].At.Finish), piece.End) {
				if other := &b.Jobs[h.Job]; h.Job != j && h.Begin < piece.End && (h.Begin < b.Now || b.Started(other) && h.Begin == other.At.Begin) {
					used, last = used+int64(h.Amount), max(last, h.End)
				}
			}
			if used > r.Def.Capacity {
				free = last
			}
		}
	}
	return free
}

// Lasts returns how long a job that pauses has to wait for an outage that overloads a resource at a time.
// One that leaves too little for the job itself needs no telling.
func (h *Hit) Lasts(b *board.View, from int64) (until int64) {
	r := &b.Resources[h.Resource]
	open, _ := r.Least(from, from+1)
	fits := func(u model.Use) bool { return u.Resource == h.Resource && int64(u.Amount) <= open }
	if i := r.Def.OutageAt(from, from+1); i >= 0 && slices.ContainsFunc(b.Jobs[h.Job].At.Uses(), fits) {
		return r.Def.Spec.Outages[i].End.Or(model.Forever)
	}
	return from
}

// Reopened reports whether a suspended job may be able to go on, and from when: a load has replaced its
// resources, or one of them has new room.
func Reopened(b *board.View, j model.JobID, vacancies []board.Vacancy, loaded bool) (Hit, bool) {
	at := &b.Jobs[j].At
	if loaded {
		return Hit{Job: j, Begin: max(at.End, b.Now), Why: "the load"}, true
	}
	for _, v := range vacancies {
		if v.End > model.EndOfTime && slices.Contains(at.Assignment.Resources, v.Resource) {
			return Hit{Job: j, Begin: at.End, Why: v.Why}, true
		}
	}
	return Hit{}, false
}

// PiecesKept returns the pieces that a split job has begun, as far as it can work on them before a stop,
// and whether they are enough work by themselves. What is too short for a piece is lost.
func PiecesKept(b *board.View, jb *board.Job, stop int64) (kept []model.Placement, enough bool) {
	least, full := jb.Def.Wanted(&jb.At)
	var work int64
	for _, piece := range jb.At.Parts()[:b.Begun(&jb.At)] {
		end := piece.End
		if piece.Finish > stop {
			end = min(end, max(stop-jb.Def.Modes[piece.Mode].Teardown, min(stop, b.Now)))
		}
		if end < piece.End && work+end-piece.Start < least {
			end = min(end, piece.Start+full-work-jb.Def.Split.Least) // the rest has to make a piece too
		}
		if end < piece.End && end-piece.Start < max(1, jb.Def.Split.Least) {
			break
		}
		kept, work = append(kept, jb.Def.Placement(piece.Mode, piece.Assignment, piece.Start, end)), work+end-piece.Start
		if piece.Finish > stop {
			break
		}
	}
	return kept, len(kept) > 0 && work >= least
}
