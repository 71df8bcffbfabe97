package search

import (
	"reslot/repair/internal/model"
)

// revert sends a moved job back to its published place, and those whom it displaces to theirs or
// to any other.
func (s *Search) revert(seed model.JobID) {
	s.evictions, s.dependents = s.evictions[:0], s.dependents[:0]
	s.evict(seed)
	reverted := s.takeBaseline(&eviction{job: seed})
	if !reverted {
		s.chain(seed)
		return
	}
	s.follow((*Search).takeBaseline, mostEvictions, s.Rand.Below(revertDepths), s.noise())
}

func (s *Search) takeBaseline(e *eviction) bool {
	jb := &s.Board.Jobs[e.job]
	if !jb.MayRevert() || e.was.Same(&jb.Baseline) {
		return false
	}
	return s.displace(e.job, jb.Baseline)
}

// RevertNeedless undoes the moves that the result does not need.
func (s *Search) RevertNeedless() {
	stuck := map[model.JobID]bool{} // a job that cannot revert stops all that would need it to
	baseline := func(j model.JobID) (model.Placement, bool) {
		jb := &s.Board.Jobs[j]
		return jb.Baseline, !jb.AtBaseline() && !jb.BaselineLost && !stuck[j]
	}
	limit := s.Allowance(len(s.Board.Touched))
	for _, j := range s.Board.Touched {
		if jb := &s.Board.Jobs[j]; jb.Def == nil || !jb.MayRevert() || jb.AtBaseline() || s.Board.Locked(jb) || s.Board.Steps > limit {
			continue
		}
		before, totals := s.Board.Value(), s.Board.Totals
		valid := s.Transfer(j, baseline)
		stuck[j] = !valid
		if valid {
			valid = s.Board.Settle()
		}
		s.Board.KeepIf(valid && (!before.Less(s.Board.Value()) || s.Board.Negligible(&totals, &s.Board.Totals)))
	}
}

// ReduceShifts brings the moved jobs as near to their baselines as they can get for nothing.
func (s *Search) ReduceShifts() {
	for _, j := range s.Board.Touched {
		if jb := &s.Board.Jobs[j]; jb.Def != nil && jb.Baseline.Placed() && jb.At.Placed() && !jb.AtBaseline() && !s.Board.Locked(jb) {
			s.reduceShift(j)
		}
	}
}

func (s *Search) reduceShift(j model.JobID) {
	jb := &s.Board.Jobs[j]
	before, distance := s.Board.Value(), jb.Tally.Shift
	s.newAttempt()
	s.Board.Lift(j)
	valid := s.insertAndSettle(j)
	s.Board.KeepIf(valid && (s.Board.Value().Less(before) || s.Board.Value() == before && jb.Tally.Shift < distance))
}

// insertAndSettle reports whether a lifted job found a free place, and the board is then valid.
func (s *Search) insertAndSettle(j model.JobID) bool {
	placed := s.insert(j)
	if !placed {
		return false
	}
	return s.Board.Settle()
}

// Transfer moves a job to its target, and so on for each job that this calls for. target reports
// false for a job that has to stay where it is; then the transfer fails, and is left to be undone.
func (s *Search) Transfer(first model.JobID, target func(model.JobID) (model.Placement, bool)) bool {
	s.newAttempt()
	s.Placer.Only = func(j model.JobID) bool { _, ok := target(j); return ok }
	defer func() { s.Placer.Only = nil }()
	bring := func(j model.JobID) {
		s.Board.Steps++
		if len(s.lifted) <= mostTransferred && !s.Board.Jobs[j].At.Placed() && s.Placer.Only(j) {
			s.evict(j)
		}
	}
	s.evict(first)
	for i := 0; i < len(s.lifted); i++ { //nolint:intrange // the list grows
		j := s.lifted[i]
		jb := &s.Board.Jobs[j]
		p, _ := target(j)
		ok := len(s.lifted) <= mostTransferred
		if ok && p.Placed() {
			ok = s.displace(j, p)
		}
		if !ok {
			return false
		}
		for _, l := range jb.Leaders {
			bring(l.Job)
		}
		if jb.Group != nil && jb.Group.Placed < len(jb.Group.Members) {
			for _, member := range jb.Group.Members {
				bring(member)
			}
		}
	}
	s.evictions, s.dependents = s.evictions[:0], s.dependents[:0]
	return true
}
