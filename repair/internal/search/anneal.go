package search

import (
	"math"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/chance"
	"reslot/repair/internal/model"
)

// A move turns a seed, a job in conflict, into an attempt.
type move struct {
	Name string
	make func(*Search, model.JobID)
}

const (
	moveChain = iota
	movePush
	moveRuin
	moveRevert
	movePull
	moveKinds
)

// Moves lists the moves by kind.
var Moves = [moveKinds]move{
	moveChain:  {"chain", (*Search).chain},
	movePush:   {"push", (*Search).push},
	moveRuin:   {"ruin", (*Search).ruin},
	moveRevert: {"home", (*Search).revert},
	movePull:   {"pull", (*Search).pull},
}

// A Counter shows whether a move earns its place; the benchmarks report them.
type Counter struct{ attempts, Steps, Gains int64 }

// A runningMedian follows the median of the losses that attempts propose. Temperatures are shares of it, so
// that they suit any scale of priorities and weights.
type runningMedian struct {
	median  float64
	samples int
}

func (g *runningMedian) note(loss float64) {
	g.samples++
	rate := 1 + max(medianRate, 1/float64(g.samples))
	switch {
	case g.samples == 1:
		g.median = loss
	case loss > g.median:
		g.median *= rate
	default:
		g.median /= rate
	}
}

// Cooling is the temperature at the start and the end of an anneal, as shares of a running median.
type Cooling struct{ Hot, Cold float64 }

// Anneal makes attempts until the effort is spent or no job is in conflict, and leaves the board at
// the best that it saw. It reports whether that is better than what it began with.
func (s *Search) Anneal(e *Effort, heat Cooling) bool {
	first := s.Board.Value()
	current := first
	s.markBest(first)
	for spent := e.Spent(); spent < 1 && s.HasConflicts(); spent = e.Spent() {
		kind, seed := s.nextMove()
		tally, steps := &s.Counters[kind], s.Board.Steps
		s.newAttempt()
		s.raiseWeight(seed)
		moved := s.Board.Totals.Moved
		Moves[kind].make(s, seed)
		s.Board.Steps += 2
		accepted := s.Board.Settle()
		if accepted {
			accepted = s.accepts(current, s.Board.Value(), s.Board.Totals.Moved-moved, heat.Hot*math.Pow(heat.Cold/heat.Hot, spent))
		}
		if accepted {
			tally.Gains += int64(basic.Btoi(s.Board.Value().Less(current)))
			current = s.Board.Value()
			s.accept(current)
		} else {
			s.Board.Undo(0)
		}
		tally.attempts++
		tally.Steps += s.Board.Steps - steps
	}
	s.returnToBest()
	return s.bestValue.Less(first)
}

// HasConflicts reports whether there is anything to search for.
func (s *Search) HasConflicts() bool { return len(s.Out)+len(s.conflicted) > 0 || s.longestMayMove() }

// longestMayMove reports whether the job that ends last is in conflict for that alone.
func (s *Search) longestMayMove() bool {
	if s.Board.Weights.Makespan == 0 || s.Board.Ends.Time() <= s.Board.FixedEnd {
		return false
	}
	last := &s.Board.Jobs[s.Board.Ends.ID()]
	return !s.Board.Immovable(last) && (!s.Local || !last.AtBaseline())
}

func (s *Search) nextMove() (kind int, seed model.JobID) {
	seed = s.nextSeed()
	if jb := &s.Board.Jobs[seed]; jb.MayRevert() && !jb.AtBaseline() && s.Rand.Chance(revertShare) {
		return moveRevert, seed
	}
	if s.BehindLeaders(seed) && s.Rand.Chance(pullShare) {
		return movePull, seed
	}
	switch roll := s.Rand.Float(); {
	case roll < chainShare:
		return moveChain, seed
	case roll < chainShare+pushShare:
		return movePush, seed
	}
	return moveRuin, seed
}

func (s *Search) nextSeed() model.JobID {
	if !s.Local && s.Rand.Chance(roamShare) {
		if j := model.JobID(s.Rand.Below(len(s.Board.Jobs))); s.Board.Jobs[j].At.Placed() && !s.Board.Locked(&s.Board.Jobs[j]) {
			return j
		}
	}
	switch {
	case s.longestMayMove() && (len(s.Out)+len(s.conflicted) == 0 || s.Rand.Chance(lastJobShare)):
		return s.Board.Ends.ID()
	case len(s.Out) == 0 || len(s.conflicted) > 0 && s.Rand.Chance(conflictedShare):
		return chance.Pick(&s.Rand, s.conflicted)
	}
	// Of two, the one that is worth more.
	a, b := chance.Pick(&s.Rand, s.Out), chance.Pick(&s.Rand, s.Out)
	if s.Board.Jobs[b].Def.Pinned || s.Board.BelowFloor(&s.Board.Jobs[b]) || s.Board.Jobs[b].Def.Priority > s.Board.Jobs[a].Def.Priority {
		return b
	}
	return a
}

// accepts reports whether the walk goes on from next. The move penalty and the weights only steer it,
// so a board that is the best so far is taken whatever they say.
func (s *Search) accepts(current, next board.Value, moves int64, temperature float64) bool {
	if next.Less(s.bestValue) {
		return true
	}
	if next.Pins != current.Pins {
		return next.Pins < current.Pins
	}
	if next.Short != current.Short {
		return next.Short < current.Short
	}
	worse, g := next.Loss-current.Loss+s.weightLeftOut(), &s.medians.loss
	if worse == 0 {
		worse, g = next.Cost-current.Cost, &s.medians.cost
	} else {
		worse += s.movePenalty * float64(moves)
	}
	if worse <= 0 {
		return true
	}
	g.note(worse)
	return worse < s.Rand.Tolerance(temperature*g.median)
}

func (s *Search) accept(current board.Value) {
	for _, change := range s.Board.Journal {
		if n := &s.notes[change.Job]; n.saved != s.best {
			n.saved = s.best
			s.sinceBest = append(s.sinceBest, change)
		}
		s.Classify(change.Job)
	}
	s.Board.Keep()
	if current.Less(s.bestValue) {
		s.markBest(current)
	}
}

func (s *Search) markBest(v board.Value) {
	s.best, s.bestValue, s.sinceBest = s.nextStamp(), v, s.sinceBest[:0]
}

func (s *Search) returnToBest() {
	for _, change := range s.sinceBest {
		s.Board.Set(change.Job, change.Was)
		s.Classify(change.Job)
	}
	s.markBest(s.bestValue)
}
