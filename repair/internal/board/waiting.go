package board

import (
	"reslot/repair/internal/model"
	"reslot/repair/internal/timeline"
)

// WaitingIndex indexes jobs by the resources and times that they could use, so that freed room finds
// them without a scan.
type WaitingIndex struct {
	byResource map[model.ResourceID]*timeline.Spans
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
		windows := m.Windows
		switch {
		case def.StartPinned():
			windows = []model.Window{{Start: def.PinStart, End: def.PinStart + m.Length}}
		case len(windows) > mostWindows:
			windows = []model.Window{{Start: m.Opens, End: m.Closes}}
		}
		for _, r := range m.Needs.Resources {
			spans := w.of(r)
			for _, win := range windows {
				do(spans, j, win.Start-m.Setup, win.End+m.Teardown)
			}
		}
	}
}

func (w *WaitingIndex) of(r model.ResourceID) *timeline.Spans {
	spans := w.byResource[r]
	if spans == nil {
		if w.byResource == nil {
			w.byResource = map[model.ResourceID]*timeline.Spans{}
		}
		spans = &timeline.Spans{}
		w.byResource[r] = spans
	}
	return spans
}

// Find appends the jobs that could use some of a resource's time, each perhaps more than once.
func (w *WaitingIndex) Find(into []model.JobID, r model.ResourceID, begin, end int64) []model.JobID {
	if spans := w.byResource[r]; spans != nil {
		return spans.Overlapping(into, begin, end)
	}
	return into
}

// Index brings the waiting index up to date for one job. A shortened job waits for the rest of its length.
func (b *Board) Index(j model.JobID) {
	jb := &b.Jobs[j]
	var waitsAs *model.Job
	if !jb.At.Placed() || jb.Tally.Cut > 0 {
		waitsAs = jb.Def
	}
	if jb.Indexed == waitsAs {
		return
	}
	if jb.Indexed != nil {
		b.Waiting.remove(j, jb.Indexed)
	}
	b.indexLedgers(j, jb.Indexed, (*timeline.Spans).Remove)
	b.indexLedgers(j, waitsAs, (*timeline.Spans).Add)
	jb.Indexed = waitsAs
	if waitsAs != nil {
		b.Waiting.Add(j, waitsAs)
	}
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
