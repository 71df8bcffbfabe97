package place

import (
	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// A Feasibility is how far a job gets towards a place if no other job is in its way.
type Feasibility struct {
	Stage Stage
	// At is the first such place, or if there is none, one that failed only the last test.
	At model.Placement
	// Longest is the longest window that it was offered.
	Longest int64
}

// A Stage is the first test that a job fails on its way to a place, or HasPlace.
type Stage uint8

// The stages, in order.
const (
	NoWindow Stage = iota
	WindowShort
	WindowPassed
	NeverUp
	UpTooBriefly
	closed
	HasPlace
)

// Placeable reports whether a search could ever place a job, so that none is spent on one that it cannot.
func (pl *Placer) Placeable(j model.JobID) bool {
	jb := &pl.board.Jobs[j]
	return pl.Feasibility(j, pl.board.LinkBounds(jb, board.LockedLinks)).Stage == HasPlace
}

// PlaceableUnpinned is hopeful, as if the job had no pin.
func (pl *Placer) PlaceableUnpinned(j model.JobID) bool {
	free := pl.board.Jobs[j]
	free.Def, free.Tracks = free.Def.Unpinned(), nil
	return pl.feasibilityOf(j, &free, pl.board.LinkBounds(&free, board.LockedLinks)).Stage == HasPlace
}

// PlaceablePausing is Placeable, as if the job could pause.
func (pl *Placer) PlaceablePausing(j model.JobID) bool {
	pausing, def := pl.board.Jobs[j], *pl.board.Jobs[j].Def
	def.Pauses, pausing.Def = true, &def
	return pl.feasibilityOf(j, &pausing, pl.board.LinkBounds(&pausing, board.LockedLinks)).Stage == HasPlace
}

// Feasibility returns how far a job gets within the limits.
func (pl *Placer) Feasibility(j model.JobID, limits model.Bounds) Feasibility {
	return pl.feasibilityOf(j, &pl.board.Jobs[j], limits)
}

func (pl *Placer) feasibilityOf(j model.JobID, jb *board.Job, limits model.Bounds) Feasibility {
	var best Feasibility
	for i := range jb.Def.Modes {
		m := &jb.Def.Modes[i]
		from, to := pl.board.Span(jb, m, &limits)
		for _, w := range m.Windows {
			length := min(w.End, pl.board.HorizonEnd-m.Teardown) - max(w.Start, pl.board.HorizonStart+m.Setup)
			best.Stage, best.Longest = max(best.Stage, WindowShort+Stage(basic.Btoi(length >= m.Least))), max(best.Longest, length)
		}
		if to-from < m.Least {
			continue
		}
		if m.Needs.Assignments == nil && !jb.Def.UsesSky && m.FitsWithin(from, to) && len(pl.assignments(j, jb, m, from, to)) == 0 {
			// Crews are found by chance, so finding none proves nothing.
			return Feasibility{Stage: HasPlace}
		}
		for _, assignment := range pl.assignments(j, jb, m, from, to) {
			if !jb.Def.PinAllows(assignment) {
				continue
			}
			found := pl.findOpening(&best, jb, int32(i), assignment, from, to, &limits)
			if found {
				return best
			}
		}
	}
	if jb.Def.Split.Most > 0 {
		if p := pl.splitOpening(j, jb, &limits); p.Placed() {
			best.Stage, best.At = HasPlace, p
		}
	}
	return best
}

func (pl *Placer) findOpening(best *Feasibility, jb *board.Job, modeIndex int32, assignment *model.Assignment, from, to int64, limits *model.Bounds) bool {
	m := &jb.Def.Modes[modeIndex]
	if jb.Def.UsesSky && m.FitsWithin(from, to) && best.Stage < NeverUp {
		best.Stage, best.Longest = NeverUp, 0
	}
	stretch := model.Forever
	if jb.Def.UsesSky {
		stretch = 8 * model.Day
	}
	for ; from <= to; from += stretch {
		until := min(to, from+stretch+m.Least)
		for _, w := range pl.board.Windows(jb, m, assignment, from, until) {
			pl.board.Steps++
			first, last := max(w.Start, from), min(w.End, until)
			if first > limits.LastStart {
				continue
			}
			if last-first < m.Least {
				if jb.Def.UsesSky && first < last && best.Stage >= NeverUp {
					best.Stage, best.Longest = max(best.Stage, UpTooBriefly), max(best.Longest, last-first)
				}
				continue
			}
			start, ok := pl.board.FirstOpen(m, assignment, first, last)
			p := jb.Def.Placement(modeIndex, assignment, start, start+m.Least)
			if jb.Def.Pauses && len(p.Uses()) > 0 {
				p, ok = pl.board.Lay(jb, modeIndex, assignment, first, m.Least, last)
			}
			if ok && p.Start <= limits.LastStart {
				best.Stage, best.At = HasPlace, p
				return true
			}
			if best.Stage < closed {
				best.Stage, best.At = closed, jb.Def.Placement(modeIndex, assignment, first, last)
			}
		}
	}
	return false
}
