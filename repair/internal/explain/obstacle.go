package explain

import (
	"fmt"
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/place"
	"reslot/schedule"
)

// nameObstacle says why a job would have no place even if no other job existed. A feasibility tells how
// far the job's best mode got, so each figure in the words is worked out here, for one mode.
func (e *Explainer) nameObstacle(j model.JobID, d *diagnosis) {
	jb := &e.board.Jobs[j]
	switch stage := d.feasibility.Stage; {
	case stage == place.NoWindow:
		d.obstacle, d.text = schedule.WindowTooShort, "it has no window"
	case stage == place.WindowShort:
		e.nameShortWindow(jb, e.board.HorizonStart, "in the horizon", d)
	case !slices.ContainsFunc(jb.Def.Modes, func(m model.Mode) bool { return mayUsePinned(jb.Def, &m) }):
		d.obstacle, d.text = schedule.ResourceClosed, "no way to do it uses its pinned resources"
	case jb.Def.StartPinned():
		e.namePinnedStart(j, d)
	case stage == place.WindowPassed:
		e.namePassedWindows(j, d)
	case stage == place.NeverUp:
		d.obstacle, d.text = schedule.NeverVisible, e.neverVisible(jb)
	case stage == place.UpTooBriefly && len(jb.Def.Modes) == 1:
		d.obstacle, d.longest = schedule.WindowTooShort, d.feasibility.Longest
		d.text = fmt.Sprintf("it needs %s, and its sky limits leave it %s at most", e.length(jb.Def.Modes[0].Least), e.length(d.longest))
	case stage == place.UpTooBriefly:
		d.obstacle, d.text = schedule.NeverVisible, "its sky limits are never met for long enough in the time left"
	default:
		e.nameClosure(jb, d)
	}
	if split := jb.Def.Split; split.Most > 0 && d.obstacle == schedule.WindowTooShort && d.longest > 0 {
		d.text += fmt.Sprintf(", nor does it fit in %d pieces of at least %s", split.Most, e.length(split.Least))
	}
}

// mayUsePinned reports whether a mode can hold all of a job's pinned resources.
func mayUsePinned(def *model.Job, m *model.Mode) bool {
	if m.Needs.Assignments == nil {
		return def.PinAllows(&model.Assignment{Resources: m.Needs.Resources})
	}
	return slices.ContainsFunc(m.Needs.Assignments, def.PinAllows)
}

// nameShortWindow names the mode that comes nearest to fitting in a window from the given time on.
func (e *Explainer) nameShortWindow(jb *board.Job, from int64, when string, d *diagnosis) {
	shortfall := model.Forever
	for i := range jb.Def.Modes {
		m := &jb.Def.Modes[i]
		var longest int64
		for _, w := range m.Windows {
			longest = max(longest, min(w.End, e.board.HorizonEnd-m.Teardown)-max(w.Start, from+m.Setup))
		}
		if m.Least-longest < shortfall && (longest > 0 || d.longest == 0) || longest > 0 && d.longest == 0 {
			shortfall, d.mode, d.longest = m.Least-longest, i, longest
		}
	}
	d.obstacle = schedule.WindowTooShort
	d.text = fmt.Sprintf("it needs %s, and its longest window %s has %s", e.length(jb.Def.Modes[d.mode].Least), when, e.length(d.longest))
	switch {
	case d.longest == 0:
		d.text = "it has no window " + when
	case len(jb.Def.Modes) > 1:
		d.text = fmt.Sprintf("no mode fits a window; in mode %d %s", d.mode, d.text)
	}
}

func (e *Explainer) namePassedWindows(j model.JobID, d *diagnosis) {
	jb := &e.board.Jobs[j]
	fits := func(m model.Mode) bool { return m.FitsWithin(e.board.Span(jb, &m, &model.Unbounded)) }
	_, closes := jb.Def.Hull()
	switch {
	case slices.ContainsFunc(jb.Def.Modes, fits):
		d.obstacle, d.text = schedule.ResourceClosed, "no way to do it in the time left uses its pinned resources"
	case e.board.Earliest > e.board.Now && e.placeableWithoutNotice(j):
		d.obstacle, d.text = schedule.WindowsPassed, "the notice leaves too little of its windows"
	case closes <= e.board.Now:
		d.obstacle, d.text = schedule.WindowsPassed, "its windows have passed"
	case e.board.HorizonEnd <= e.board.Now:
		d.obstacle, d.text = schedule.WindowsPassed, "the horizon has passed"
	default:
		e.nameShortWindow(jb, e.board.Earliest, "in the time left", d)
		if d.longest == 0 {
			d.obstacle = schedule.WindowsPassed
		}
	}
}

func (e *Explainer) placeableWithoutNotice(j model.JobID) bool {
	earliest := e.board.Earliest
	defer func() { e.board.Earliest = earliest }()
	e.board.Earliest = max(e.board.HorizonStart, e.board.Now)
	return e.placer.Feasibility(j, model.Unbounded).Stage > place.WindowPassed
}

func (e *Explainer) namePinnedStart(j model.JobID, d *diagnosis) {
	jb := &e.board.Jobs[j]
	start := e.board.Instant(jb.Def.PinStart)
	inTime := func(m model.Mode) bool {
		return mayUsePinned(jb.Def, &m) && jb.Def.PinStart-m.Setup >= e.board.Earliest
	}
	switch stage := d.feasibility.Stage; {
	case !slices.ContainsFunc(jb.Def.Modes, inTime):
		d.obstacle, d.text = schedule.WindowsPassed, fmt.Sprintf("its pinned start, %s, has passed or comes too soon", start)
		return
	case stage == place.WindowPassed:
		d.obstacle, d.text = schedule.WindowTooShort, "it does not fit in its windows and the horizon"
	case stage == place.NeverUp, stage == place.UpTooBriefly:
		d.obstacle, d.text = schedule.NeverVisible, "its sky limits are not met for long enough"
	default:
		e.nameClosure(jb, d)
	}
	d.text = fmt.Sprintf("at its pinned start, %s, %s", start, d.text)
}
