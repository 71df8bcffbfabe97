package repair

import (
	"fmt"

	"reslot/schedule"
)

// These draw hours, pieces, stock and owners. A run's time begins at midnight, and lasts a few minutes.

func (g *generator) addSettings(p object) {
	p["timezone"] = "UTC"
	for i := 0; i < 3 && (g.beyondTheReferee("owners") || g.beyondTheReferee("more owners")); i++ {
		owner, floor := object{"id": fmt.Sprint("owner", i)}, g.IntN(2)*g.IntN(40)
		if owner["floor"] = floor; g.IntN(3) > 0 {
			owner["quota"] = floor + g.IntN(30)
		}
		g.owners = append(g.owners, owner)
		p["owners"] = g.owners
	}
}

func (g *generator) addHoursAndStock(r object, now int) {
	if g.beyondTheReferee("calendar") {
		r["hours"] = []string{"00:00-00:01, 00:02-00:03", "00:01-00:02", "Thu 00:00-00:01", "Wed 23:00-00:02"}[g.IntN(4)]
	}
	id := r["id"].(string)
	if !g.stocked[id] && !g.beyondTheReferee("stock") && !g.beyondTheReferee("more stock") {
		return
	}
	level := g.IntN(8)
	stock := object{"level": level}
	if g.IntN(2) == 0 {
		stock["max"] = level + g.IntN(6)
	}
	for range g.IntN(3) {
		known, _ := stock["deliveries"].([]any)
		stock["deliveries"] = append(known, object{"at": now + g.IntN(g.horizon), "amount": 1 + g.IntN(6)})
	}
	r["stock"], g.stocked[id] = stock, true
}

func (g *generator) addPiecesAndFlows(j object) {
	switch {
	case g.beyondTheReferee("pause"):
		j["pause"] = true
	case g.beyondTheReferee("split"):
		j["split"] = object{"min": 1 + g.IntN(3), "pieces": 2 + g.IntN(2)}
	}
	for _, field := range []string{"takes", "gives"} {
		if r := g.anyResource(); g.stocked[r] && g.IntN(2) == 0 {
			j[field] = object{r: 1 + g.IntN(4)}
		}
	}
	if len(g.owners) > 0 && g.IntN(3) > 0 {
		j["owner"] = g.owners[g.IntN(len(g.owners))]["id"]
	}
}

// stockEvent makes a delivery or a count, in the past, now or ahead.
func (g *generator) stockEvent(resource string, now int) object {
	kind := []schedule.EventType{schedule.StockDelivered, schedule.StockCounted}[g.IntN(2)]
	return object{"type": kind, "resource": resource, "amount": 1 + g.IntN(6), "start": now + g.IntN(2)*(g.IntN(30)-10)}
}
