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
func (w *WaitingIndex) Add(j model.JobID, def *model.Job) { w.each(j, def, (*timeline.Spans).Add) }

// remove takes the definition that the job was added with.
func (w *WaitingIndex) remove(j model.JobID, def *model.Job) {
	w.each(j, def, (*timeline.Spans).Remove)
}

func (w *WaitingIndex) each(j model.JobID, def *model.Job, do func(*timeline.Spans, int32, int64, int64)) {
	const mostWindows = 8 // more are indexed as one span
	for i := range def.Modes {
		m := &def.Modes[i]
		windows, rank := m.Windows, w.rankOf(def, m)
		w.longest = max(w.longest, m.Hold())
		switch {
		case def.StartPinned():
			windows = []model.Window{{Start: def.PinStart, End: def.PinStart + m.Length}}
		case len(windows) > mostWindows:
			windows = []model.Window{{Start: m.Opens, End: m.Closes}}
		}
		for _, r := range m.Needs.Resources {
			spans := w.of(r, rank)
			for _, win := range windows {
				do(spans, j, win.Start-m.Setup, win.End+m.Teardown)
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
		into = class.spans.Overlapping(into, begin, end)
	}
	return into
}

// Best yields what Find would, most priority a second first. It passes over most of the jobs that are
// longer than *room, which may shrink meanwhile.
func (w *WaitingIndex) Best(v Vacancy, room *int64) iter.Seq[model.JobID] {
	return func(yield func(model.JobID) bool) {
		stopped, known, longest := false, *room, rankOfHold(*room)
		for _, class := range w.byResource[v.Resource] {
			visit := func(j model.JobID) bool {
				stopped = !yield(j)
				if *room != known {
					known, longest = *room, rankOfHold(*room)
				}
				return !stopped && class.hold <= longest
			}
			if !stopped && class.hold <= longest {
				class.spans.Each(v.Begin, v.End, visit)
			}
		}
	}
}

// LongestRoom bounds the longest hold that could still use some of a vacancy.
func (b *Board) LongestRoom(v Vacancy) (longest int64) {
	const mostSteps = 256
	steps, begin := 0, v.Begin-b.Waiting.longest
	for step := range b.Resources[v.Resource].Profile.Steps(begin, v.End+b.Waiting.longest) {
		steps++
		switch {
		case steps > mostSteps:
			return model.Forever
		case step.Used >= step.Open:
			begin = step.End
		case begin < v.End && step.End > v.Begin:
			longest = max(longest, step.End-max(begin, b.Earliest))
		}
	}
	return longest
}

// Index brings the waiting indexes up to date for one job. A shortened job waits for the rest of its length.
func (b *Board) Index(j model.JobID) {
	jb := &b.Jobs[j]
	var waitsAs *model.Job
	if !jb.At.Placed() || jb.Tally.Cut > 0 {
		waitsAs = jb.Def
	}
	if jb.Indexed == waitsAs && jb.indexedAsPlaced == jb.At.Placed() {
		return
	}
	if jb.Indexed != nil {
		b.indexOf(jb).remove(j, jb.Indexed)
	}
	b.indexLedgers(j, jb.Indexed, (*timeline.Spans).Remove)
	b.indexLedgers(j, waitsAs, (*timeline.Spans).Add)
	jb.Indexed, jb.indexedAsPlaced = waitsAs, jb.At.Placed()
	if waitsAs != nil {
		b.indexOf(jb).Add(j, waitsAs)
	}
}

func (b *Board) indexOf(jb *Job) *WaitingIndex {
	if jb.indexedAsPlaced {
		return &b.Shortened
	}
	return &b.Waiting
}

// A Vacancy is room on a resource that has come free, and the event that freed it.
type Vacancy struct {
	Resource   model.ResourceID
	Begin, End int64
	Why        string
}

// RoomOf appends the room that a placement takes, with the changeovers and slews beside it.
func (b *View) RoomOf(into []Vacancy, p *model.Placement, why string) []Vacancy {
	for _, u := range p.Uses() {
		gap := b.Resources[u.Resource].Def.LongestGap
		into = append(into, Vacancy{u.Resource, p.Begin - gap, p.Finish + gap, why})
	}
	return into
}
