package board

import (
	"cmp"
	"slices"

	"reslot/repair/internal/model"
)

// LatestStart estimates when a job has to start so as to end by a time, given the hours of its first
// choice of resources: work that is due on a Sunday has to be done by Friday night. It is no rule.
func (b *View) LatestStart(def *model.Job, end int64) int64 {
	m := &def.Modes[0]
	if end > model.EndOfTime {
		return model.Forever
	}
	for i := range m.Needs.List {
		r := b.Resources[m.Needs.List[i].Any[0]].Def
		if r.Calendar != nil {
			end = lastEndIn(b.shiftsBefore(r.Calendar, end), end, m.Length, def.InPieces())
		}
		if r.Spec.Windows != nil {
			end = lastEndIn(r.Hours, end, m.Length, def.InPieces())
		}
	}
	return end - m.Length
}

// lastEndIn returns the last time, up to end, at which one of a few windows before it has had room for
// a length. If none has, it returns end.
func lastEndIn(windows []model.Window, end, length int64, inPieces bool) int64 {
	const mostWindows = 8
	if inPieces {
		length = 1
	}
	next, _ := slices.BinarySearchFunc(windows, end, func(w model.Window, t int64) int { return cmp.Compare(w.Start, t) })
	for _, w := range slices.Backward(windows[max(0, next-mostWindows):next]) {
		if last := min(end, w.End); last-w.Start >= length {
			return last
		}
	}
	return end
}

// shiftsBefore returns the shifts of the last few days. They last until the next call.
func (b *View) shiftsBefore(c *model.Calendar, end int64) []model.Window {
	const daysBack = 4
	shifts := b.windowSpace.next[:0]
	for opens, closes := c.Next(end - daysBack*model.Day); opens < end; opens, closes = c.Next(closes) {
		shifts = append(shifts, model.Window{Start: opens, End: closes})
	}
	b.windowSpace.next = shifts
	return shifts
}
