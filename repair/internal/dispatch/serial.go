package dispatch

import (
	"cmp"
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// runSerial takes the tasks in one order, by when each ought to run, and gives each the first place
// that is free. Unlike a sweep it lets a resource wait for a job that is not ready, which is what long
// chains with little slack need.
func (d *Dispatcher) runSerial(stop func() bool) {
	type ranked struct {
		task int32
		key  float64
	}
	order, heads := make([]ranked, len(d.tasks)), make([]int64, len(d.tasks))
	for i := range d.tasks {
		t := &d.tasks[i]
		jb := &d.board.Jobs[t.job]
		opens, _ := jb.Def.Hull()
		heads[i] = max(opens, d.now)
		key := float64(-model.Forever)
		for _, l := range jb.Leaders {
			if k := d.taskOf.get(l.Job); k >= 0 {
				heads[i], key = max(heads[i], heads[k]+d.tasks[k].length+l.MinGap), max(key, order[k].key)
			}
		}
		latest := min(t.due, t.deadline, d.end-t.tail-t.length)
		middle := float64(t.length)/2 + float64(heads[i]-d.now) + d.rule.Serial*float64(latest-heads[i])
		order[i] = ranked{int32(i), max(key, middle)}
	}
	slices.SortStableFunc(order, func(a, b ranked) int { return cmp.Compare(a.key, b.key) })
	d.board.Steps += 5 * int64(len(order))
	for _, next := range order {
		if stop() {
			return
		}
		d.placeFirstFree(d.tasks[next.task].job)
	}
}

func (d *Dispatcher) placeFirstFree(j model.JobID) {
	jb := &d.board.Jobs[j]
	if !d.board.LeadersPlaced(jb) {
		return
	}
	limits := d.board.LinkBounds(jb, board.EveryLink)
	var best model.Placement
	for mode := range int32(len(jb.Def.Modes)) {
		if p, ok := d.placer.Earliest(j, mode, limits, model.AnyResource); ok && (!best.Placed() || p.End < best.End) {
			best = p
		}
	}
	if best.Placed() {
		d.board.Move(j, best)
	}
}
