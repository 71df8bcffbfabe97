package local

import (
	"reslot/repair/internal/model"
	"reslot/repair/internal/reopt"
	"reslot/repair/internal/search"
)

// compact wins back the time that repairs leave idle, and lets late jobs use it. It comes after the
// tidying, which would undo most of it.
func (rep *Repair) compact(e *search.Effort) {
	first, around := rep.firstDisturbance()
	if first == model.Forever || e.TimedOut() {
		return
	}
	freed := reopt.LeftShift(rep.search, around)
	anyLate := rep.search.Ejection.Run(append(freed, rep.Vacancies...), rep.limits.patience(), e.Share(secondEjectionShare).Over)
	if anyLate && !e.TimedOut() {
		rep.redispatch(around, first)
	}
}

// redispatch now and then plans the next stretch again, and keeps that if each move saves much
// lateness. Ejection chains leave small holes that only a sweep closes, so their harm adds up over many
// events. Drawing by the harm of this one tries it about as often as it can pay, and needs no memory.
func (rep *Repair) redispatch(around model.ResourceID, first int64) {
	b := rep.board
	late, harm := rep.addedLateness()
	if len(late) == 0 {
		return
	}
	holds := redispatchHolds
	if !b.Jobs[late[0]].Def.Plain {
		holds /= 2 // pieces and stock take about twice as long to place
	}
	price := redispatchPrice * rep.search.Ejection.Scale()
	drawn := rep.search.Rand.Chance(redispatchTries * harm / (price * float64(holds)))
	if !drawn {
		return
	}
	leastLate := redispatchShare * float64(b.Totals.Late)
	if harm > redispatchHarm*b.Weights.Late*float64(b.Totals.Late) {
		leastLate = 0
	}
	before, moved := b.Value(), b.Totals.Moved
	valid := reopt.Redispatch(rep.search, around, rep.stretchBegin(first), holds, late, int64(leastLate))
	b.KeepIf(valid && b.Charge(b.Value(), price, b.Totals.Moved-moved).Less(before))
}

// stretchBegin is the earliest that the disturbance reaches: to its first change, or to where a new job could begin.
func (rep *Repair) stretchBegin(first int64) int64 {
	for _, j := range rep.board.Touched {
		if jb := &rep.board.Jobs[j]; jb.At.Placed() && !jb.Baseline.Placed() && len(jb.Leaders) == 0 {
			opens, _ := jb.Def.Hull()
			first = min(first, opens)
		}
	}
	return max(first, rep.board.Earliest)
}

// addedLateness returns the moved and new jobs that are late, and what the repair has added to their cost.
func (rep *Repair) addedLateness() (late []model.JobID, cost float64) {
	for _, j := range rep.board.Touched {
		jb := &rep.board.Jobs[j]
		if jb.Def == nil || jb.AtBaseline() {
			continue
		}
		cost += float64(jb.Tally.Late)
		if jb.Baseline.Placed() {
			cost -= float64(jb.Def.Priority * max(0, jb.Baseline.End-jb.Def.Due))
		}
		if jb.Tally.Late > 0 {
			late = append(late, j)
		}
	}
	return late, cost * rep.board.Weights.Late
}
