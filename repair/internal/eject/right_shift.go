package eject

import (
	"cmp"
	"math"
	"slices"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// A right shift lets a late job and its leaders into their queues, and delays all behind them, in the
// order that they have, until idle time has taken up the delay. It moves far more jobs than a chain, but
// it needs no free room and breaks up no batch.

// shift is the state of one attempt.
type shift struct {
	// waiting holds the lifted jobs and their old places, by the times from which they may begin.
	waiting basic.Heap[int64, board.Entry]
	// jumpShare is the chance that a delayed job looks for a free place, which leaves a hole to end the delay.
	jumpShare float64
	// over reports whether to give up.
	over func() bool
}

// Shift tries right shifts for the job that the last run left latest, and allows more moves after each failure.
func (s *Search) Shift(over func() bool) {
	b := s.board
	lastStep := b.Steps + shiftSteps
	s.waiting.Clear()
	s.over = func() bool { return s.waiting.Len() > mostWaiting || b.Steps > lastStep || over() }
	price := shiftPrice * s.movePrice()
	for allowed := float64(fewestShifted); allowed <= mostShifted && len(s.seeds) > 0 && !s.over(); {
		seed := slices.MaxFunc(s.seeds, func(i, j model.JobID) int { return cmp.Compare(b.Jobs[i].Tally.Late, b.Jobs[j].Tally.Late) })
		affordable := b.Weights.Late * float64(b.Jobs[seed].Tally.Late) / max(1, price)
		if affordable < leastAffordable {
			return
		}
		gained := s.try(seed, price, func(model.JobID) bool { return s.makeShift(seed, int64(min(allowed, affordable))) })
		allowed *= shiftGrowth
		if gained {
			allowed = fewestShifted
		}
	}
}

// makeShift fails if it needs more than a number of moves.
func (s *Search) makeShift(seed model.JobID, most int64) bool {
	b := s.board
	s.waiting.Clear()
	s.jumpShare = s.between(leastJumpShare, 1)
	most += b.Totals.Moved
	s.advance(s.withLeaders(seed))
	for s.waiting.Len() > 0 {
		begin := s.waiting.Key()
		next := s.waiting.Pop()
		p := s.placeFrom(next.Job, &next.Was, begin)
		if !p.Placed() || b.Totals.Moved > most || s.over() {
			return false
		}
		b.Move(next.Job, p)
		s.note(next.Job).placed = s.attempt
		followed := s.delayFollowers(&b.Jobs[next.Job])
		if !followed {
			return false
		}
	}
	return true
}

// withLeaders lists a job and the movable ones that it follows, however far back, in order of time.
func (s *Search) withLeaders(seed model.JobID) []model.JobID {
	b := s.board
	jobs := []model.JobID{seed}
	for i := 0; i < len(jobs); i++ { // the list grows
		for _, l := range b.Jobs[jobs[i]].Leaders {
			if len(jobs) < mostDepth && s.movable(&b.Jobs[l.Job]) && !slices.Contains(jobs, l.Job) {
				jobs = append(jobs, l.Job)
			}
		}
	}
	slices.SortFunc(jobs, func(i, j model.JobID) int {
		return cmp.Or(cmp.Compare(b.Jobs[i].At.Start, b.Jobs[j].At.Start), cmp.Compare(i, j))
	})
	return jobs
}

// advance lifts those of the jobs that should begin sooner, to wait for then.
func (s *Search) advance(jobs []model.JobID) {
	b := s.board
	ends := make([]int64, len(jobs))
	for i, j := range jobs {
		jb, n := &b.Jobs[j], s.note(j)
		m := &jb.Def.Modes[jb.At.Mode]
		ready := max(b.Earliest, m.Opens-m.Setup)
		for _, l := range jb.Leaders {
			end := b.Jobs[l.Job].At.End
			if k := slices.Index(jobs[:i], l.Job); k >= 0 {
				end = ends[k]
			}
			ready = max(ready, end+l.MinGap-m.Setup)
		}
		ends[i] = jb.At.End
		if wanted := s.aim(n) - m.Setup - m.Length; jb.At.Begin > max(ready, wanted) {
			begin := s.cheapestBreak(jb, ready, min(jb.At.Begin, max(ready+m.Hold(), wanted)))
			ends[i] = min(ends[i], begin+m.Setup+m.Length)
			s.liftUntil(j, begin)
		}
	}
}

// cheapestBreak returns the end of a hold within a span after which a job would delay the next one least,
// by idle time and changeovers. On shared resources that is anywhere, so it returns the span's beginning.
func (s *Search) cheapestBreak(jb *board.Job, from, to int64) int64 {
	b, uses := s.board, jb.At.Uses()
	k := slices.IndexFunc(uses, func(u model.Use) bool { return b.Resources[u.Resource].Def.Capacity == 1 })
	if k < 0 {
		return from
	}
	r, best, least := &b.Resources[uses[k].Resource], from, math.Inf(1)
	for i, end := max(0, r.From(from)-1), min(r.From(to), r.From(from)+holdsAhead); i < end; i++ {
		delay := max(from, b.ReadyAfter(r, i, jb)) - min(b.ClearBefore(r, i+1, jb), to)
		if cost := float64(delay) + s.rng.Float()*(s.meanHold+waitNoise*float64(r.At(i).End-from)); cost < least {
			best, least = max(from, r.At(i).End), cost
		}
	}
	return best
}

func (s *Search) liftUntil(j model.JobID, begin int64) {
	s.waiting.Push(begin, board.Entry{Job: j, Was: s.board.Jobs[j].At})
	s.board.Lift(j)
}

// placeFrom returns a job's first place from a time on, and lifts those behind it that are in the way.
func (s *Search) placeFrom(j model.JobID, was *model.Placement, begin int64) model.Placement {
	b := s.board
	limits := b.LinkBounds(&b.Jobs[j], board.LeaderLinks)
	limits.StartWithin(begin+was.Start-was.Begin, model.Forever)
	if begin == was.Begin && limits.Admits(was) && b.HasRoom(j, was) {
		return *was
	}
	jumps := s.rng.Chance(s.jumpShare)
	if jumps {
		harmless := b.LinkBounds(&b.Jobs[j], board.EveryLink).Within(limits)
		harmless.EndWithin(-model.Forever, min(s.note(j).safe, b.LastEnd()))
		if p, ok := s.placer.Earliest(j, was.Mode, harmless, model.AnyResource); ok {
			return p
		}
	}
	for !s.over() {
		next, ahead := s.nextInLine(was, begin), limits
		if next >= 0 {
			ahead.StartWithin(-model.Forever, b.Jobs[next].At.Start)
		}
		if p, ok := s.placer.Earliest(j, was.Mode, ahead, model.AnyResource); ok || next < 0 {
			return p
		}
		s.liftUntil(next, b.Jobs[next].At.Begin)
	}
	return model.Placement{}
}

// nextInLine returns the first job from a time on that has yet to move, on the resources of a placement, or -1.
func (s *Search) nextInLine(p *model.Placement, from int64) model.JobID {
	next, first := model.JobID(-1), model.Forever
	for _, u := range p.Uses() {
		r := &s.board.Resources[u.Resource]
		for i := r.From(from); i < r.Len() && r.At(i).Begin < first; i++ {
			s.board.Steps++
			if h := r.At(i); s.note(h.Job).placed != s.attempt && s.movable(&s.board.Jobs[h.Job]) {
				next, first = h.Job, h.Begin
			}
		}
	}
	return next
}

// delayFollowers lifts the followers that a job has run into, and reports whether all of them may move.
func (s *Search) delayFollowers(jb *board.Job) bool {
	for i := range jb.Followers {
		l := &jb.Followers[i]
		follower := &s.board.Jobs[l.Job]
		if !follower.At.Placed() || l.Holds(&jb.At, &follower.At) {
			continue
		}
		if !s.movable(follower) {
			return false
		}
		s.liftUntil(l.Job, follower.At.Begin)
	}
	return true
}
