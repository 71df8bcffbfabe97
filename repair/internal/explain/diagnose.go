package explain

import (
	"cmp"
	"fmt"
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/place"
	"reslot/schedule"
)

// A diagnosis is why a job is unscheduled.
type diagnosis struct {
	obstacle    schedule.Obstacle
	text        string
	feasibility place.Feasibility
	// other is the leader or the member of its group that keeps it out, or -1.
	other model.JobID
}

func (e *Explainer) diagnose(j model.JobID) diagnosis {
	d := e.diagnoseAlone(j)
	if g := e.board.Jobs[j].Group; d.obstacle == schedule.BlockedByJobs && g != nil && g.Placed == 0 && e.placer.HasFreePlace(j) {
		const mostAsked = 16
		d.obstacle, d.text, d.other = schedule.BlockedByGroup, fmt.Sprintf("its group, %s, does not fit as a whole", e.board.Jobs[j].Def.Spec.Group), -1
		if e.board.Weights.OneLevel {
			d.text += ", or is not worth its cost"
		}
		for _, member := range g.Members[:min(len(g.Members), mostAsked)] {
			if member != j && e.board.LeadersPlaced(&e.board.Jobs[member]) && !e.placer.HasFreePlace(member) {
				d.text, d.other = fmt.Sprintf("%s, in its group, cannot be placed", e.name(member)), member
				break
			}
		}
	}
	return d
}

func (e *Explainer) diagnoseAlone(j model.JobID) diagnosis {
	jb := &e.board.Jobs[j]
	limits := jb.Def.PinBounds()
	d := diagnosis{feasibility: e.placer.Feasibility(j, limits), other: -1}
	if d.feasibility.Stage < place.HasPlace {
		e.nameObstacle(j, &d)
		return d
	}
	for _, l := range jb.Leaders {
		if !e.board.Jobs[l.Job].At.Placed() {
			d.obstacle, d.other, d.text = schedule.BlockedByLink, l.Job, fmt.Sprintf("it follows %s, which is unscheduled", e.name(l.Job))
			return d
		}
	}
	switch {
	case len(jb.Leaders) > 0 && e.placer.Feasibility(j, e.board.LinkBounds(jb, board.EveryLink)).Stage < place.HasPlace:
		d.obstacle, d.other = schedule.BlockedByLink, jb.Leaders[0].Job
		if i := e.bindingLink(j); i >= 0 {
			d.other = jb.Leaders[i].Job
		}
		d.text = fmt.Sprintf("its link to %s leaves it no open window", e.name(d.other))
	case e.board.Weights.OneLevel && jb.Group == nil && e.placer.HasFreePlace(j):
		d.obstacle, d.text = schedule.NotWorthItsCost, "placing it would cost more than its priority is worth"
	case jb.Def.StartPinned():
		d.obstacle, d.text = schedule.BlockedByJobs, "its pinned time is taken by work that cannot give way"
	case slices.ContainsFunc(d.feasibility.At.Uses(), func(u model.Use) bool { return e.board.Resources[u.Resource].Def.Sequenced }):
		d.obstacle, d.text = schedule.BlockedByJobs, "other jobs, with the changeovers or slews beside them, fill its windows"
	default:
		d.obstacle, d.text = schedule.BlockedByJobs, "other jobs fill its windows"
	}
	return d
}

// bindingLink returns the link that leaves a job no place: alone, or else with those before it.
func (e *Explainer) bindingLink(j model.JobID) int {
	jb := &e.board.Jobs[j]
	const mostAsked = 64
	for _, together := range [...]bool{false, true} {
		limits := model.Unbounded
		for i, l := range jb.Leaders[:min(len(jb.Leaders), mostAsked)] {
			if !together {
				limits = model.Unbounded
			}
			anchor := l.Anchor(&e.board.Jobs[l.Job].At)
			if limits.StartWithin(anchor+l.MinGap, anchor+l.MaxGap); e.placer.Feasibility(j, limits).Stage < place.HasPlace {
				return i
			}
		}
	}
	return -1
}

