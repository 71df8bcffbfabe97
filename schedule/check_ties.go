package schedule

import (
	"cmp"
	"maps"
	"slices"
)

// Here are the rules that tie jobs together other than through a resource that they hold.

func (c *checker) links(b *booking) {
	for _, link := range b.job.After {
		before := c.placed[link.Job]
		if before == nil {
			if b.standing == waiting {
				c.report(RuleLink, b.job.ID, "", "is placed, but %q, which it follows, is not", link.Job)
			}
			continue
		}
		if b.standing == begun && (before.standing != reported || c.fitsAfter(b.work(), before.end)) {
			continue
		}
		edge, gap := "end", Duration(b.start-before.end)
		if link.FromStart {
			edge, gap = "start", Duration(b.start-before.start)
		}
		switch lapsed := link.Lapse && before.standing != waiting; {
		case gap < 0:
			c.report(RuleLink, b.job.ID, "", "starts %d s before the %s of %q, which it follows", -gap, edge, link.Job)
		case gap < link.MinGap:
			c.report(RuleLink, b.job.ID, "", "starts %d s after the %s of %q; min_gap is %d s", gap, edge, link.Job, link.MinGap)
		case gap > or(link.MaxGap, gap) && b.standing == waiting && !lapsed:
			c.report(RuleLink, b.job.ID, "", "starts %d s after the %s of %q; max_gap is %d s", gap, edge, link.Job, *link.MaxGap)
		}
	}
}

// fitsAfter reports whether presumed work could have been done whole between a report's end and now.
func (c *checker) fitsAfter(work, end int64) bool { return end+work <= c.now }

func (c *checker) groups() {
	placedMember, settled := map[string]string{}, map[string]bool{"": true}
	for _, b := range c.bookings {
		placedMember[b.job.Group] = b.job.ID
		if b.standing != waiting {
			settled[b.job.Group] = true
		}
	}
	for i := range c.Jobs {
		job := &c.Jobs[i]
		member := placedMember[job.Group]
		if member != "" && !settled[job.Group] && c.placed[job.ID] == nil {
			c.report(RuleGroup, member, "", "is placed, but %q of its group %q is not", job.ID, job.Group)
			settled[job.Group] = true
		}
	}
}

// quotas blames an owner's excess on the last of its jobs that could still give way.
func (c *checker) quotas() {
	if len(c.Owners) == 0 {
		return
	}
	work, last := c.workByOwner(), map[string]*booking{}
	for _, b := range c.bookings {
		if other := last[b.job.Owner]; b.standing == waiting && b.work() > 0 && (other == nil || b.start >= other.start) {
			last[b.job.Owner] = b
		}
	}
	for _, owner := range c.Owners {
		if b := last[owner.ID]; b != nil && owner.Quota != nil && work[owner.ID] > int64(*owner.Quota) {
			c.report(RuleQuota, b.job.ID, "", "brings the work of %q to %d s, and its quota is %d s", owner.ID, work[owner.ID], *owner.Quota)
		}
	}
}

// flow is a change to a stock, by a job or else by a delivery.
type flow struct {
	at, amount int64
	kind       flowKind
	booking    *booking
	counted    bool
}

// flowKind orders the flows of one instant.
type flowKind int

const (
	given flowKind = iota
	delivered
	taken
)

func (c *checker) stocks() {
	flows := map[string][]flow{}
	for _, b := range c.bookings {
		for id, amount := range b.job.Takes {
			flows[id] = append(flows[id], flow{at: b.start, amount: amount, kind: taken, booking: b})
		}
		for id, amount := range b.job.Gives {
			flows[id] = append(flows[id], flow{at: b.end, amount: amount, kind: given, booking: b})
		}
	}
	for _, id := range slices.Sorted(maps.Keys(flows)) {
		if resource := c.resources[id]; resource != nil && resource.Stock != nil {
			c.stock(id, resource.Stock, flows[id])
		}
	}
}

// stock follows one level through time. A job that has started cannot give way, so where it runs the
// stock dry or over, the fault is that of the last waiting job to push the same way, if there is one.
func (c *checker) stock(id string, stock *Stock, flows []flow) {
	for _, d := range stock.Deliveries {
		flows = append(flows, flow{at: d.At.Unix(), amount: d.Amount, kind: delivered, counted: d.Counted})
	}
	slices.SortStableFunc(flows, func(a, b flow) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.kind, b.kind)) })
	const noMax = 1 << 62
	level, most := stock.Level, or(stock.Max, noMax)
	var last [taken + 1]*booking
	for _, f := range flows {
		if f.booking != nil && f.booking.standing == waiting && f.amount > 0 {
			last[f.kind] = f.booking
		}
		switch {
		case f.counted:
			level, last = f.amount, [taken + 1]*booking{}
		case f.kind == taken:
			level -= f.amount
		default:
			level += f.amount
		}
		culprit := last[f.kind]
		switch {
		case culprit != nil && level < 0:
			c.report(RuleStock, culprit.job.ID, id, "takes too much of %q: at %v the level would be %d", id, c.Start.At(f.at), level)
		case culprit != nil && level > most:
			c.report(RuleStock, culprit.job.ID, id, "gives too much to %q: at %v the level would be %d, and its max is %d",
				id, c.Start.At(f.at), level, most)
		}
		if level < 0 || level > most { // the level is then the same whatever came before
			level, last = max(0, min(level, most)), [taken + 1]*booking{}
		}
	}
}
