package place

import (
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// Earliest is Fit in one mode, for a job that wants to start as soon as it can. It passes over an
// earlier place only if that is shortened, or has a higher penalty.
func (pl *Placer) Earliest(j model.JobID, mode int32, limits model.Bounds, mask model.ResourceMask) (model.Placement, bool) {
	jb := &pl.board.Jobs[j]
	f := fitter{Placer: pl, job: jb, limits: limits, preferred: -model.Forever, preferEarly: true, mode: &jb.Def.Modes[mode], modeIndex: mode}
	pl.board.Steps++
	from, to := pl.board.Span(jb, f.mode, &limits)
	if to-from < f.mode.Least {
		return f.best, false
	}
	for _, f.assignment = range pl.assignments(j, jb, f.mode, from, to) {
		if mask != model.AnyResource && f.assignment.Mask&mask == 0 || !jb.Def.PinAllows(f.assignment) {
			continue
		}
		f.wanted = 1
		f.scan(from, to)
		if f.best.Placed() && f.unbeatableLater(jb) {
			to = min(to, f.best.End-1)
		}
	}
	if jb.Def.Split.Most > 0 && (!f.best.Placed() || f.best.Work() < f.mode.Length) {
		f.offerSplits(j)
	}
	return f.best, f.best.Placed()
}

// unbeatableLater reports whether only an earlier place could be better than the best so far.
func (f *fitter) unbeatableLater(jb *board.Job) bool {
	return !jb.Def.WindowsPriced(f.mode) && f.best.Work() >= f.mode.Length
}
