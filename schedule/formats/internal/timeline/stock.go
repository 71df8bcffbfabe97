package timeline

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"reslot/schedule"
)

// change is a step in the level of a stock. At one time, gives come first, then deliveries, then takes.
type change struct {
	at, amount int64
	kind       changeKind
	counted    bool
}

type changeKind int

const (
	given changeKind = iota
	delivered
	taken
)

// stockChanges returns what jobs and deliveries do to each stock, in order.
func stockChanges(p *schedule.Problem) map[string][]change {
	changes := map[string][]change{}
	for i := range p.Jobs {
		at, placed := p.Placements[p.Jobs[i].ID]
		if !placed {
			continue
		}
		for id, amount := range p.Jobs[i].Gives {
			changes[id] = append(changes[id], change{at: at.End.Unix(), amount: amount, kind: given})
		}
		for id, amount := range p.Jobs[i].Takes {
			changes[id] = append(changes[id], change{at: at.Start.Unix(), amount: -amount, kind: taken})
		}
	}
	for _, r := range p.Resources {
		if r.Stock == nil {
			continue
		}
		for _, d := range r.Stock.Deliveries {
			changes[r.ID] = append(changes[r.ID], change{d.At.Unix(), d.Amount, delivered, d.Counted})
		}
		slices.SortStableFunc(changes[r.ID], func(a, b change) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.kind, b.kind)) })
	}
	return changes
}

// drawStock draws a stock's level as steps, from none at the bottom of its row to the most at the top.
func (d *picture) drawStock(r row, top float64) {
	stock := r.resource.Stock
	levels := []int64{stock.Level}
	for i, c := range r.changes {
		level := levels[i] + c.amount
		switch {
		case c.counted:
			level = c.amount
		case c.kind == delivered && stock.Max != nil:
			level = min(level, max(levels[i], *stock.Max))
		}
		levels = append(levels, level)
	}
	most := max(1, slices.Max(levels), *cmp.Or(stock.Max, new(int64)))
	y := func(level int64) float64 {
		return top + r.height() - 3 - (r.height()-6)*float64(max(0, level))/float64(most)
	}
	var path strings.Builder
	fmt.Fprintf(&path, "M%.1f %.1f", d.left, y(levels[0]))
	for i, c := range r.changes {
		fmt.Fprintf(&path, "H%.1fV%.1f", d.x(c.at), y(levels[i+1]))
	}
	tooltip := fmt.Sprintf("%s\nlevel from %d to %d", r.resource.ID, slices.Min(levels), slices.Max(levels))
	d.group(tooltip, func() { fmt.Fprintf(d, `<path class=%q d="%sH%d"/>`, d.show("stock"), path.String(), plotRight) })
}
