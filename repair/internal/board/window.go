package board

import (
	"cmp"
	"slices"

	"reslot/internal/limits"
	"reslot/internal/observe"
	"reslot/internal/sky"
	"reslot/repair/internal/model"
)

// skyReach is how far ahead the sky is searched when nothing else ends a job's windows. The stars
// come round in a year.
const skyReach = 400 * model.Day

const skyHorizon = limits.SkyHorizon

type siteTrack struct {
	observer *sky.Observer
	track    *sky.Track
}

// windowSpace is scratch for windows that are computed.
type windowSpace struct {
	sky          []sky.Window
	result, next []model.Window
}

// Windows returns the job's windows on an assignment that may overlap [from, to], sorted by start.
// Those computed from the sky are clipped to that span, and last until the next call.
func (b *View) Windows(jb *Job, m *model.Mode, assignment *model.Assignment, from, to int64) []model.Window {
	windows := m.Windows
	if len(windows) > 16 {
		byStart := func(w model.Window, t int64) int { return cmp.Compare(w.Start, t) }
		first, _ := slices.BinarySearchFunc(windows, from-m.Longest, byStart)
		last, _ := slices.BinarySearchFunc(windows, to+1, byStart)
		windows = windows[first:max(first, last)]
	}
	if !jb.Def.UsesSky {
		return windows
	}
	space := &b.windowSpace
	for _, u := range assignment.Uses {
		observer := b.Resources[u.Resource].Def.Observer
		if observer == nil || len(windows) == 0 {
			continue
		}
		space.sky = jb.track(observer).Windows(space.sky[:0], from, to+1)
		b.Steps += max(2*(1+(to-from)/model.Day), int64(len(space.sky))/8) // a short phase has many windows a day
		space.next = intersect(space.next[:0], windows, space.sky)
		space.result, space.next = space.next, space.result
		windows = space.result
	}
	return windows
}

// intersect appends the overlap of each pair of windows, at the sum of their penalties.
func intersect(into, windows []model.Window, visible []sky.Window) []model.Window {
	for _, w := range windows {
		for _, v := range visible {
			if start, end := max(w.Start, v.Start), min(w.End, v.End); start <= end {
				into = append(into, model.Window{Start: start, End: end, Penalty: w.Penalty + v.Penalty})
			}
		}
	}
	if len(windows) > 1 {
		slices.SortFunc(into, func(a, b model.Window) int { return cmp.Compare(a.Start, b.Start) })
	}
	return into
}

func (jb *Job) track(observer *sky.Observer) *sky.Track {
	for _, known := range jb.Tracks {
		if known.observer == observer {
			return known.track
		}
	}
	track := observer.Track(observe.Request(jb.Def.Spec))
	jb.Tracks = append(jb.Tracks, siteTrack{observer, track})
	return track
}

// windowPenalty returns the least penalty of the windows that contain the work, if any does.
func (b *View) windowPenalty(jb *Job, p *model.Placement) (penalty int64, inside bool) {
	if jb.Def.UsesSky && p.End-p.Start > skyReach {
		return 0, false
	}
	for _, w := range b.Windows(jb, &jb.Def.Modes[p.Mode], p.Assignment, p.Start-1, p.End) { // a milestone may lie at a window's end
		if w.Start <= p.Start && p.End <= w.End && (!inside || w.Penalty < penalty) {
			penalty, inside = w.Penalty, true
		}
	}
	return penalty, inside
}

// PenaltyAt is the sum of a placement's mode and window penalties.
func (b *View) PenaltyAt(jb *Job, p *model.Placement) int64 {
	if p.Split() {
		var sum int64
		for i := range p.Parts() {
			sum += b.PenaltyAt(jb, &p.Parts()[i])
		}
		return sum
	}
	m := &jb.Def.Modes[p.Mode]
	if !jb.Def.WindowsPriced(m) {
		return m.Penalty
	}
	penalty, _ := b.windowPenalty(jb, p)
	return m.Penalty + penalty
}

// Span returns the time within which a new placement's work has to lie.
func (b *View) Span(jb *Job, m *model.Mode, limits *model.Bounds) (from, to int64) {
	from = max(b.Earliest+m.Setup, m.Opens, limits.FirstStart)
	to = min(b.Latest-m.Teardown, m.Closes, limits.LastEnd)
	if !jb.Def.InPieces() { // work in pieces may take any time from start to end
		from, to = max(from, limits.FirstEnd-m.Length), min(to, limits.LastStart+m.Length)
	}
	if jb.Def.UsesSky && to > model.Forever/2 {
		to = from + skyReach
	} else if jb.Def.UsesSky {
		to = min(to, from+skyHorizon)
	}
	return from, to
}
