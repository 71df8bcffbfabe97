package view

import (
	"cmp"
	"slices"

	"reslot/schedule"
)

// Levels is the course of one stock.
type Levels struct {
	*schedule.Resource
	// Now is the level at the schedule's now. Lowest and Highest are from then on, and Last is after all the work.
	Now, Lowest, Highest, Last int64
	// LowestAt is when Lowest is first reached.
	LowestAt int64
}

// The order of a stock's changes at one instant.
const (
	given = iota
	delivered
	taken
)

type stockChange struct {
	at      int64
	kind    int
	amount  int64
	counted bool
}

// Stocks returns the levels of each resource that has a stock.
func Stocks(p *schedule.Problem) (stocks []Levels) {
	changes := map[string][]stockChange{}
	for i := range p.Jobs {
		job := &p.Jobs[i]
		if at, placed := p.Placements[job.ID]; placed {
			for id, amount := range job.Takes {
				changes[id] = append(changes[id], stockChange{at: at.Start.Unix(), kind: taken, amount: -amount})
			}
			for id, amount := range job.Gives {
				changes[id] = append(changes[id], stockChange{at: at.End.Unix(), kind: given, amount: amount})
			}
		}
	}
	for i := range p.Resources {
		if r := &p.Resources[i]; r.Stock != nil {
			stocks = append(stocks, levelsOf(r, changes[r.ID], p.Now.Or(p.Start.Unix())))
		}
	}
	return stocks
}

func levelsOf(r *schedule.Resource, changes []stockChange, now int64) Levels {
	for _, delivery := range r.Stock.Deliveries {
		changes = append(changes, stockChange{delivery.At.Unix(), delivered, delivery.Amount, delivery.Counted})
	}
	slices.SortStableFunc(changes, func(a, b stockChange) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.kind, b.kind)) })
	level := r.Stock.Level
	levels := Levels{r, level, level, level, level, now}
	for _, change := range changes {
		before := level
		level += change.amount
		switch {
		case change.counted:
			level = change.amount
		case change.kind == delivered && r.Stock.Max != nil:
			level = min(level, max(before, *r.Stock.Max))
		}
		switch {
		case change.at < now || change.at == now && change.kind != taken: // a job due to start now has not yet
			levels = Levels{r, level, level, level, level, now}
		case level < levels.Lowest:
			levels.Lowest, levels.LowestAt = level, change.at
		}
		levels.Highest, levels.Last = max(levels.Highest, level), level
	}
	return levels
}
