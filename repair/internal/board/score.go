package board

import (
	"math"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/model"
	"reslot/schedule"
)

// LostUnit is one point of priority. Lost priority is summed in millionths, so that undoing is exact.
const LostUnit = 1_000_000

// Weights price the parts of the score.
type Weights struct {
	Move, Shift, Late, Makespan, Penalty float64
	// Lost prices a lostUnit if oneLevel is set. Otherwise lost priority outranks any cost.
	Lost     float64
	OneLevel bool
}

// NewWeights fills in the defaults.
func NewWeights(given schedule.Weights) Weights {
	return Weights{
		Move:     float64(basic.ValueOr(given.Move, 600)),
		Shift:    float64(basic.ValueOr(given.Shift, 0)),
		Late:     float64(basic.ValueOr(given.Late, 1)),
		Makespan: float64(basic.ValueOr(given.Makespan, 0)),
		Penalty:  float64(basic.ValueOr(given.Penalty, 1)),
		Lost:     float64(basic.ValueOr(given.Lost, 0)),
		OneLevel: given.Lost != nil,
	}
}

// A Tally is one job's part of the score, or the sum of all jobs' parts.
type Tally struct {
	Pins, Lost, Unscheduled, Moved, Shift, Penalty int64
	Cut                                            int64 // the part of lost that is cut from shortened jobs
	Short                                          int64 // what owners lack of their floors; it is no job's part
	Tardy                                          int64 // jobs that are late
	// One job's lateness fits in late, but the sum may wrap; lateHigh sums the high bits to tell.
	Late, lateHigh int64
}

const lateLowBits = 32

// lateness returns the sum of lateness, and whether that is past what the field can hold.
func (t *Tally) lateness() (sum float64, overflows bool) {
	if t.lateHigh < 1<<(62-lateLowBits) {
		return float64(t.Late), false
	}
	low := t.Late - t.lateHigh<<lateLowBits
	sum = float64(t.lateHigh)*(1<<lateLowBits) + float64(low)
	return sum, sum >= math.MaxInt64
}

// Replace takes one part out of a sum, and puts another in.
func (t *Tally) Replace(old, part *Tally) {
	t.Pins += part.Pins - old.Pins
	t.Lost += part.Lost - old.Lost
	t.Cut += part.Cut - old.Cut
	t.Unscheduled += part.Unscheduled - old.Unscheduled
	t.Moved += part.Moved - old.Moved
	t.Shift += part.Shift - old.Shift
	t.Tardy += part.Tardy - old.Tardy
	t.Late += part.Late - old.Late
	t.lateHigh += part.lateHigh - old.lateHigh
	t.Penalty += part.Penalty - old.Penalty
}

// Rescore brings a job's part of the score up to date.
func (b *Board) Rescore(jb *Job) {
	var part Tally
	switch {
	case jb.Def == nil:
	case jb.At.Placed():
		part = jb.TallyAt(&jb.At, b.PenaltyAt(jb, &jb.At))
	default:
		part = Tally{Lost: jb.Def.Priority * LostUnit, Unscheduled: 1, Pins: jb.pinWeight()}
	}
	b.Totals.Replace(&jb.Tally, &part)
	jb.Tally = part
}

// TallyAt returns what the job's part of the score would be at p.
func (jb *Job) TallyAt(p *model.Placement, penalty int64) Tally {
	part := Tally{Penalty: penalty}
	if p.End > jb.Def.Due {
		part.Tardy, part.Late = 1, jb.Def.Priority*(p.End-jb.Def.Due)
		part.lateHigh = part.Late >> lateLowBits
	}
	work, wanted := p.End-p.Start, jb.Def.Modes[p.Mode].Length
	if pieces := p.Pieces(); pieces != nil {
		work = pieces.Work
		_, wanted = jb.Def.Wanted(p)
	}
	if work < wanted && p.Report == model.Unreported {
		missed := float64(wanted-work) / float64(wanted)
		part.Lost = max(1, int64(float64(jb.Def.Priority*LostUnit)*missed+0.5))
		part.Cut = part.Lost
	}
	if jb.Baseline.Placed() && !p.Same(&jb.Baseline) {
		part.Moved, part.Shift = 1, basic.Abs(p.Start-jb.Baseline.Start)
	}
	return part
}

// A Value orders schedules: fewer pins left out, then less short of floors, then less loss,
// then less cost. With a weight on
// lost priority, loss is all of the cost, and what is left to break ties is lost priority alone.
type Value struct {
	Pins, Short int64
	Loss, Cost  float64
}

// Less reports whether v is better than w.
func (v Value) Less(w Value) bool {
	if v.Pins != w.Pins {
		return v.Pins < w.Pins
	}
	if v.Short != w.Short {
		return v.Short < w.Short
	}
	if v.Loss != w.Loss {
		return v.Loss < w.Loss
	}
	return v.Cost < w.Cost
}

