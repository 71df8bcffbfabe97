package place

import (
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// A List gathers free places.
type List struct {
	Places []Place
	// Partial is set once some free place may have been left out.
	Partial bool
}

// A Place is a placement that conflicts with nothing.
type Place struct {
	model.Placement
	Penalty int64
	// Until is the last end of work that the gap has room for.
	Until int64
}

// Places adds to a list a lifted job's baseline, if that is free, and its earliest and longest place in
// each gap of each window, mode and assignment, within the limits.
func (pl *Placer) Places(list *List, j model.JobID, limits model.Bounds) {
	jb := &pl.board.Jobs[j]
	f := fitter{Placer: pl, job: jb, limits: limits, list: list}
	pl.board.Steps++
	if baseline := &jb.Baseline; jb.MayRevert() && limits.Admits(baseline) && pl.board.HasRoom(j, baseline) {
		f.add(*baseline, pl.board.PenaltyAt(jb, baseline), baseline.End)
	}
	f.scanModes(j, model.AnyResource)
	list.Partial = list.Partial || !jb.Def.Plain
}

func (f *fitter) listAssignment(from, to int64) {
	f.wanted = mostListed
	f.scan(from, to)
	f.list.Partial = f.list.Partial || f.wanted <= 0 || f.mode.Needs.Assignments == nil
}

func (f *fitter) add(p model.Placement, penalty, until int64) {
	f.board.Steps++
	if p.Finish <= model.EndOfTime {
		f.list.Places = append(f.list.Places, Place{p, penalty, until})
	}
}

// Tally returns what the job's part of the score would be there.
func (p *Place) Tally(jb *board.Job) board.Tally { return jb.TallyAt(&p.Placement, p.Penalty) }
