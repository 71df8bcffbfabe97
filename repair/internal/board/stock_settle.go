package board

import (
	"cmp"
	"slices"

	"reslot/repair/internal/model"
	"reslot/repair/internal/timeline"
)

// rivalsForStock returns some of the planned jobs that push the same way as a breach, from it backwards.
// Those before a delivery that fills the stock make no difference to a planned job's breach.
func (b *View) rivalsForStock(s *Stock, breach *timeline.Entry) []claim {
	b.claims = b.claims[:0]
	for at := breach; at != nil && at.Time >= b.Now && at.Kind != timeline.Count && len(b.claims) < mostRivals; {
		b.Steps++
		switch {
		case at.Kind == timeline.Delivery:
			if len(b.claims) > 0 && s.LevelBefore(at)+at.Amount >= s.Max() {
				return b.claims
			}
		case at.ID >= 0 && int(at.ID) < len(b.Jobs) && b.Planned(&b.Jobs[at.ID]):
			b.claims = append(b.claims, claim{at.ID, at.Amount})
		}
		at = s.Previous(at, breach.Kind|timeline.Count|timeline.Delivery)
	}
	return b.claims
}

func (b *View) resolveStocks(jb *Job, p *model.Placement, v Victims) bool {
	for i := range jb.Def.Flows {
		x, found := b.breachBy(&jb.Def.Flows[i], p.Start, p.End)
		if !found {
			continue
		}
		taken := b.takeWeakest(v, b.rivalsForStock(x.stock, &x.at), x.size())
		if !taken {
			return false
		}
	}
	return true
}

// Overdrawer returns the planned job that should give way to the first breach of a stock, or -1. In a
// subproblem the breach may be that of a job outside; mendable is false if no member can help it.
func (b *View) Overdrawer(s *Stock) (j model.JobID, mendable bool) {
	for from := timeline.EntryBefore(b.Now); ; from.ID++ {
		at := s.FirstBreach(&from, s.LevelBefore(&from), timeline.Give|timeline.Take)
		if at == nil {
			return -1, true
		}
		if j = b.weakest(b.rivalsForStock(s, at)); j >= 0 || at.ID < 0 && at.ID%2 == 0 {
			return j, j >= 0
		}
		from = *at
	}
}

// settleStocks drops jobs until one of the stocks that have changed has no breach.
func (b *Board) settleStocks() {
	c := &b.ledgerChanges
	last := len(c.unsettled) - 1
	s := c.unsettled[last]
	j, mendable := b.Overdrawer(s)
	switch {
	case !mendable:
		b.stuck = true
	case j >= 0:
		b.drop(j)
	default:
		s.unsettled, c.unsettled = false, c.unsettled[:last]
	}
}

// copyStock returns a stock for a subproblem that spans [begin, end]. All that comes before is one
// level, and all that comes after is a take and a give that ask as much. The entries of jobs that are not
// members get negative ids: odd for a started job, whose breach is excused, and even for any other.
func (b *View) copyStock(id model.ResourceID, members map[model.JobID]model.JobID, begin, end int64) *Stock {
	live, s := b.Resources[id].Stock, &Stock{}
	from, to := timeline.EntryBefore(begin), timeline.EntryBefore(end+1)
	s.SetLimits(live.LevelBefore(&from), live.Max())
	for at := live.Next(&from, timeline.AnyKind); at != nil && at.Time <= end; at = live.Next(at, timeline.AnyKind) {
		e := *at
		if j, member := members[e.ID]; e.Kind&(timeline.Give|timeline.Take) != 0 {
			switch {
			case member:
				e.ID = j
			case b.Started(&b.Jobs[e.ID]):
				e.ID = -2*e.ID - 1
			default:
				e.ID = -2*e.ID - 2
			}
		}
		s.Add(e)
	}
	level, rest := live.LevelBefore(&to), live.Between(&to, nil)
	least, most := max(0, min(level, rest.Least)), min(live.Max(), max(level, rest.Most))
	s.Add(timeline.Entry{Time: end + 1, Amount: least, ID: -2, Kind: timeline.Take})
	if live.Max() < model.Forever {
		s.Add(timeline.Entry{Time: end + 2, Amount: live.Max() - most + least, ID: -2, Kind: timeline.Give})
	}
	return s
}

// Customers returns a few of the jobs that a change of a stock may help: the most valuable of those that
// wait for it, and the first of those that use it and could do better.
func (b *View) Customers(s *Stock) (waiting, planned []model.JobID) {
	waiting = b.unscheduledAmong(b.bestWaiting(nil, &s.ledger))
	slices.SortStableFunc(waiting, func(i, j model.JobID) int { return cmp.Compare(b.KeepRank(j), b.KeepRank(i)) })
	at := new(timeline.EntryBefore(b.Now))
	for range mostRivals {
		if at = s.Next(at, timeline.Give|timeline.Take); at == nil {
			break
		}
		if b.CouldDoBetter(&b.Jobs[at.ID]) {
			planned = append(planned, at.ID)
		}
	}
	return waiting[:min(len(waiting), mostCustomers)], planned[:min(len(planned), mostCustomers)]
}
