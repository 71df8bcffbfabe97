package local

import (
	"context"
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// A Home is where a job was before trouble that has now ended. It is unplaced if the job was.
type Home struct {
	Job model.JobID
	At  model.Placement
}

// RunBack is Run after trouble that ended early: the jobs go back home, or as near as they can, unless
// that loses priority or adds lateness. It is the ordinary repair, with moves counted from the homes.
// No job may have two homes, or have started.
func (rep *Repair) RunBack(ctx context.Context, limits Limits, homes []Home) {
	if len(homes) == 0 {
		rep.Run(ctx, limits)
		return
	}
	limits.Budget, limits.Steps, limits.goingBack = (limits.Budget+1)/2, (limits.Steps+1)/2, true
	pending, reviewed := slices.Clone(rep.Pending), rep.mark()

	published := rep.countFrom(homes)
	rep.sendHome(homes)
	rep.Run(ctx, limits)
	rep.restoreBaselines(published)
	rep.OfferRoom(rep.AllVacancies())
	if !rep.anyWorseOff() {
		return
	}

	// Going back all at once has a price, so see what staying would cost.
	home, worthAtHome := rep.mark(), rep.worth()
	rep.returnTo(reviewed)
	rep.Pending = pending
	rep.Run(ctx, limits)
	if !rep.worth().Less(worthAtHome) {
		rep.returnTo(home)
		return
	}
	rep.sendHomeSingly(homes)
	rep.OfferRoom(rep.AllVacancies())
}

type baseline struct {
	job  model.JobID
	at   model.Placement
	lost bool
}

// countFrom makes the homes the jobs' baselines, and returns those that they had.
func (rep *Repair) countFrom(homes []Home) []baseline {
	b := rep.board
	published := make([]baseline, len(homes))
	for i, h := range homes {
		jb := &b.Jobs[h.Job]
		published[i] = baseline{h.Job, jb.Baseline, jb.BaselineLost}
		passed := b.Earliest - h.At.Begin
		if h.At.Placed() && passed > 0 {
			h.At = jb.Def.Placement(h.At.Mode, jb.Def.Modes[h.At.Mode].Needs.AssignmentOf(h.At.Assignment.Resources), h.At.Start+passed, h.At.End+passed)
		}
		jb.Baseline, jb.BaselineLost = h.At, h.At.Placed() && (passed > 0 || !b.FeasibleAlone(jb, &h.At))
		b.Set(h.Job, jb.At)
	}
	return published
}

func (rep *Repair) restoreBaselines(published []baseline) {
	for _, was := range published {
		jb := &rep.board.Jobs[was.job]
		jb.Baseline, jb.BaselineLost = was.at, was.lost
		rep.board.Rescore(jb)
	}
}

// sendHome puts each job whose home is free there, and leaves the others pending.
func (rep *Repair) sendHome(homes []Home) {
	b := rep.board
	for _, h := range homes {
		b.Lift(h.Job)
	}
	for _, h := range homes {
		jb := &b.Jobs[h.Job]
		limits := b.LinkBounds(jb, board.EveryLink)
		if jb.MayRevert() && limits.Admits(&jb.Baseline) && b.HasRoom(h.Job, &jb.Baseline) {
			b.Move(h.Job, jb.Baseline)
		} else {
			rep.Pending = append(rep.Pending, h.Job)
		}
	}
}

// sendHomeSingly takes the chains of moves towards home that cost neither priority nor lateness.
func (rep *Repair) sendHomeSingly(homes []Home) {
	b := rep.board
	weights := b.Weights
	b.Weights.Move, b.Weights.Shift, b.Weights.Penalty, b.Weights.Makespan = 0, 0, 0, 0
	published := rep.countFrom(homes)
	rep.search.RevertNeedless()
	rep.search.ReduceShifts()
	rep.restoreBaselines(published)
	b.Weights = weights
}

// worth rates the board by priority and lateness alone.
func (rep *Repair) worth() board.Value {
	totals := rep.board.Totals
	totals.Moved, totals.Shift, totals.Penalty = 0, 0, 0
	return rep.board.Weights.ValueOf(&totals, 0)
}

// anyWorseOff reports whether a job that the turn has touched is out, shorter or later than it might be.
func (rep *Repair) anyWorseOff() bool {
	return slices.ContainsFunc(rep.board.Touched, func(j model.JobID) bool {
		jb := &rep.board.Jobs[j]
		switch {
		case jb.Def == nil || rep.board.Started(jb):
			return false
		case !jb.At.Placed():
			return rep.search.Placer.Placeable(j)
		case !jb.Baseline.Placed() || int(jb.Baseline.Mode) >= len(jb.Def.Modes):
			return jb.Tally.Lost > 0 || jb.Tally.Late > 0
		}
		was := jb.TallyAt(&jb.Baseline, 0)
		return jb.Tally.Lost > was.Lost || jb.Tally.Late > was.Late
	})
}

// A mark is the state of a board within a turn: the places of the jobs touched so far, and what is unsettled.
type mark struct {
	places  []model.Placement
	journal []board.Entry
}

func (rep *Repair) mark() mark {
	m := mark{make([]model.Placement, len(rep.board.Touched)), slices.Clone(rep.board.Journal)}
	for i, j := range rep.board.Touched {
		m.places[i] = rep.board.Jobs[j].At
	}
	return m
}

func (rep *Repair) returnTo(m mark) {
	b := rep.board
	for i, j := range b.Touched {
		p := b.Jobs[j].Baseline
		if i < len(m.places) {
			p = m.places[i]
		}
		if p != b.Jobs[j].At {
			b.Set(j, p)
		}
	}
	b.Journal = append(b.Journal[:0], m.journal...)
}