// ValueOf prices a tally.
func (w *Weights) ValueOf(t *Tally, makespan int64) Value {
	lost := float64(t.Lost) / LostUnit
	late, _ := t.lateness()
	cost := w.Move*float64(t.Moved) + w.Shift*float64(t.Shift) + w.Late*late +
		w.Makespan*float64(makespan) + w.Penalty*float64(t.Penalty)
	if w.OneLevel {
		return Value{t.Pins, t.Short, cost + w.Lost*lost, lost}
	}
	return Value{t.Pins, t.Short, lost, cost}
}

// Value rates the board.
func (b *View) Value() Value { return b.Weights.ValueOf(&b.Totals, b.LastEnd()-b.HorizonStart) }

// ValueBesideMoves rates the board as if moves were free.
func (b *View) ValueBesideMoves() Value {
	totals := b.Totals
	totals.Moved, totals.Shift = 0, 0
	return b.Weights.ValueOf(&totals, b.LastEnd()-b.HorizonStart)
}

// Score rates the board as users see it.
func (b *View) Score() schedule.Score {
	v, t := b.Value(), b.Totals
	if _, overflows := t.lateness(); overflows {
		t.Late = math.MaxInt64
	}
	if b.Weights.OneLevel {
		v.Loss, v.Cost = v.Cost, v.Loss
	}
	return schedule.Score{
		Short: t.Short, Lost: v.Loss, Cost: v.Cost, Unscheduled: int(t.Unscheduled), Moved: int(t.Moved),
		Shift: t.Shift, Late: t.Late, Makespan: b.LastEnd() - b.HorizonStart, Penalty: t.Penalty,
	}
}

// TypicalPriority is the geometric mean, which one very urgent job does not skew.
func (b *View) TypicalPriority() float64 {
	return math.Exp2(float64(b.logPriorities) / model.LogUnit / float64(max(1, b.Count)))
}

// MeanLateness is the cost of lateness for each job.
func (b *View) MeanLateness() float64 {
	late, _ := b.Totals.lateness()
	return b.Weights.Late * late / float64(max(1, b.Count))
}

// satisfied reports whether a placed job could gain nothing by being anywhere else.
func (b *View) satisfied(jb *Job) bool {
	part := &jb.Tally
	if jb.Def.StartPinned() && len(jb.Def.Modes) == 1 && part.Lost == 0 && (part.Moved == 0 || jb.BaselineLost) {
		return true
	}
	return part.Lost == 0 &&
		(part.Moved == 0 || b.Weights.Shift == 0 && (jb.BaselineLost || b.Weights.Move == 0)) &&
		(part.Late == 0 || b.Weights.Late == 0) &&
		(part.Penalty == 0 || b.Weights.Penalty == 0)
}

// PriceAt is what a placement adds to the value of the board, beside the job's being placed.
func (b *View) PriceAt(jb *Job, p *model.Placement, penalty int64) Value {
	part := jb.TallyAt(p, penalty)
	if jb.Def.Owner != nil {
		part.Short = b.forgone(jb, p.Work())
	}
	if b.Weights.Makespan == 0 {
		return b.Weights.ValueOf(&part, 0)
	}
	return b.Weights.ValueOf(&part, max(0, p.End-b.LastEnd()))
}

// CouldDoBetter reports whether a placed job may move, and might gain by it.
func (b *View) CouldDoBetter(jb *Job) bool {
	return jb.At.Placed() && !b.Locked(jb) && (!b.satisfied(jb) || jb.Def.Owner != nil && b.mayHelpFloor(jb))
}

// OrderMatters reports whether the schedule pays for when its work ends, and so for the order of it.
func (b *View) OrderMatters() bool {
	return b.Weights.Makespan > 0 || b.Weights.Late > 0 && b.Totals.Late != 0
}

// Negligible reports whether some moves win nothing but a sliver of length for shortened jobs. By the
// score any sliver outranks any number of moves, but nobody wants five jobs moved for one second.
func (b *View) Negligible(with, without *Tally) bool {
	const sliver = 0.005 // of a typical job, for each move
	if b.Weights.OneLevel || b.Weights.Move == 0 || with.Pins < without.Pins || with.Short < without.Short || with.Lost-with.Cut < without.Lost-without.Cut {
		return false
	}
	won, moves := float64(without.Lost-with.Lost)/LostUnit, float64(with.Moved-without.Moved)
	return won > 0 && won < sliver*b.TypicalPriority()*moves
}

// Charge returns a value as it would be if some of its moves cost a price, where that is more than their weight.
func (b *View) Charge(v Value, price float64, moves int64) Value {
	extra := max(0, price-b.Weights.Move) * float64(max(0, moves))
	switch {
	case b.Weights.Move == 0:
	case b.Weights.OneLevel:
		v.Loss += extra
	default:
		v.Cost += extra
	}
	return v
}
