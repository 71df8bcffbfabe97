package table

import (
	"fmt"
	"regexp"

	"reslot/internal/notation"
	"reslot/schedule"
)

var stockAmount = regexp.MustCompile(`^(.+?)\s*[*×:=]\s*([-\d].*)$`)

// stocks reads "steel*2 + paint". A stock that no table lists begins empty.
func (r record) stocks(field string, pool *pool) map[string]int64 {
	text, style := r.raw(field)
	if text == "" {
		return nil
	}
	amounts := map[string]int64{}
	for _, part := range pool.split(text, allOf) {
		name, amount := part, 1.0
		var err error
		if match := stockAmount.FindStringSubmatch(part); match != nil && !pool.declares(part) {
			name = match[1]
			amount, err = style.Number(match[2])
		}
		if err != nil || amount != float64(int64(amount)) {
			r.check(field, fmt.Errorf("%s has no whole amount; write it as in steel*2", notation.Quote(part)))
			continue
		}
		isNew := pool.find(name) == nil
		id, err := pool.resolve(name)
		if !r.check(field, err) {
			continue
		}
		if isNew {
			*pool.find(id) = resource{Resource: schedule.Resource{ID: id, Stock: &schedule.Stock{}}}
			pool.ids = pool.ids[:len(pool.ids)-1]
			r.guessf("stock", "%sthe stock %s begins empty, as do any others; give their levels in a table of resources", r.at(r.row.Line), notation.Quote(id))
		}
		amounts[id] += int64(amount)
	}
	return amounts
}

// describeStock adds a row's level, limit and delivery to a resource.
func (r record) describeStock(into *resource) {
	agree(r, "stock", &into.level, whole[int64](r, "stock"))
	agree(r, "max_stock", &into.most, whole[int64](r, "max_stock"))
	at, amount := r.instant("delivery_at", opening), whole[int64](r, "delivery_amount")
	if at.IsZero() != (amount == nil) {
		r.faultf("a delivery needs both delivery_at and delivery_amount")
	}
	if into.level == nil && into.most == nil && amount == nil && into.Stock == nil {
		return
	}
	deliveries := orZero(into.Stock).Deliveries
	if amount != nil {
		deliveries = append(deliveries, schedule.Delivery{At: at, Amount: *amount})
	}
	into.Stock = &schedule.Stock{Level: orZero(into.level), Max: into.most, Deliveries: deliveries}
}
