package board

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"reslot/repair/internal/model"
	"reslot/repair/internal/timeline"
)

// WaitingIndex indexes jobs by the resources and times that they could use, so that freed room finds
// them without a scan.
type WaitingIndex struct {
	// Ranked divides each resource's jobs by priority and length, so that of thousands that could use
	// some room, the best few that fit can be had without a look at the rest.
	Ranked     bool
	byResource map[model.ResourceID][]*waitingClass
	longest    int64
}

// A waitingClass is jobs of about one priority and length. A resource's classes are in order of rank.
type waitingClass struct {
	rank
	spans timeline.Spans
}

// A rank is the logarithms of priority a second and of the shortest hold, each in a few steps to the doubling.
type rank struct{ density, hold int }

const ranksPerDoubling = 3

func rankOfHold(hold int64) int { return int(ranksPerDoubling * math.Log2(float64(1+hold))) }

func (w *WaitingIndex) rankOf(def *model.Job, m *model.Mode) rank {
	switch {
	case !w.Ranked:
		return rank{}
	case def.Pinned:
		return rank{density: math.MaxInt}
	}
	r := rank{density: int(math.Floor(ranksPerDoubling * math.Log2(def.Density())))}
	if !def.InPieces() {
		r.hold = rankOfHold(m.Setup + m.Least + m.Teardown)
	}
	return r
}

// Reset empties the index.
func (w *WaitingIndex) Reset() { clear(w.byResource) }

// Add indexes a job by its definition.
func (w *WaitingIndex) Add(j model.JobID, def *model.Job) {
	w.each(j, def, always, (*timeline.Spans).Add)
}

// each visits the spans of a job's windows, as far as they lie within a reach.
func (w *WaitingIndex) each(j model.JobID, def *model.Job, within reach, do func(*timeline.Spans, int32, int64, int64)) {
	const mostWindows = 8 // more are indexed as one span
	for i := range def.Modes {
		m := &def.Modes[i]
		windows, rank := m.Windows, w.rankOf(def, m)
		w.longest = max(w.longest, m.Hold())
		switch {
		case def.StartPinned() && !def.InPieces():
			windows = []model.Window{{Start: def.PinStart, End: def.PinStart + m.Length}}
		case len(windows) > mostWindows:
			windows = []model.Window{{Start: m.Opens, End: m.Closes}}
		}
		for _, r := range m.Needs.Resources {
			spans := w.of(r, rank)
			for _, win := range windows {
				if start, end := max(win.Start, within.start), min(win.End, within.end); start <= end {
					do(spans, j, start-m.Setup, end+m.Teardown)
				}
			}
		}
	}
}

func (w *WaitingIndex) of(r model.ResourceID, wanted rank) *timeline.Spans {
	classes := w.byResource[r]
	i, found := slices.BinarySearchFunc(classes, wanted, func(c *waitingClass, r rank) int {
		return cmp.Or(cmp.Compare(r.density, c.density), cmp.Compare(r.hold, c.hold))
	})
	if !found {
		if w.byResource == nil {
			w.byResource = map[model.ResourceID][]*waitingClass{}
		}
		classes = slices.Insert(classes, i, &waitingClass{rank: wanted})
		w.byResource[r] = classes
	}
	return &classes[i].spans
}

// Find appends the jobs that could use some of a resource's time, each perhaps more than once.
func (w *WaitingIndex) Find(into []model.JobID, r model.ResourceID, begin, end int64) []model.JobID {
	for _, class := range w.byResource[r] {
		into = slices.AppendSeq(into, class.spans.Overlapping(begin, end))
	}
	return into
}

// Best yields what Find would, most priority a second first. It passes over most of the jobs that are
// longer than *room, which may shrink meanwhile.
func (w *WaitingIndex) Best(v Vacancy, room *int64) iter.Seq[model.JobID] {
	return func(yield func(model.JobID) bool) {
		known, longest := *room, rankOfHold(*room)
		for _, class := range w.byResource[v.Resource] {
			if class.hold > longest {
				continue
			}
			for j := range class.spans.Overlapping(v.Begin, v.End) {
				if !yield(j) {
					return
				}
				if *room != known {
					known, longest = *room, rankOfHold(*room)
				}
				if class.hold > longest {
					break
				}
			}
		}
	}
}

// Index brings the waiting indexes up to date for one job. A shortened job waits for the rest of its length.
func (b *Board) Index(j model.JobID) { b.index(j, reachLinks) }

func (b *Board) index(j model.JobID, links int) {
	jb := &b.Jobs[j]
	for _, l := range jb.Followers[:len(jb.Followers)*min(1, links)] {
		if follower := &b.Jobs[l.Job]; l.MaxGap < model.Forever && follower.Indexed != nil && !follower.At.Placed() {
			b.index(l.Job, links-1)
		}
	}
	var waitsAs *model.Job
	within := always
	if jb.Def != nil && (!jb.At.Placed() || jb.Tally.Cut > 0) {
		waitsAs, within = jb.Def, b.reachOf(jb, reachLinks)
	}
	if jb.Indexed == waitsAs && jb.indexedAsPlaced == jb.At.Placed() && (waitsAs == nil || jb.indexedWithin == within) {
		return
	}
	if jb.Indexed != nil {
		b.indexOf(jb).each(j, jb.Indexed, jb.indexedWithin, (*timeline.Spans).Remove)
	}
	b.indexLedgers(j, jb.Indexed, (*timeline.Spans).Remove)
	b.indexLedgers(j, waitsAs, (*timeline.Spans).Add)
	jb.Indexed, jb.indexedAsPlaced, jb.indexedWithin = waitsAs, jb.At.Placed(), within
	if waitsAs != nil {
		b.indexOf(jb).each(j, waitsAs, within, (*timeline.Spans).Add)
	}
}

func (b *Board) indexOf(jb *Job) *WaitingIndex {
	if jb.indexedAsPlaced {
		return &b.Shortened
	}
	return &b.Waiting
}

// A reach is a span in which a job's work has to lie.
type reach struct{ start, end int64 }

var always = reach{-model.Forever, model.Forever}

// reachLinks is the longest chain along which a reach is passed on.
const reachLinks = 8

// reachOf narrows a waiting job to the windows of a waiting leader that it has to follow closely. The
// later steps of a batch have no windows of their own, and would seem able to use any room.
func (b *View) reachOf(jb *Job, links int) reach {
	i := slices.IndexFunc(jb.Leaders, func(l model.Link) bool { return l.MaxGap < model.Forever })
	if i < 0 || links == 0 || jb.At.Placed() || jb.Def.InPieces() {
		return always
	}
	l := &jb.Leaders[i]
	leader := &b.Jobs[l.Job]
	if leader.At.Placed() {
		return always
	}
	within := b.reachOf(leader, links-1)
	opens, closes := leader.Def.Hull()
	_, longest := jb.Def.Lengths()
	return reach{max(-model.Forever, max(opens, within.start)+min(0, l.MinGap)), min(model.Forever, min(closes, within.end)+l.MaxGap+longest)}
}
