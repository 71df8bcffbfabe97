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
	// longest is the window that it would fit, if the given mode could be cut that short.
	longest int64
	mode    int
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
		if e.board.Jobs[l.Job].At.Suspended() && !l.FromStart {
			d.obstacle, d.other, d.text = schedule.BlockedByLink, l.Job, fmt.Sprintf("it follows %s, which is paused until further notice", e.name(l.Job))
			return d
		}
	}
	switch {
	case len(jb.Leaders) > 0 && e.placer.Feasibility(j, e.board.LinkBounds(jb, board.EveryLink)).Stage < place.HasPlace:
		d.obstacle, d.other, d.text = schedule.BlockedByLink, jb.Leaders[0].Job, "its links together leave it no open window"
		if i := e.bindingLink(j); i >= 0 {
			d.other, d.text = jb.Leaders[i].Job, fmt.Sprintf("its link to %s leaves it no open window", e.name(jb.Leaders[i].Job))
		}
	case !jb.Def.Plain && e.nameLedger(j, &d):
	case e.board.Weights.OneLevel && jb.Group == nil && e.placer.HasFreePlace(j):
		d.obstacle, d.text = schedule.NotWorthItsCost, "placing it would cost more than its priority is worth"
	case e.traceBefore(jb, &d.feasibility.At) != "":
		d.obstacle = schedule.BlockedByJobs
		d.text = fmt.Sprintf("the changeover or slew after %s stopped, with any other work, leaves it no room", e.traceBefore(jb, &d.feasibility.At))
	case len(jb.Leaders) > 0 && !jb.Def.StartPinned():
		d.obstacle, d.text = schedule.BlockedByJobs, "other jobs fill the time that its links leave it"
	case jb.Def.StartPinned():
		d.obstacle, d.text = schedule.BlockedByJobs, "its pinned time is taken by work that cannot give way"
	case slices.ContainsFunc(d.feasibility.At.Uses(), func(u model.Use) bool { return e.board.Resources[u.Resource].Def.Sequenced }):
		d.obstacle, d.text = schedule.BlockedByJobs, "other jobs, with the changeovers or slews beside them, fill its windows"
	default:
		d.obstacle, d.text = schedule.BlockedByJobs, "other jobs fill its windows"
	}
	return d
}

// traceBefore returns the job whose stopped attempt a place comes too soon after, if there is one.
func (e *Explainer) traceBefore(jb *board.Job, p *model.Placement) string {
	for _, u := range p.Uses() {
		r := &e.board.Resources[u.Resource]
		for _, trace := range r.Traces {
			if p.Begin < trace.Time+r.Def.LeastGap(trace.Job, jb.Def.Spec) && r.From(trace.Time) == r.From(p.Begin) {
				return trace.Job.ID
			}
		}
	}
	return ""
}

// bindingLink returns a link that by itself leaves a job no place, or -1.
func (e *Explainer) bindingLink(j model.JobID) int {
	jb := &e.board.Jobs[j]
	return slices.IndexFunc(jb.Leaders[:min(len(jb.Leaders), mostLinks)], func(l model.Link) bool {
		limits, anchor := jb.Def.PinBounds(), l.Anchor(&e.board.Jobs[l.Job].At)
		limits.StartWithin(anchor+l.MinGap, anchor+l.MaxGap)
		return e.placer.Feasibility(j, limits).Stage < place.HasPlace
	})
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
