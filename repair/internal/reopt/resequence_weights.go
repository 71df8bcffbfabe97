package reopt

import (
	"math"

	"reslot/repair/internal/model"
	"reslot/repair/internal/shop"
)

// mostCost is the most that a plan may be reckoned to cost. It leaves an int64 room for a poor reckoning.
const mostCost = 1 << 50

// weigh prices the problem. The shop search sums integers, so weights that could overflow are all divided
// by one unit. They are then rounded, and no proof counts; the board still judges the answer by the true ones.
func (x *extract) weigh() {
	p, w := &x.problem, &x.board.Weights
	span := x.span()
	worst := w.Makespan * span
	for task, j := range x.jobOf {
		var penalty int64
		for _, c := range x.choices[task] {
			penalty = max(penalty, x.board.Jobs[j].Def.Modes[c.mode].Penalty)
		}
		worst += w.Move + (w.Shift+x.lateWeight(j))*span + w.Penalty*float64(penalty)
	}
	unit := max(1, worst/mostCost)
	x.partial = x.partial || unit > 1
	inUnits := func(weight float64) int64 { return int64(math.Ceil(weight / unit)) }
	p.MoveWeight, p.ShiftWeight, p.MakespanWeight = inUnits(w.Move), inUnits(w.Shift), inUnits(w.Makespan)
	for task, j := range x.jobOf {
		p.Tasks[task].LateWeight = inUnits(x.lateWeight(j))
		for k, c := range x.choices[task] {
			p.Tasks[task].Options[k].Cost = inUnits(w.Penalty * float64(x.board.Jobs[j].Def.Modes[c.mode].Penalty))
		}
	}
}

func (x *extract) lateWeight(j model.JobID) float64 {
	def := x.board.Jobs[j].Def
	if def.Due >= model.Forever {
		return 0
	}
	return x.board.Weights.Late * float64(def.Priority)
}

// span reckons the time over which a cost can grow: from the first due date or start until all the
// work is done after the last thing that could hold it up.
func (x *extract) span() float64 {
	first, last, work := x.board.Earliest, x.board.LastEnd(), 0.0
	for i := range x.problem.Tasks {
		t := &x.problem.Tasks[i]
		first = min(first, t.Due, t.Current.Start)
		if t.HasBaseline {
			first, last = min(first, t.Baseline.Start), max(last, t.Baseline.Start)
		}
		var hold int64
		for _, o := range t.Options {
			hold = max(hold, o.Setup+o.Length+o.Teardown)
			for _, w := range o.Windows {
				last = max(last, w.First)
			}
		}
		work += float64(hold)
	}
	for _, r := range x.problem.Resources {
		for _, b := range r.Blocks {
			if b.End < shop.Forever {
				last = max(last, b.End)
			}
		}
	}
	return float64(last-first) + work
}
