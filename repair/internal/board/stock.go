package board

import (
	"math"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/model"
	"reslot/repair/internal/timeline"
	"reslot/schedule"
)

// A Stock is a resource's level over time. No planned job takes it below zero or above its maximum. A
// started job may, since it is a fact; the planned jobs that push the same way before it then give way.
type Stock struct {
	timeline.Balance
	ledger
	// Users counts the jobs that take from it or give to it, placed or not.
	Users     int64
	unsettled bool
}

// restock brings a resource's stock up to date with a new definition.
func (b *Board) restock(r *Resource, old *schedule.Stock) {
	spec := r.Def.Spec.Stock
	if spec == old {
		return
	}
	if r.Stock == nil {
		r.Stock = &Stock{}
	}
	was, now := basic.ValueOr(old, schedule.Stock{}), basic.ValueOr(spec, schedule.Stock{})
	entry := func(list []schedule.Delivery, i int) timeline.Entry {
		e := timeline.Entry{Time: list[i].At.Unix(), Amount: list[i].Amount, ID: int32(i), Kind: timeline.Delivery}
		if list[i].Counted {
			e.Kind = timeline.Count
		}
		return e
	}
	same := 0
	for same < min(len(was.Deliveries), len(now.Deliveries)) && was.Deliveries[same] == now.Deliveries[same] {
		same++
	}
	for i := same; i < len(was.Deliveries); i++ {
		r.Stock.Remove(entry(was.Deliveries, i))
	}
	r.Stock.SetLimits(now.Level, basic.ValueOr(now.Max, model.Forever))
	for i := same; i < len(now.Deliveries); i++ {
		r.Stock.Add(entry(now.Deliveries, i))
	}
	b.noteStock(r.Stock)
}

func (b *Board) noteStock(s *Stock) {
	c := &b.ledgerChanges
	if !s.changed {
		s.changed, c.stocks = true, append(c.stocks, s)
	}
	if !s.unsettled {
		s.unsettled, c.unsettled = true, append(c.unsettled, s)
	}
}

// entries returns a flow's entries in order, for work from start to end.
func entries(flow *model.Flow, j model.JobID, start, end int64) (list [2]timeline.Entry, n int) {
	if flow.Takes > 0 {
		list[n], n = timeline.Entry{Time: start, Amount: flow.Takes, ID: j, Kind: timeline.Take}, n+1
	}
	if flow.Gives > 0 {
		list[n], n = timeline.Entry{Time: end, Amount: flow.Gives, ID: j, Kind: timeline.Give}, n+1
	}
	if n == 2 && start == end {
		list[0], list[1] = list[1], list[0]
	}
	return list, n
}

func (b *Board) bookFlows(j model.JobID, def *model.Job, p *model.Placement, sign int64) {
	for i := range def.Flows {
		s := b.Resources[def.Flows[i].Stock].Stock
		if s == nil {
			continue // a subproblem is being copied
		}
		list, n := entries(&def.Flows[i], j, p.Start, p.End)
		for _, e := range list[:n] {
			b.Steps += stepsPerEntry
			if sign > 0 {
				s.Add(e)
			} else {
				s.Remove(e)
			}
		}
		b.noteStock(s)
	}
}

// A breach is where a stock would pass zero or its maximum because of a lifted job's entry.
type breach struct {
	stock *Stock
	at    timeline.Entry
	// own is the job's entry, and level what the stock has just after that, unclamped.
	own   timeline.Entry
	level int64
}

// size is how much stock, or room, is missing.
func (x *breach) size() int64 {
	rest := x.stock.Between(&x.own, nil)
	missing := max(0, rest.Least) - x.level
	if x.at.Kind == timeline.Give {
		missing = x.level - min(x.stock.Max(), rest.Most)
	}
	return max(1, min(missing, x.own.Amount))
}

// Missing returns how much more a stock would need for a lifted job's flow, or if negative, how much less.
func (b *View) Missing(flow *model.Flow, start, end int64) int64 {
	switch x, found := b.breachBy(flow, start, end); {
	case !found:
		return 0
	case x.at.Kind == timeline.Give:
		return -x.size()
	default:
		return x.size()
	}
}

