package explain

import (
	"fmt"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/schedule"
)

// nameLedger reports whether a job is kept out by its owner's quota or by a stock, and then says so.
func (e *Explainer) nameLedger(j model.JobID, d *diagnosis) bool {
	jb := &e.board.Jobs[j]
	if shortest, _ := jb.Def.Lengths(); shortest > e.board.QuotaLeft(jb) {
		o := jb.Def.Owner
		d.obstacle = schedule.OverQuota
		d.text = fmt.Sprintf("it needs %s, and %s has %s left of its quota of %s", e.length(shortest), o.Name, e.length(max(0, e.board.QuotaLeft(jb))), e.length(o.Quota))
		return true
	}
	flow, p := e.shortage(j, d)
	if flow == nil {
		return false
	}
	name := e.board.Resources[flow.Stock].Def.Spec.ID
	d.obstacle, d.feasibility.At, d.text = schedule.OutOfStock, p, fmt.Sprintf("it takes %d of %s, and too little of that is left for it", flow.Takes, name)
	if e.board.Missing(flow, p.Start, p.End) < 0 {
		d.text = fmt.Sprintf("it gives %d to %s, which has too little room left for it", flow.Gives, name)
	}
	return true
}

// shortage returns a place that a job could have but for a stock, if that is all that keeps it out.
func (e *Explainer) shortage(j model.JobID, d *diagnosis) (*model.Flow, model.Placement) {
	jb := &e.board.Jobs[j]
	if len(jb.Def.Flows) == 0 || e.placer.HasFreePlace(j) {
		return nil, model.Placement{}
	}
	e.board.IgnoreStocks = true
	p, free := e.placer.Fit(j, e.board.LinkBounds(jb, board.EveryLink), model.AnyResource)
	e.board.IgnoreStocks = false
	if !free {
		p = d.feasibility.At
	}
	flow, delay := e.board.Shortage(jb, p.Start, p.End)
	if !p.Placed() || !free && delay < model.Forever {
		return nil, p
	}
	return flow, p
}

func (e *Explainer) remedyQuota(jb *board.Job) *schedule.Remedy {
	shortest, _ := jb.Def.Lengths()
	return &schedule.Remedy{Summary: fmt.Sprintf("Raise the quota of %s by %s, or put this job's priority above that of its other work.",
		jb.Def.Owner.Name, e.length(shortest-e.board.QuotaLeft(jb)))}
}

// remedyStock delivers what is missing at the place that a job could otherwise have.
func (e *Explainer) remedyStock(jb *board.Job, p *model.Placement) *schedule.Remedy {
	flow, _ := e.board.Shortage(jb, p.Start, p.End)
	r := &e.board.Resources[flow.Stock]
	name, missing := r.Def.Spec.ID, e.board.Missing(flow, p.Start, p.End)
	switch most := max(flow.Takes, flow.Gives); {
	case most > r.Stock.Max():
		return &schedule.Remedy{Summary: fmt.Sprintf("Raise the max of %s to %d.", name, most)}
	case missing < 0:
		return &schedule.Remedy{Summary: fmt.Sprintf("Raise the max of %s by %d, or have a job take that much before %s.", name, -missing, e.board.Instant(p.End))}
	}
	return &schedule.Remedy{
		Summary: fmt.Sprintf("Deliver %d of %s by %s.", missing, name, e.board.Instant(p.Start)),
		Events:  []schedule.Event{{Type: schedule.StockDelivered, Resource: name, Amount: new(int(missing)), Start: e.board.Instant(p.Start)}},
	}
}

// lackAt names a stock that has too little for a placed job to start at an earlier time, if one has.
func (e *Explainer) lackAt(jb *board.Job, start int64) string {
	for _, flow := range jb.Def.Flows {
		if r := &e.board.Resources[flow.Stock]; start < jb.At.Start && r.Stock.LevelAt(start) < flow.Takes {
			return r.Def.Spec.ID
		}
	}
	return ""
}
