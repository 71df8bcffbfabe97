package board

import (
	"slices"

	"reslot/repair/internal/model"
	"reslot/repair/internal/timeline"
)

// A ledger is what a stock and an owner have in common. Their jobs compete though they may share neither
// a resource nor a time, so no vacancy finds those that wait.
type ledger struct {
	// waiting has them in order of priority, highest first.
	waiting timeline.Spans
	// changed is set once a turn has booked anything on it.
	changed bool
}

// ledgerChanges lists the stocks and owners that a turn has changed, and the stocks that Settle has yet to see.
type ledgerChanges struct {
	stocks, unsettled []*Stock
	owners            []*Owner
}

// bookLedgers counts a placement in, or with a sign of -1 out.
func (b *Board) bookLedgers(j model.JobID, def *model.Job, p *model.Placement, sign int64) {
	if !p.Placed() {
		return
	}
	b.bookFlows(j, def, p, sign)
	b.bookWork(j, def, p, sign)
	if p.Suspended() {
		i, _ := slices.BinarySearch(b.Suspended, j)
		if sign > 0 {
			b.Suspended = slices.Insert(b.Suspended, i, j)
		} else {
			b.Suspended = slices.Delete(b.Suspended, i, i+1)
		}
	}
}

// indexLedgers adds a waiting job to its stocks and its owner, or removes it.
func (b *Board) indexLedgers(j model.JobID, def *model.Job, do func(*timeline.Spans, int32, int64, int64)) {
	if def == nil || def.Plain {
		return
	}
	for _, flow := range def.Flows {
		if s := b.Resources[flow.Stock].Stock; s != nil {
			do(&s.waiting, j, -def.Priority, 1-def.Priority)
		}
	}
	if def.Owner != nil {
		do(&b.Owners[def.Owner.Index].waiting, j, -def.Priority, 1-def.Priority)
	}
}

// bestWaiting appends the most valuable of a ledger's waiting jobs whose windows have not passed.
func (b *View) bestWaiting(into []model.JobID, l *ledger) []model.JobID {
	seen := 0
	for j := range l.waiting.Overlapping(-model.Forever, 1) {
		if def := b.Jobs[j].Def; def != nil {
			if _, closes := def.Hull(); closes >= b.Earliest {
				into, seen = append(into, j), seen+passedPerWaiting
			}
		}
		seen++
		if seen >= mostWaiting*passedPerWaiting {
			break
		}
	}
	b.Steps += int64(seen) / passedPerWaiting
	return into
}

// ForgetLedgerChanges ends a turn.
func (b *Board) ForgetLedgerChanges() {
	c := &b.ledgerChanges
	for _, s := range c.stocks {
		s.changed, s.unsettled = false, false
	}
	for _, o := range c.owners {
		o.changed = false
	}
	c.stocks, c.unsettled, c.owners = c.stocks[:0], c.unsettled[:0], c.owners[:0]
}

// WaitingOnLedgers returns the unscheduled jobs that this turn may have left stock or quota for.
func (b *Board) WaitingOnLedgers() []model.JobID {
	var found []model.JobID
	for _, s := range b.ledgerChanges.stocks {
		found = b.bestWaiting(found, &s.ledger)
	}
	for _, o := range b.ledgerChanges.owners {
		if o.Work >= o.before || o.Quota == model.Forever {
			continue
		}
		for _, j := range b.bestWaiting(nil, &o.ledger) {
			if shortest, longest := b.Jobs[j].Def.Lengths(); o.before+longest > o.Quota && o.Work+shortest <= o.Quota {
				found = append(found, j)
			}
		}
	}
	if len(b.ledgerChanges.stocks)+len(b.ledgerChanges.owners) > 0 {
		for _, j := range b.Touched {
			if def := b.Jobs[j].Def; def != nil && (len(def.Flows) > 0 || def.Owner != nil && def.Owner.Quota < model.Forever) {
				found = append(found, j)
			}
		}
	}
	return b.unscheduledAmong(found)
}

func (b *View) unscheduledAmong(jobs []model.JobID) []model.JobID {
	jobs = slices.DeleteFunc(jobs, func(j model.JobID) bool { return b.Jobs[j].Def == nil || b.Jobs[j].At.Placed() })
	b.Steps += int64(len(jobs)) / 4
	slices.Sort(jobs)
	return slices.Compact(jobs)
}

// withinLedgers reports whether there is stock and quota for a job at p. It may be there already, or nowhere.
func (b *View) withinLedgers(j model.JobID, p *model.Placement) bool {
	jb := &b.Jobs[j]
	if !jb.At.Placed() {
		return p.Work() <= b.QuotaLeft(jb) && b.StockDelay(jb, p.Start, p.End) == 0
	}
	return b.Started(jb) || !b.overQuota(jb) && !b.overdraws(j)
}

// takeWeakest makes victims of the candidates with the least claim, until their amounts cover what is missing.
func (b *View) takeWeakest(v Victims, candidates []claim, missing int64) bool {
	b.Steps += int64(len(candidates))
	for _, c := range candidates {
		if v.Has(c.job) {
			missing -= c.amount
		}
	}
	for missing > 0 {
		weakest, least := -1, 0.0
		for i, c := range candidates {
			if jb := &b.Jobs[c.job]; !v.Has(c.job) && !b.Immovable(jb) {
				if each := float64(b.KeepRank(c.job)) / float64(min(missing, c.amount)); weakest < 0 || each < least {
					weakest, least = i, each
				}
			}
		}
		if weakest < 0 {
			return false
		}
		taken := v.Take(candidates[weakest].job)
		if !taken {
			return false
		}
		missing -= candidates[weakest].amount
	}
	return true
}

// A claim is what a planned job has of a stock or a quota.
type claim struct {
	job    model.JobID
	amount int64
}

// weakest returns the candidate with the least claim to stay, the first among equals, or -1.
func (b *View) weakest(candidates []claim) model.JobID {
	weakest := model.JobID(-1)
	for _, c := range candidates {
		if weakest < 0 || b.KeepRank(c.job) < b.KeepRank(weakest) {
			weakest = c.job
		}
	}
	return weakest
}

// CopyLedgers gives a subproblem the stocks and owners that its members use. origin lists the members,
// which are its first jobs, by their ids on the live board, and their work lies within [begin, end].
// The subproblem's jobs are booked before this is called, and the others among them never move.
func (b *Board) CopyLedgers(live *Board, origin []model.JobID, begin, end int64) {
	b.Totals.Short = live.Totals.Short
	var members map[model.JobID]model.JobID
	for j := range model.JobID(len(origin)) {
		jb := &b.Jobs[j]
		if jb.Def.Owner != nil {
			b.copyOwner(live, j)
		}
		for _, flow := range jb.Def.Flows {
			if members == nil {
				members = make(map[model.JobID]model.JobID, len(origin))
				for i, id := range origin {
					members[id] = model.JobID(i)
				}
			}
			if r := &b.Resources[flow.Stock]; r.Stock == nil {
				r.Stock = live.copyStock(flow.Stock, members, begin, end)
			}
		}
	}
}
