package fact

import (
	"cmp"
	"iter"
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/timeline"
)

// Presumed reports whether a job has started by the clock alone.
func Presumed(b *board.View, jb *board.Job) bool {
	return b.Started(jb) && jb.At.Report == model.Unreported
}

// Contradicted yields the presumed jobs that clash with a reported one, and could not have been done
// whole since it ended. Lift each before taking the next: where a resource is shared, the weakest
// go until the rest fit. With gaps, so does one that leaves no time for the changeover after the report.
func Contradicted(b *board.View, j model.JobID, gaps bool) iter.Seq[model.JobID] {
	reported := &b.Jobs[j]
	at := reported.At
	doubtful := func(other model.JobID) bool {
		jb := &b.Jobs[other]
		return Presumed(b, jb) && at.End+jb.At.Work() > b.Now
	}
	return func(yield func(model.JobID) bool) {
		for _, l := range reported.Followers {
			if doubtful(l.Job) && b.Jobs[l.Job].At.Start < l.Anchor(&at)+l.MinGap && !yield(l.Job) {
				return
			}
		}
		for _, u := range at.Uses() {
			r, own := &b.Resources[u.Resource], at.HoldOf(j, u)
			holds := r.Overlapping(nil, own.Begin, own.End+r.Def.LongestGap)
			slices.SortStableFunc(holds, func(x, y timeline.Hold) int { return cmp.Compare(b.KeepRank(x.Job), b.KeepRank(y.Job)) })
			for _, h := range holds {
				if h.Begin < b.Now && doubtful(h.Job) && clashes(b, r, own, h, gaps) && !yield(h.Job) {
					return
				}
			}
		}
	}
}

func clashes(b *board.View, r *board.Resource, reported, presumed timeline.Hold, gaps bool) bool {
	if presumed.Begin >= reported.End {
		i := r.Index(reported)
		return gaps && r.Index(presumed) == i+1 && presumed.Begin < b.ReadyAfter(r, i, &b.Jobs[presumed.Job])
	}
	_, free := r.Least(max(reported.Begin, presumed.Begin), min(reported.End, presumed.End))
	return free < 0
}

// CouldBeAt reports whether a lifted job could have been running at p: its resources were open, no job
// that has started is in the way, and its leaders came first.
func CouldBeAt(b *board.View, jb *board.Job, p *model.Placement) bool {
	for _, u := range p.Uses() {
		r, own := &b.Resources[u.Resource], p.HoldOf(0, u)
		open, _ := r.Least(own.Begin, own.End)
		used := int64(u.Amount)
		for _, h := range r.Overlapping(nil, own.Begin, own.End) {
			if b.Started(&b.Jobs[h.Job]) {
				used += int64(h.Amount)
			}
		}
		if used > open {
			return false
		}
	}
	if p.Report != model.Unreported {
		return true
	}
	limits := b.LinkBounds(jb, board.LeaderLinks)
	return b.Allowed(jb, p) && b.LeadersPlaced(jb) && p.Start >= limits.FirstStart
}

// Excused reports whether a presumed job keeps every rule but for clashes with reports that it need not give way to.
func Excused(b *board.View, j model.JobID) bool {
	jb := &b.Jobs[j]
	excuses := func(other model.JobID) bool {
		at := &b.Jobs[other].At
		return at.Report != model.Unreported && at.End+jb.At.Work() <= b.Now
	}
	for _, l := range jb.Leaders {
		if leader := &b.Jobs[l.Job].At; !leader.Placed() || !l.Holds(leader, &jb.At) && !excuses(l.Job) {
			return false
		}
	}
	if !b.FeasibleAlone(jb, &jb.At) {
		return false
	}
	if b.HasRoom(j, &jb.At) {
		return true
	}
	var holds []timeline.Hold
	for _, u := range jb.At.Uses() {
		own := jb.At.HoldOf(j, u)
		holds = b.Resources[u.Resource].Overlapping(holds, own.Begin, own.End)
	}
	holds = slices.DeleteFunc(holds, func(h timeline.Hold) bool { return h.Job == j })
	return len(holds) > 0 && !slices.ContainsFunc(holds, func(h timeline.Hold) bool { return !excuses(h.Job) })
}