// breachBy returns the first breach that a lifted job's flow would cause, or make worse.
func (b *View) breachBy(flow *model.Flow, start, end int64) (_ breach, found bool) {
	s := b.Resources[flow.Stock].Stock
	list, n := entries(flow, math.MaxInt32, start, end)
	level, kinds := s.LevelBefore(&list[0]), timeline.Kind(0)
	for i := range list[:n] {
		b.Steps += stepsPerEntry
		own := &list[i]
		kinds |= own.Kind
		if level += own.Amount; own.Kind == timeline.Take {
			level -= 2 * own.Amount
		}
		at := own
		if 0 <= level && level <= s.Max() {
			at = s.FirstBreach(own, level, kinds)
		}
		if at != nil && (i == n-1 || at.Compare(&list[i+1]) < 0) {
			return breach{s, *at, *own, level}, true
		}
		if i < n-1 {
			between := s.Between(own, &list[i+1])
			level = between.On(level)
		}
	}
	return breach{}, false
}

// StockDelay is 0 if there is stock for a lifted job's work, and room for what it gives. Otherwise it is
// the least by which the work has to be put off, or Forever.
func (b *View) StockDelay(jb *Job, start, end int64) int64 {
	_, delay := b.Shortage(jb, start, end)
	return delay
}

// Shortage is StockDelay, with the flow that is in the way.
func (b *View) Shortage(jb *Job, start, end int64) (_ *model.Flow, delay int64) {
	for i := range jb.Def.Flows {
		flow := &jb.Def.Flows[i]
		x, found := b.breachBy(flow, start, end)
		if !found || b.IgnoreStocks {
			continue
		}
		if x.at.Kind == timeline.Take {
			if gain := x.stock.Next(&x.at, timeline.Give|timeline.Delivery|timeline.Count); gain != nil {
				return flow, max(1, gain.Time-start)
			}
		} else if loss := x.stock.Next(&x.at, timeline.Take|timeline.Count); loss != nil {
			return flow, max(1, loss.Time+1-end)
		}
		return flow, model.Forever
	}
	return nil, 0
}

// FirstInStock returns the first start from first on that the stocks allow for work of a length, or a
// time after last.
func (b *View) FirstInStock(jb *Job, first, last, length int64) int64 {
	for delay := int64(1); delay > 0 && first <= min(last, model.EndOfTime); first += delay {
		delay = b.StockDelay(jb, first, first+length)
	}
	if first > model.EndOfTime {
		return 2 * model.Forever
	}
	return first
}

// StockBounds returns when a lifted job is needed by: before the first job that is short of what it
// gives, or of the room that it makes.
func (b *View) StockBounds(jb *Job) model.Bounds {
	limits, now := model.Unbounded, timeline.EntryBefore(b.Now)
	for _, flow := range jb.Def.Flows {
		s := b.Resources[flow.Stock].Stock
		b.Steps += stepsPerEntry
		switch at := s.FirstBreach(&now, s.LevelBefore(&now), timeline.Give|timeline.Take); {
		case at == nil:
		case at.Kind == timeline.Take && flow.Gives > 0:
			limits.EndWithin(-model.Forever, at.Time)
		case at.Kind == timeline.Give && flow.Takes > 0:
			limits.StartWithin(-model.Forever, at.Time-1)
		}
	}
	return limits
}

// overdraws reports whether a placed job has a part in a breach.
func (b *View) overdraws(j model.JobID) bool {
	jb := &b.Jobs[j]
	for i := range jb.Def.Flows {
		s := b.Resources[jb.Def.Flows[i].Stock].Stock
		list, n := entries(&jb.Def.Flows[i], j, jb.At.Start, jb.At.End)
		for k := range list[:n] {
			b.Steps += stepsPerEntry
			at := s.FirstBreach(&list[k], s.LevelBefore(&list[k]), list[k].Kind)
			if count := s.Next(&list[k], timeline.Count); at != nil && (count == nil || at.Compare(count) < 0) {
				return true
			}
		}
	}
	return false
}

// LevelAt returns what a stock has for the jobs that start at a time.
func (s *Stock) LevelAt(time int64) int64 {
	return s.LevelBefore(&timeline.Entry{Time: time, ID: math.MinInt32, Kind: timeline.Take})
}
