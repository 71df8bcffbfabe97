package eject

import (
	"math"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/chance"
	"reslot/repair/internal/model"
	"reslot/repair/internal/place"
)

// A Search tries ejection chains on one board.
type Search struct {
	board  *board.Board
	placer *place.Placer
	rng    *chance.Source

	// notes hold for one run, and those of their marks that equal attempt for one attempt.
	notes        []note
	run, attempt uint64
	// seeds are the late jobs that the repair is answerable for.
	seeds []model.JobID
	// meanHold, meanWeight and scale describe the jobs that it began with.
	meanHold, meanWeight, scale float64

	chain
}

// New returns a search of the board.
func New(b *board.Board, pl *place.Placer, rng *chance.Source) *Search {
	return &Search{board: b, placer: pl, rng: rng}
}

// Run tries chains for the touched jobs that are late, and for the late jobs that could use the
// vacancies, until it has gone long without a gain or over says so. It reports whether any of
// the touched jobs were late.
func (s *Search) Run(vacancies []board.Vacancy, patience float64, over func() bool) bool {
	s.begin()
	for _, j := range s.board.Touched {
		if !s.board.Jobs[j].AtBaseline() {
			s.addSeed(j)
		}
	}
	own := len(s.seeds)
	for _, v := range vacancies {
		s.addSeedsBehind(v.Resource, v.Begin)
	}
	if len(s.seeds) == 0 {
		return false
	}
	s.measure()
	s.placer.Price = s.price
	defer func() { s.placer.Price = nil }()
	patience *= patienceSteps * math.Sqrt(max(leastSeeds, float64(own)))
	for lastGain := s.board.Steps; len(s.seeds) > 0 && float64(s.board.Steps-lastGain) < patience && !over(); {
		seed := s.pickSeed()
		// Gains for jobs that were late already do not prolong it, or it would re-optimise all that is near.
		moved := !s.board.Jobs[seed].AtBaseline()
		gained := s.try(seed)
		if gained && moved {
			lastGain = s.board.Steps
		}
	}
	return own > 0
}

func (s *Search) begin() {
	s.attempt++
	s.run, s.seeds = s.attempt, s.seeds[:0]
	if missing := cap(s.board.Jobs) - len(s.notes); missing > 0 {
		s.notes = append(s.notes, make([]note, missing)...)
	}
}

func (s *Search) addSeed(j model.JobID) {
	if jb := &s.board.Jobs[j]; jb.Tally.Late > 0 && s.movable(jb) && !s.note(j).seed {
		s.note(j).seed = true
		s.seeds = append(s.seeds, j)
	}
}

// addSeedsBehind adds the late jobs that the next few on a resource lead to.
func (s *Search) addSeedsBehind(id model.ResourceID, time int64) {
	r := &s.board.Resources[id]
	for i, end := r.From(time), min(r.Len(), r.From(time)+holdsBehind); i < end; i++ {
		s.addSeed(s.note(r.At(i).Job).last)
	}
	s.board.Steps += holdsBehind / 4
}

func (s *Search) movable(jb *board.Job) bool { return jb.At.Placed() && !s.board.Immovable(jb) }

// measure takes the scale of time and weight from the jobs around the first seed.
func (s *Search) measure() {
	first := &s.board.Jobs[s.seeds[0]]
	holds, n := float64(first.At.Finish-first.At.Begin), 1.0
	for _, u := range first.At.Uses() {
		r := &s.board.Resources[u.Resource]
		for i, end := max(0, r.From(first.At.Begin)-holdsBehind), r.From(first.At.Begin); i < end; i++ {
			holds, n = holds+float64(r.At(i).End-r.At(i).Begin), n+1
		}
	}
	s.meanHold, s.meanWeight = max(1, holds/n), s.board.Weights.Late*s.board.TypicalPriority()
	s.scale = max(s.meanWeight*s.meanHold, meanLatenessShare*s.board.MeanLateness())
}

// pickSeed returns the later of two seeds, and forgets any that it finds on time.
func (s *Search) pickSeed() model.JobID {
	i, k := s.rng.Below(len(s.seeds)), s.rng.Below(len(s.seeds))
	if s.board.Jobs[s.seeds[k]].Tally.Late > s.board.Jobs[s.seeds[i]].Tally.Late {
		i = k
	}
	j := s.seeds[i]
	if s.board.Jobs[j].Tally.Late == 0 {
		s.note(j).seed = false
		s.seeds[i] = s.seeds[len(s.seeds)-1]
		s.seeds = s.seeds[:len(s.seeds)-1]
	}
	return j
}

// try makes one attempt, and keeps it if the lateness that it saves is worth its moves.
func (s *Search) try(seed model.JobID) bool {
	b := s.board
	b.Steps++
	if b.Jobs[seed].Tally.Late == 0 {
		return false
	}
	before, moved := b.Value(), b.Totals.Moved
	s.attempt++
	s.placer.NewAttempt()
	s.placer.Policy.Tie = place.Earliest
	valid := s.makeChain(seed)
	if valid {
		valid = b.Settle()
	}
	gained := valid && b.Charge(b.Value(), s.movePrice(), b.Totals.Moved-moved).Less(before)
	for _, change := range b.Journal[:len(b.Journal)*basic.Btoi(gained)] {
		s.addSeed(change.Job)
		for _, u := range change.Was.Uses() {
			s.addSeedsBehind(u.Resource, change.Was.Begin)
		}
	}
	b.KeepIf(gained)
	return gained
}

// movePrice is the lateness that a move has to save. Where that is more than the score asks, it keeps a
// repair from moving many jobs for gains that a re-optimisation would find more cheaply.
func (s *Search) movePrice() float64 {
	if s.board.Weights.Move == 0 {
		return 0
	}
	return max(s.board.Weights.Move, movePriceShare*s.scale)
}

// between draws a number whose logarithm is uniform.
func (s *Search) between(low, high float64) float64 { return low * math.Pow(high/low, s.rng.Float()) }

// Scale is the lateness that is worth a move: that of a typical job late by the length of a mean one,
// or where jobs are far later than that, a share of their mean.
func (s *Search) Scale() float64 { return s.scale }
