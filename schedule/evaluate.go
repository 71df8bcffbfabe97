package schedule

import (
	"math"
	"slices"
)

// Evaluate scores p.Placements from scratch, whether or not they keep the rules. Moves are counted
// against previous, which may be nil. Lost is rounded to six decimals, and a total too large for its
// field stays at the field's maximum.
func Evaluate(p *Problem, previous map[string]Placement) Score {
	var s Score
	for i := range p.Jobs {
		if _, placed := p.Placements[p.Jobs[i].ID]; !placed {
			s.Unscheduled++
			s.Lost += float64(p.Jobs[i].Worth())
		}
	}
	l, missed := newLedger(p), 0.0
	for i, b := range l.bookings {
		missed += b.missed()
		s.Late = saturatingSum(s.Late, l.late(b))
		s.Penalty = saturatingSum(s.Penalty, l.penalty(b))
		if span := b.end - p.Start.Unix(); i == 0 || span > s.Makespan {
			s.Makespan = span
		}
		if old, was := previous[b.job.ID]; was && differ(&old, &b.Placement) {
			s.Moved++
			s.Shift = saturatingSum(s.Shift, max(b.start-old.Start.Unix(), old.Start.Unix()-b.start))
		}
	}
	s.Lost += math.Round(missed*1e6) / 1e6
	if len(p.Owners) > 0 {
		work := l.workByOwner()
		for _, owner := range p.Owners {
			s.Short += max(0, int64(owner.Floor)-work[owner.ID])
		}
	}
	s.Cost = p.Weights.cost(s)
	return s
}

func (w Weights) cost(s Score) float64 {
	return float64(or(w.Move, 600))*float64(s.Moved) +
		float64(or(w.Shift, 0))*float64(s.Shift) +
		float64(or(w.Late, 1))*float64(s.Late) +
		float64(or(w.Makespan, 0))*float64(s.Makespan) +
		float64(or(w.Penalty, 1))*float64(s.Penalty) +
		float64(or(w.Lost, 0))*s.Lost
}

// missed is the priority that a shortened job does not earn.
func (b *booking) missed() float64 {
	_, full := b.lengths()
	cut := full - b.work()
	if b.standing == reported || cut <= 0 || full == 0 {
		return 0
	}
	return float64(b.job.Worth()) * float64(cut) / float64(full)
}

func (l *ledger) late(b *booking) int64 {
	due := b.job.Due.Or(b.end)
	if b.job.ASAP {
		due = l.now
	}
	return int64(b.job.Worth()) * max(0, b.end-due)
}

func (l *ledger) penalty(b *booking) (total int64) {
	for i := range b.stints {
		total += or(b.stints[i].mode.Penalty, 0) + l.windowPenalty(&b.stints[i])
	}
	return total
}

// windowPenalty is nothing for work that lies outside its windows or the sky's, as a report may.
func (l *ledger) windowPenalty(s *stint) int64 {
	total, inside := s.leastPenalty(s.mode.Windows)
	if !inside || total == 0 && or(s.job.Sky, Sky{}).AirmassPenalty == 0 {
		return 0
	}
	for _, resource := range l.sited(s) {
		penalty, visible := s.leastPenalty(l.skyWindows(s, resource))
		if !visible {
			return 0
		}
		total += penalty
	}
	return total
}

// differ ignores State: a report that confirms the plan moves nothing.
func differ(a, b *Placement) bool {
	if a.Start.Unix() != b.Start.Unix() || a.End.Unix() != b.End.Unix() || a.Mode != b.Mode || !slices.Equal(a.Resources, b.Resources) {
		return true
	}
	return max(len(a.Pieces), len(b.Pieces)) > 1 &&
		!slices.EqualFunc(a.Pieces, b.Pieces, func(a, b Placement) bool { return !differ(&a, &b) })
}

// saturatingSum adds numbers that are not negative.
func saturatingSum(a, b int64) int64 { return a + min(b, math.MaxInt64-a) }
