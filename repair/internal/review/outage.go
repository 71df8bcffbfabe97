package review

import (
	"cmp"
	"slices"

	"reslot/repair/internal/fact"
	"reslot/repair/internal/model"
)

// stopInterrupted stops the started jobs that new outages leave no room for. Where only part of a
// resource is down, the weakest are lifted until the rest fit, and then put back if they do too.
func (rev *Review) stopInterrupted() {
	hits := rev.takeHits()
	stopped := map[model.JobID]model.Placement{}
	for _, h := range slices.Backward(hits) {
		if _, overloads := h.Overloads(&rev.board.View); overloads {
			stopped[h.Job] = rev.board.Jobs[h.Job].At
			rev.board.Set(h.Job, model.Placement{})
		}
	}
	if len(stopped) == 0 {
		return
	}
	for _, h := range hits {
		if was, ok := stopped[h.Job]; ok {
			delete(stopped, h.Job)
			rev.board.Set(h.Job, was)
		}
		switch from, overloads := h.Overloads(&rev.board.View); {
		case !overloads:
		case rev.board.Jobs[h.Job].Def.Pauses:
			rev.pauseFor(h, from)
		case rev.board.Jobs[h.Job].Def.Split.Most > 0 || rev.board.Jobs[h.Job].At.Split():
			rev.replanRest(h.Job, from, h.Why)
		default:
			rev.stop(h.Job, from, h.Why)
		}
	}
}

// takeHits returns the hits on jobs that are running, strongest first.
func (rev *Review) takeHits() []*fact.Hit {
	type key struct {
		rank int64
		hit  *fact.Hit
	}
	var keys []key
	for i, h := range rev.hits {
		if jb := &rev.board.Jobs[h.Job]; rev.board.Started(jb) && jb.At.Report != model.ReportedFinished {
			keys = append(keys, key{rev.board.KeepRank(h.Job), &rev.hits[i]})
		}
	}
	slices.SortFunc(keys, func(a, b key) int {
		if a.rank != b.rank {
			return cmp.Compare(b.rank, a.rank)
		}
		return cmp.Or(int(a.hit.Job-b.hit.Job), cmp.Compare(a.hit.Begin, b.hit.Begin))
	})
	hits := make([]*fact.Hit, len(keys))
	for i, k := range keys {
		hits[i] = k.hit
	}
	rev.hits = nil
	return hits
}

// stop ends a started job's attempt for an outage: when that begins if it may be cut short, and else at once.
func (rev *Review) stop(j model.JobID, outageBegins int64, why string) {
	jb := &rev.board.Jobs[j]
	shorter := fact.StopFor(&rev.board.View, jb, outageBegins)
	if !shorter.Placed() {
		rev.LeaveTrace(j, &jb.At, outageBegins)
		rev.Void(j, "", why)
		return
	}
	rev.Why = why
	rev.Book(j, shorter)
	rev.BlameOn(j, "stops early", why)
}