func (e *Explainer) nameObstacle(j model.JobID, d *diagnosis) {
	jb := &e.board.Jobs[j]
	pinned := jb.Def.StartPinned()
	switch shortest, _ := jb.Def.Lengths(); d.feasibility.Stage {
	case place.NoWindow:
		d.obstacle, d.text = schedule.WindowTooShort, "it has no window"
	case place.WindowShort, place.UpTooBriefly:
		d.obstacle = schedule.WindowTooShort
		d.text = fmt.Sprintf("it needs %s, and its longest window in the horizon has %s", e.length(shortest), e.length(max(0, d.feasibility.Longest)))
	case place.WindowPassed:
		d.obstacle, d.text = schedule.WindowsPassed, "its windows have passed"
		switch {
		case pinned && jb.Def.PinStart-jb.Def.Modes[0].Setup < e.board.Earliest:
			d.text = fmt.Sprintf("its pinned start, %s, has passed or is inside the notice", e.board.Instant(jb.Def.PinStart))
		case pinned:
			d.obstacle, d.text = schedule.WindowTooShort, fmt.Sprintf("at its pinned start, %s, it fits in no window", e.board.Instant(jb.Def.PinStart))
		case e.board.Earliest > e.board.Now && e.placeableWithoutNotice(j):
			d.text = "its windows close inside the notice"
		case jb.Def.Pinned && jb.Def.Modes[0].FitsWithin(e.board.Span(jb, &jb.Def.Modes[0], &model.Unbounded)):
			d.obstacle, d.text = schedule.ResourceClosed, "no way to do it now uses its pinned resources"
		}
	case place.NeverUp:
		d.obstacle, d.text = schedule.NeverVisible, e.neverVisible(jb)
	default:
		e.nameClosure(d)
	}
}

func (e *Explainer) placeableWithoutNotice(j model.JobID) bool {
	earliest := e.board.Earliest
	defer func() { e.board.Earliest = earliest }()
	e.board.Earliest = max(e.board.HorizonStart, e.board.Now)
	return e.placer.Feasibility(j, model.Unbounded).Stage > place.WindowPassed
}

func (e *Explainer) nameClosure(d *diagnosis) {
	at := &d.feasibility.At
	d.obstacle, d.text = schedule.ResourceClosed, "its resources are never open together for long enough"
	for _, u := range at.Uses() {
		r := &e.board.Resources[u.Resource]
		open, _ := r.Least(at.Begin, at.Finish)
		switch outage := r.Def.OutageAt(at.Begin, at.Finish); {
		case int64(u.Amount) > r.Def.Capacity:
			d.obstacle, d.text = schedule.ResourceClosed, fmt.Sprintf("it needs %d of %s, which has %d", u.Amount, r.Def.Spec.ID, r.Def.Capacity)
			return
		case open >= int64(u.Amount):
		case outage >= 0:
			o := &r.Def.Spec.Outages[outage]
			d.obstacle = schedule.ResourceOutage
			state := "is down"
			if open > 0 {
				state = fmt.Sprintf("is down to %d of the %d that it needs", open, u.Amount)
			}
			d.text = fmt.Sprintf("%s %s until %s", r.Def.Spec.ID, state, cmp.Or(o.End.String(), "it is restored"))
		case d.obstacle != schedule.ResourceOutage:
			d.text = r.Def.Spec.ID + " is not open for long enough in its windows"
		}
	}
}

// length writes a duration as its problem would: with units if it has dates.
func (e *Explainer) length(seconds int64) string {
	if !e.board.Origin.IsDate() {
		return fmt.Sprint(seconds)
	}
	var text string
	for _, unit := range [...]struct {
		seconds int64
		symbol  string
	}{{model.Day, "d"}, {3600, "h"}, {60, "m"}, {1, "s"}} {
		if seconds >= unit.seconds {
			text, seconds = text+fmt.Sprint(seconds/unit.seconds)+unit.symbol, seconds%unit.seconds
		}
	}
	return cmp.Or(text, "0s")
}
