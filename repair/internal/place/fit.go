package place

import (
	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// A Policy is how an attempt chooses among places that cause no conflict. The zero policy takes the
// best, nearest to where the job was; the others give a search its variety.
type Policy struct {
	Noise       float64 // the chance of overlooking a place
	LeastLength bool    // take the least length, and stretch afterwards
	EarliestEnd bool    // take the earliest end, even at a cost
	Tie         TieRule
}

// A TieRule chooses among places of equal value.
type TieRule uint8

// The tie rules that a search draws from, their number, and one for spreading work.
const (
	nearest TieRule = iota
	Earliest
	latest
	tightest
	random
	TieRules
	Loosest
)

// A fitter keeps the best place seen for one job.
type fitter struct {
	*Placer
	job       *board.Job
	limits    model.Bounds
	preferred int64
	// preferEarly is set if ending early may pay, or leaves room for followers.
	preferEarly bool
	// list, if set, takes every place, and best is not kept.
	list *List

	best      model.Placement
	bestValue board.Value
	bestTie   float64

	// The option being scanned, and how many places at full length it has yet to offer.
	mode       *model.Mode
	modeIndex  int32
	assignment *model.Assignment
	wanted     int
	// No start from stockFrom up to stockUntil has the stock that the job takes.
	stockFrom, stockUntil int64
	// skipTo is the first hold that the stocks may allow, as of the last gap.
	skipTo int64
}

// Fit returns the best place for a lifted job that conflicts with nothing, within the limits and on
// an assignment that meets the mask.
func (pl *Placer) Fit(j model.JobID, limits model.Bounds, mask model.ResourceMask) (model.Placement, bool) {
	jb := &pl.board.Jobs[j]
	f := fitter{Placer: pl, job: jb, limits: limits, preferred: pl.PreferredStart(j)}
	f.preferEarly = pl.board.Weights.Makespan > 0 || len(jb.Followers) > 0 && !jb.Baseline.Placed() || jb.Def.Due < model.Forever && pl.board.Weights.Late > 0
	pl.board.Steps++
	if pl.Policy.EarliestEnd {
		f.preferred = -model.Forever
	}
	if baseline := &jb.Baseline; jb.MayRevert() && !pl.Policy.EarliestEnd && limits.Admits(baseline) && pl.board.HasRoom(j, baseline) && !pl.rng.Chance(pl.Policy.Noise) {
		f.offer(baseline, pl.board.PenaltyAt(jb, baseline), -1)
		if f.best.Placed() && f.bestValue == (board.Value{}) {
			return *baseline, true
		}
	}
	f.scanModes(j, mask)
	return f.best, f.best.Placed()
}

func (f *fitter) scanModes(j model.JobID, mask model.ResourceMask) {
	jb := f.job
	for i := range jb.Def.Modes {
		f.mode, f.modeIndex = &jb.Def.Modes[i], int32(i)
		from, to := f.board.Span(jb, f.mode, &f.limits)
		if to-from < f.mode.Least {
			continue
		}
		for _, f.assignment = range f.assignments(j, jb, f.mode, from, to) {
			switch {
			case mask != model.AnyResource && f.assignment.Mask&mask == 0, !jb.Def.PinAllows(f.assignment):
			case f.list != nil:
				f.listAssignment(from, to)
			default:
				f.scanAssignment(from, to)
			}
		}
	}
	if jb.Def.Split.Most > 0 {
		f.offerSplits(j)
	}
}

// scanAssignment offers every gap of a mode with few, and the first few from the preferred start on of one with many.
func (f *fitter) scanAssignment(from, to int64) {
	if !f.mode.ManyPlaces {
		f.wanted = 1 << 30
		f.scan(from, to)
		return
	}
	if f.best.Placed() && f.bestValue == (board.Value{}) && f.Policy.Tie == nearest && f.preferred == -model.Forever {
		to = min(to, f.best.End) // only an earlier place could beat it
	}
	if reach := nearbyHolds * f.mode.Hold(); f.Nearby {
		middle := max(from, min(to, f.preferred))
		from, to = max(from, middle-reach), min(to, middle+reach)
	}
	split := max(from, min(to, f.preferred-holdsBefore*f.mode.Hold()))
	f.wanted = fewPlaces
	f.scan(split, to)
	if split > from && (f.preferEarly || f.wanted == fewPlaces || f.mode.Priced) {
		f.wanted = fewPlaces
		f.scan(from, min(to, split+f.mode.Length))
	}
}

// scan offers the gaps in which the work lies within [from, to].
func (f *fitter) scan(from, to int64) {
	if def := f.job.Def; !def.Plain {
		from = f.firstInStock(from, to)
		if from > min(to, f.limits.LastStart) || f.longest() < f.mode.Least {
			return
		}
		if def.Split.Most > 0 {
			to = min(to, f.limits.LastStart+f.mode.Length)
		}
	}
	if !f.job.Def.UsesSky {
		f.scanWindows(from, to)
		return
	}
	// The sky is computed a stretch at a time, since the first few nights usually do.
	for stretch, last := int64(2*model.Day), from; from <= to && f.wanted > 0; from, stretch = from+stretch, min(2*stretch, 32*model.Day) {
		from = f.board.NextDarkRoom(f.job, f.mode, f.assignment, from, to)
		if !f.job.Def.WindowsPriced(f.mode) && from > last {
			stretch = model.Day / 2
		}
		last = min(to, from+stretch+f.mode.Length)
		f.scanWindows(from, last)
	}
}

func (f *fitter) scanWindows(from, to int64) {
	m := f.mode
	priced := f.job.Def.WindowsPriced(m)
	cheapest, fullUntil := model.Forever, -model.Forever
	for _, w := range f.board.Windows(f.job, m, f.assignment, from, to) {
		first, last := max(w.Start, from), min(w.End, to)
		switch {
		case last-first < m.Least, last <= fullUntil: // one inside a window with no room has none
			continue
		case f.wanted <= 0 && !priced:
			return
		case f.wanted <= 0 && w.Penalty >= cheapest:
			continue
		}
		switch anyGap, found := f.scanWindow(first, last, w.Penalty); {
		case found:
			cheapest = min(cheapest, w.Penalty)
		case !anyGap:
			fullUntil = last
		}
	}
}

// scanWindow reports whether the window had a gap, and whether a place at full length.
func (f *fitter) scanWindow(first, last, penalty int64) (anyGap, found bool) {
	m := f.mode
	if m.Length == 0 || len(f.assignment.Uses) == 0 {
		return true, f.offerGap(first, last, penalty)
	}
	if f.job.Def.Pauses {
		return f.scanPausing(first, last, penalty)
	}
	for from, to, idle := first-m.Setup, last+m.Teardown, 0; (!found || f.wanted > 0) && idle < mostIdleGaps; {
		begin, end := f.board.FindRoom(f.job, m, f.assignment, from, to)
		if begin == end {
			break
		}
		anyGap, found = true, f.offerGap(begin+m.Setup, end-m.Teardown, penalty) || found
		from, idle = end, idle+f.repeats(begin)
		if len(f.job.Def.Flows) > 0 {
			from = max(from, f.skipTo)
		}
		if to-from < m.Setup+m.Least+m.Teardown {
			break
		}
	}
	return anyGap, found
}

// offerGap offers the best place for work within [first, last], and reports whether it is at full length.
func (f *fitter) offerGap(first, last, penalty int64) bool {
	m, limits := f.mode, &f.limits
	longest, flows := f.longest(), len(f.job.Def.Flows) > 0
	length := min(longest, last-first)
	if f.Policy.LeastLength {
		length = min(length, max(m.Least, limits.FirstEnd-limits.LastStart))
	}
	low, high := max(first, limits.FirstEnd-length), min(last-length, limits.LastStart)
	if flows {
		low = f.board.FirstInStock(f.job, low, high, length)
		f.skipTo = min(low, model.Forever) + length - m.Length - m.Setup
	}
	if low > high || f.rng.Chance(f.Policy.Noise) {
		return false
	}
	full := length == longest || f.Policy.LeastLength
	f.wanted -= basic.Btoi(full)
	if f.list != nil {
		f.add(f.job.Def.Placement(f.modeIndex, f.assignment, low, low+length), m.Penalty+penalty, last)
		return full
	}
	start, tie := f.choose(low, high, length)
	p := f.job.Def.Placement(f.modeIndex, f.assignment, start, start+length)
	f.offer(&p, m.Penalty+penalty, tie)
	if (f.preferEarly || flows) && start > low {
		p = f.job.Def.Placement(f.modeIndex, f.assignment, low, low+length)
		f.offer(&p, m.Penalty+penalty, tie+0.5)
	}
	if cut := max(f.job.Def.Due, low+m.Least, limits.FirstEnd); f.board.Weights.OneLevel && cut < low+length {
		p = f.job.Def.Placement(f.modeIndex, f.assignment, low, cut) // the rest may be worth less than its lateness
		f.offer(&p, m.Penalty+penalty, tie)
	}
	return full
}

// choose picks a start between low and high by the policy, and rates it against other gaps.
func (f *fitter) choose(low, high, length int64) (start int64, tie float64) {
	rule := f.Policy.Tie
	if high > model.Forever/2 && rule != nearest {
		rule = Earliest
	}
	switch {
	case f.job.Baseline.Placed() && !f.Policy.EarliestEnd && (rule == nearest && f.board.Weights.Makespan == 0 || f.board.Weights.Shift > 0):
		start = max(low, min(high, f.job.Baseline.Start))
		return start, float64(basic.Abs(start - f.job.Baseline.Start))
	case rule == latest:
		return high, float64(f.board.HorizonEnd - high)
	case rule == tightest:
		tie = float64(high - low)
	case rule == Loosest:
		return low, float64(low - high)
	case rule == random:
		tie = f.rng.Float()
	default:
		return low, float64(low + length - f.board.HorizonStart)
	}
	if f.rng.Chance(0.5) {
		return high, tie
	}
	return low, tie
}

func (f *fitter) offer(p *model.Placement, penalty int64, tie float64) {
	f.board.Steps++
	if f.list != nil {
		f.add(*p, penalty, p.End)
		return
	}
	v := f.board.PriceAt(f.job, p, penalty)
	if f.Policy.EarliestEnd {
		v = board.Value{Loss: float64(p.End)}
	}
	better := !f.best.Placed() || v.Less(f.bestValue) || v == f.bestValue && tie < f.bestTie
	if better && p.Finish <= model.EndOfTime && (len(f.job.Def.Flows) == 0 || f.board.StockDelay(f.job, p.Start, p.End) == 0) {
		f.best, f.bestValue, f.bestTie = *p, v, tie
	}
}
