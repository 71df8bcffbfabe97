package repair

import (
	"cmp"
	"fmt"
	"slices"

	"reslot/internal/limits"
	"reslot/repair/internal/basic"
	"reslot/repair/internal/model"
	"reslot/schedule"
)

// changeStock records a delivery or a count. It always has an id, which is how a reload knows to keep it.
func (t *turn) changeStock(event *schedule.Event) error {
	id, err := t.names().Stock(event.Resource)
	if err != nil {
		return err
	}
	def := t.board.Resources[id].Def
	stock := *def.Spec.Stock
	if len(stock.Deliveries) >= limits.Deliveries {
		return fmt.Errorf("resource %q already has %d deliveries and counts, which is the limit", event.Resource, limits.Deliveries)
	}
	stock.Deliveries = append(slices.Clip(stock.Deliveries), schedule.Delivery{
		ID: cmp.Or(event.ID, string(event.Type)), At: t.board.Instant(event.Start.Or(t.at)),
		Amount: int64(basic.ValueOr(event.Amount, 0)), Counted: event.Type == schedule.StockCounted,
	})
	t.redefineResource(id, def.WithStock(&stock), 0, 0)
	return nil
}

// closeStocks replaces all that has happened to each stock before a time by one count, so that the jobs
// which made it so can be forgotten.
func (t *turn) closeStocks(time int64, forgotten []model.JobID) {
	used := map[model.ResourceID]bool{}
	for _, j := range forgotten {
		if jb := &t.board.Jobs[j]; jb.At.Placed() {
			for _, flow := range jb.Def.Flows {
				used[flow.Stock] = true
			}
		}
	}
	for id := range model.ResourceID(len(t.board.Resources)) {
		r := &t.board.Resources[id]
		if r.Def.Spec.Stock == nil {
			continue
		}
		stock := *r.Def.Spec.Stock
		later := slices.DeleteFunc(slices.Clone(stock.Deliveries), func(d schedule.Delivery) bool { return d.At.Unix() <= time })
		if used[id] || len(later) < len(stock.Deliveries)-1 {
			count := schedule.Delivery{ID: "expired", At: t.board.Instant(time), Amount: r.Stock.LevelAt(time), Counted: true}
			stock.Deliveries = slices.Insert(later, 0, count)
			t.redefineResource(id, r.Def.WithStock(&stock), 0, 0)
		}
	}
}

// withDeliveries returns a loaded resource's stock with the deliveries and counts that events reported
// of it, unless it lists deliveries of its own.
func (e *Engine) withDeliveries(loaded *schedule.Resource, form schedule.Instant) *schedule.Stock {
	id, exists := e.compiler.ResourceIDs[loaded.ID]
	if !exists || loaded.Stock == nil || loaded.Stock.Deliveries != nil {
		return loaded.Stock
	}
	stock := *loaded.Stock
	for _, d := range basic.ValueOr(e.board.Resources[id].Def.Spec.Stock, stock).Deliveries {
		if d.At = form.At(d.At.Unix()); d.ID != "" {
			stock.Deliveries = append(stock.Deliveries, d)
		}
	}
	return &stock
}
