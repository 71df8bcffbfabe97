package place

import (
	"math"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/timeline"
)

// Prices put a conflict, a move and a cost on one scale, to guide a min-conflicts choice. They
// decide nothing else: attempts are judged by the board's value.
type Prices struct {
	Priority float64 // a point lost
	move     float64 // a job displaced
	floor    float64 // an owner left below its floor
	// Where lost priority outranks cost, a cost of halfCost is priced at half of mostCost.
	halfCost, mostCost float64
}

func (pl *Placer) newPrices() Prices {
	if pl.board.Weights.OneLevel {
		return Prices{Priority: max(pl.board.Weights.Lost, 1e-9), move: pl.board.Weights.Move}
	}
	move := moveShare * pl.board.TypicalPriority()
	return Prices{Priority: 1, move: move, halfCost: max(1, pl.board.Weights.Move), mostCost: 2 * move}
}

func (p *Prices) of(v board.Value) float64 {
	if v.Short > 0 {
		v.Loss += p.floor
	}
	if p.halfCost == 0 {
		return v.Loss
	}
	return v.Loss + p.mostCost*v.Cost/(v.Cost+p.halfCost)
}

// displacing prices taking a job's place: its move, and its worth times the chance that it finds no
// other. That chance is learned, so conflicts that keep coming back weigh more.
func (pl *Placer) displacing(j model.JobID) float64 {
	if pl.Price != nil {
		return pl.Price(j)
	}
	jb, n := &pl.board.Jobs[j], pl.Memo(j)
	price := pl.Prices.Priority * float64(jb.Def.Priority) * float64(n.Missed+1) / float64(n.Evicted+2)
	if jb.Def.Pinned {
		price *= pinnedWorth
	}
	if jb.Def.Owner != nil && pl.board.HoldsUpFloor(jb) {
		price += pl.Prices.floor
	}
	if jb.AtBaseline() {
		price += pl.Prices.move
	}
	return price
}

// A conflictSet gathers the jobs that one placement would displace.
type conflictSet struct {
	*Placer
	job   *board.Job
	stamp uint64
	// price is that of the victims so far. Gathering stops when it reaches limit.
	price, limit float64
}

// ConflictsAt lists in s.victims the cheapest jobs to lift so that a lifted job can go to p, and
// returns their price. It fails if one of them may not be lifted, or if the price reaches limit.
func (pl *Placer) ConflictsAt(j model.JobID, p *model.Placement, limit float64) (price float64, ok bool) {
	c := pl.newConflictSet(j, limit)
	ok = (!p.Paused() || pl.board.PausesHold(p)) && c.clearAll(p) && pl.board.Resolve(c.job, p, c)
	return c.price, ok
}

// conflictsOf is ConflictsAt for some pieces of a job, as far as room and gaps go.
func (pl *Placer) conflictsOf(j model.JobID, pieces []model.Placement) (price float64, ok bool) {
	c := pl.newConflictSet(j, math.Inf(1))
	ok = true
	for i := range pieces {
		ok = ok && c.clearAll(&pieces[i])
	}
	ok = ok && pl.board.ResolvePieces(c.job, pieces, c)
	return c.price, ok
}

func (pl *Placer) newConflictSet(j model.JobID, limit float64) *conflictSet {
	pl.conflicts = conflictSet{Placer: pl, job: &pl.board.Jobs[j], stamp: pl.nextStamp(), limit: limit}
	pl.Victims = pl.Victims[:0]
	return &pl.conflicts
}

// clearAll takes enough holds to make room for those of a placement.
func (c *conflictSet) clearAll(p *model.Placement) bool {
	for _, u := range p.Uses() {
		r, h := &c.board.Resources[u.Resource], p.HoldOf(0, u)
		c.board.Steps++
		open, free := r.Least(h.Begin, h.End)
		fits := open >= int64(u.Amount) || p.Paused()
		if fits && free < int64(u.Amount) {
			fits = c.clear(r, h)
		}
		if !fits {
			return false
		}
	}
	return true
}

// Len returns the number of victims.
func (c *conflictSet) Len() int { return len(c.Victims) }

// Has reports whether a job is a victim.
func (c *conflictSet) Has(j model.JobID) bool { return c.memos[j].taken == c.stamp }

func (c *conflictSet) mayTake(j model.JobID) bool {
	jb := &c.board.Jobs[j]
	switch {
	case c.memos[j].tabu == c.attempt:
		return false
	case c.board.Locked(jb):
		return c.Only == nil && c.board.MayInterrupt(c.job, jb)
	case c.Only != nil:
		return c.Only(j)
	}
	return !jb.Def.HasOnePlace()
}

// Take makes a job a victim, and reports false if it may not be one or the price is too high.
func (c *conflictSet) Take(j model.JobID) bool { return c.takeShare(j, 1) }

func (c *conflictSet) takeShare(j model.JobID, share float64) bool {
	if c.Has(j) {
		return true
	}
	if !c.mayTake(j) {
		return false
	}
	c.memos[j].taken = c.stamp
	c.Victims = append(c.Victims, j)
	c.price += share * c.displacing(j)
	return c.price < c.limit
}

// clear takes enough holds from a resource to make room for another.
func (c *conflictSet) clear(r *board.Resource, own timeline.Hold) bool {
	c.board.Steps++
	c.holds = r.Overlapping(c.holds[:0], own.Begin, own.End)
	if r.Def.Capacity == 1 {
		for _, h := range c.holds {
			share := 1.0
			if c.Sliding {
				share = float64(min(h.End, own.End)-max(h.Begin, own.Begin)) / float64(h.End-h.Begin)
			}
			taken := c.takeShare(h.Job, share)
			if !taken {
				return false
			}
		}
		return true
	}
	for step := range r.Profile.Steps(own.Begin, own.End) {
		excess := step.Used + int64(own.Amount) - step.Keeps(int64(own.Amount), r.Def.Capacity)
		if excess <= 0 {
			continue
		}
		taken := c.takeExcess(step, excess)
		if !taken {
			return false
		}
	}
	return true
}

// takeExcess takes holds until those taken cover the excess throughout a step.
func (c *conflictSet) takeExcess(step timeline.Step, excess int64) bool {
	for t := step.Begin; t < step.End; {
		c.board.Steps += 1 + int64(len(c.holds))/16
		left, until := excess, step.End
		for _, h := range c.holds {
			if h.Begin <= t && t < h.End && c.Has(h.Job) {
				left, until = left-int64(h.Amount), min(until, h.End)
			}
		}
		if left <= 0 {
			t = until
			continue
		}
		cheapest, least := model.JobID(-1), 0.0
		for _, h := range c.holds {
			if h.Begin <= t && t < h.End && !c.Has(h.Job) && c.mayTake(h.Job) {
				if each := c.displacing(h.Job) / float64(min(left, int64(h.Amount))); cheapest < 0 || each < least {
					cheapest, least = h.Job, each
				}
			}
		}
		if cheapest < 0 {
			return false
		}
		taken := c.Take(cheapest)
		if !taken {
			return false
		}
	}
	return true
}
