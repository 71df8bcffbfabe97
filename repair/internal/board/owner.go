package board

import (
	"reslot/repair/internal/model"
	"reslot/repair/internal/timeline"
)

// An Owner is a definition and the work that its jobs have. That never passes its quota while one of
// them is still planned; what it lacks of its floor is part of the score.
type Owner struct {
	*model.Owner
	ledger
	Work int64
	// before is Work as the turn found it.
	before int64
	// starts lists its placed jobs in order of time, if it has a quota.
	starts timeline.Timeline
}

// AddOwners gives a new board its owners.
func (b *Board) AddOwners(owners []*model.Owner) {
	for _, def := range owners {
		b.Owners = append(b.Owners, newOwner(def, 0))
		b.Totals.Short += def.Floor
	}
}

func newOwner(def *model.Owner, work int64) *Owner {
	o := &Owner{Owner: def, Work: work}
	o.starts.Reset()
	return o
}

// Short is what the owner lacks of its floor.
func (o *Owner) Short() int64 { return max(0, o.Floor-o.Work) }

// OwnerOf returns nil for a job that no quota or floor concerns.
func (b *View) OwnerOf(def *model.Job) *Owner {
	if def.Owner == nil || b.Owners == nil {
		return nil
	}
	return b.Owners[def.Owner.Index]
}

func startOf(j model.JobID, p *model.Placement) timeline.Hold {
	return timeline.Hold{Begin: p.Begin, End: p.Begin + 1, Job: j}
}

func (b *Board) bookWork(j model.JobID, def *model.Job, p *model.Placement, sign int64) {
	o := b.OwnerOf(def)
	if o == nil {
		return
	}
	if !o.changed {
		o.changed, o.before = true, o.Work
		b.ledgerChanges.owners = append(b.ledgerChanges.owners, o)
	}
	b.Totals.Short -= o.Short()
	o.Work += sign * p.Work()
	b.Totals.Short += o.Short()
	switch {
	case o.Quota == model.Forever:
	case sign > 0:
		o.starts.Add(startOf(j, p))
	default:
		o.starts.Remove(startOf(j, p))
	}
}

// QuotaLeft is the most work that a job's owner may still get, or Forever. Started jobs can make it negative.
func (b *View) QuotaLeft(jb *Job) int64 {
	if o := b.OwnerOf(jb.Def); o != nil && o.Quota < model.Forever {
		return o.Quota - o.Work
	}
	return model.Forever
}

func (b *View) overQuota(jb *Job) bool { return b.QuotaLeft(jb) < 0 }

// BelowFloor reports whether more work for a job would make its owner less short.
func (b *View) BelowFloor(jb *Job) bool {
	o := b.OwnerOf(jb.Def)
	return o != nil && o.Short() > 0
}

// forgone is what a lifted job's owner would lack of its floor because the job does less than its longest work.
func (b *View) forgone(jb *Job, work int64) int64 {
	_, longest := jb.Def.Lengths()
	if o := b.OwnerOf(jb.Def); o != nil {
		return max(0, min(longest, o.Short())-work)
	}
	return 0
}

// mayHelpFloor reports whether a placed job's owner is short, and the job could do more work.
func (b *View) mayHelpFloor(jb *Job) bool {
	_, longest := jb.Def.Lengths()
	return jb.At.Work() < longest && b.BelowFloor(jb)
}

// HoldsUpFloor reports whether a placed job's owner would be short without it.
func (b *View) HoldsUpFloor(jb *Job) bool {
	o := b.OwnerOf(jb.Def)
	return o != nil && o.Work-jb.At.Work() < o.Floor
}

// rivalsForQuota returns some of an owner's planned jobs, those nearest to a time.
func (b *View) rivalsForQuota(o *Owner, near int64) []claim {
	b.claims = b.claims[:0]
	first := max(o.starts.From(b.Now), min(o.starts.From(near)-mostRivals/2, o.starts.Len()-mostRivals))
	add := func(i int) {
		if j := o.starts.At(i).Job; b.Planned(&b.Jobs[j]) {
			b.claims = append(b.claims, claim{j, b.Jobs[j].At.Work()})
		}
	}
	for i := first; i < o.starts.Len() && len(b.claims) < mostRivals; i++ {
		add(i)
	}
	for i := first - 1; i >= o.starts.From(b.Now) && len(b.claims) == 0; i-- {
		add(i)
	}
	return b.claims
}

func (b *View) resolveQuota(jb *Job, p *model.Placement, v Victims) bool {
	missing := p.Work() - b.QuotaLeft(jb)
	return missing <= 0 || b.takeWeakest(v, b.rivalsForQuota(b.OwnerOf(jb.Def), p.Begin), missing)
}

// settleQuota drops the weakest planned jobs of an owner until it is within its quota.
func (b *Board) settleQuota(jb *Job) {
	for !b.stuck && b.overQuota(jb) {
		weakest := b.weakest(b.rivalsForQuota(b.OwnerOf(jb.Def), jb.At.Begin))
		if weakest < 0 {
			return
		}
		b.drop(weakest)
	}
}

// WaitingBelowFloors returns the unscheduled jobs of the owners that this turn has left shorter.
func (b *Board) WaitingBelowFloors() []model.JobID {
	var found []model.JobID
	for _, o := range b.ledgerChanges.owners {
		if o.Short() > 0 && o.Work < o.before {
			found = b.bestWaiting(found, &o.ledger)
		}
	}
	return b.unscheduledAmong(found)
}

// copyOwner gives a subproblem the owner of one of its members.
func (b *Board) copyOwner(live *Board, j model.JobID) {
	jb := &b.Jobs[j]
	if b.Owners == nil {
		b.Owners = make([]*Owner, len(live.Owners))
	}
	o := &b.Owners[jb.Def.Owner.Index]
	if *o == nil {
		*o = newOwner(jb.Def.Owner, live.OwnerOf(jb.Def).Work)
	}
	if jb.At.Placed() && jb.Def.Owner.Quota < model.Forever {
		(*o).starts.Add(startOf(j, &jb.At))
	}
}
