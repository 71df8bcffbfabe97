package place

import (
	"reslot/repair/internal/basic"
	"reslot/repair/internal/model"
)

// scanPausing is scanWindow for a job that pauses. How long its hold is depends on where it starts, so
// each room is measured again once the work is laid out.
func (f *fitter) scanPausing(first, last, penalty int64) (anyGap, found bool) {
	m := f.mode
	to, idle := last+m.Teardown, 0
	for from := first - m.Setup; (!found || f.wanted > 0) && from+m.Setup <= f.limits.LastStart && idle < mostIdleGaps; {
		begin, end := f.board.FindRoomThrough(f.job, m, f.assignment, from, to, m.Hold())
		if begin == end {
			break
		}
		anyGap, idle = true, idle+f.repeats(begin)
		if opens, closes := f.board.OpenSpan(f.assignment.Uses, begin, end, 1, end-begin); opens == begin && closes-opens >= m.Hold() {
			// No pause is needed, as far as the resources stay open.
			offered := f.offerGap(begin+m.Setup, closes-m.Teardown, penalty)
			found, from = found || offered, closes
			switch across := closes - m.Hold() + 1; {
			case closes == end:
			case !offered:
				from = across
			case f.preferred-m.Setup >= across:
				from = min(from, f.preferred-m.Setup)
			}
			continue
		}
		p, ok := f.layFrom(begin+m.Setup, last)
		if !ok {
			break
		}
		if p.Finish > end {
			begin, end = f.board.FindRoomThrough(f.job, m, f.assignment, p.Begin, to, p.Finish-p.Begin)
			if begin > p.Begin {
				from = begin
				continue
			}
		}
		from = end
		if p.Finish > end {
			if end-m.Teardown-p.Start < m.Least || m.Least == m.Length {
				continue
			}
			p, ok = f.layFrom(p.Start, end-m.Teardown)
		} else if next := f.nextStart(&p); next < end {
			from = next - m.Setup
		}
		found = ok && f.offerLaid(&p, penalty) || found
	}
	return anyGap, found
}

// layFrom lays the work out from the first start that the limits and the stocks allow.
func (f *fitter) layFrom(start, last int64) (model.Placement, bool) {
	length := f.longest()
	if f.Policy.LeastLength {
		length = f.mode.Least
	}
	for start <= min(f.limits.LastStart, model.EndOfTime) {
		p, ok := f.board.Lay(f.job, f.modeIndex, f.assignment, start, length, last)
		if !ok {
			break
		}
		flow, delay := f.board.Shortage(f.job, p.Start, p.End)
		switch {
		case flow != nil && flow.Gives == 0:
			start = p.Start + delay
		case flow != nil || p.End < f.limits.FirstEnd:
			// A later end may need a much smaller delay of the start, if a pause then comes between.
			start = f.startToEnd(&p, max(p.End+delay, f.limits.FirstEnd))
		default:
			return p, true
		}
	}
	return model.Placement{}, false
}

// startToEnd returns a later start for p, no later than the first from which it ends at the given time.
func (f *fitter) startToEnd(p *model.Placement, end int64) int64 {
	if end > model.EndOfTime {
		return model.Forever
	}
	start := p.Start + 1
	for from, i := p.End, 0; i < mostIdleGaps; i++ {
		opens, closes := f.board.OpenSpan(p.Uses(), from, end, 1, end-from)
		if opens == closes {
			return start
		}
		start, from = start+closes-opens-int64(basic.Btoi(closes == end)), closes
	}
	return max(start, end-2*(p.End-p.Start))
}

// nextStart is the next start after p's that is worth a look in the same room: where the job was, or
// else after its first pause.
func (f *fitter) nextStart(p *model.Placement) int64 {
	next := p.Parts()[0].End + f.mode.Setup
	if p.Start < f.preferred {
		return min(next, f.preferred)
	}
	return next
}

// offerLaid is offerGap for a placement that is already laid out.
func (f *fitter) offerLaid(p *model.Placement, penalty int64) bool {
	if !f.limits.Admits(p) || f.rng.Chance(f.Policy.Noise) {
		return false
	}
	f.offer(p, f.mode.Penalty+penalty, f.tieOf(p))
	full := p.Work() == f.longest() || f.Policy.LeastLength
	f.wanted -= basic.Btoi(full)
	return full
}

// tieOf rates a placement that has no leeway against others of equal value.
func (f *fitter) tieOf(p *model.Placement) float64 {
	_, tie := f.choose(p.Start, p.Start, p.End-p.Start)
	return tie
}

// repeats is 1 for a gap that lies past all the jobs, in a calendar. Those go on for ever, and are much alike.
func (f *fitter) repeats(begin int64) int {
	return basic.Btoi(f.board.KeepsHours(f.assignment) && begin > f.board.LastEnd())
}
