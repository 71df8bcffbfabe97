package timeline

import (
	"cmp"
	"slices"
	"time"
)

const (
	slot      = 15 * 60
	daySlots  = day / slot
	leastDays = 4 // a shorter span is readable in one row
	mostDays  = 2 * 366
)

// fold cuts the only row into one for each day that is open, if the resource closes at some time every
// day. A semester of nights on one telescope would otherwise be a line of hairs. The axis then counts the time that
// the clock shows, so that the rows stay in line when the clocks change.
func (d *picture) fold() {
	days := (d.to - d.from) / day
	if len(d.rows) != 1 || d.rows[0].resource == nil || d.rows[0].resource.Stock != nil || !d.Start.IsDate() || days < leastDays || days > mostDays {
		return
	}
	whole := d.rows[0]
	used := whole.opened(d.from, d.to)
	for _, b := range whole.bars {
		used = append(used, [2]int64{b.holdStart, b.holdEnd})
	}
	for i, span := range used {
		used[i] = [2]int64{d.clock.wall(span[0]), d.clock.wall(span[1])}
	}
	from, to, ok := dailySpan(used)
	if !ok || len(used) == 0 {
		return
	}
	dayOf := func(t int64) int64 { return roundUp(t-from+1, day) - day }
	byShift := map[int64]*row{}
	for _, span := range used {
		shift := dayOf(span[0])
		byShift[shift] = &row{resource: whole.resource, calendar: whole.calendar, shift: shift, day: time.Unix(shift+from, 0).UTC().Format("Mon 2 Jan")}
	}
	for _, b := range whole.bars {
		r := byShift[dayOf(d.clock.wall(b.holdStart))]
		r.bars = append(r.bars, b)
	}
	d.rows, d.from, d.to, d.folded = nil, from, to, true
	for _, r := range byShift {
		r.assignLanes()
		d.rows = append(d.rows, *r)
	}
	slices.SortFunc(d.rows, func(a, b row) int { return cmp.Compare(a.shift, b.shift) })
}

// dailySpan returns the times of day outside the longest stretch that no span ever touches.
func dailySpan(spans [][2]int64) (from, to int64, ok bool) {
	var touched [daySlots]bool
	for _, span := range spans {
		first := roundUp(span[0]+1, slot) - slot
		for t := first; t < min(max(span[1], span[0]+1), first+day); t += slot {
			touched[(t%day+day)%day/slot] = true
		}
	}
	longest, length := 0, 0
	for i := range 2 * daySlots {
		if length++; touched[i%daySlots] {
			length = 0
		}
		if length > longest {
			longest, from = length, int64((i+1)%daySlots*slot)
		}
	}
	return from, from + day - int64(longest*slot), longest > 0
}
