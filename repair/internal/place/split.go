package place

import (
	"cmp"
	"math"
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// A splitter puts a lifted job's work together from gaps, each piece as early and as long as it can be.
type splitter struct {
	*Placer
	id     model.JobID
	job    *board.Job
	limits model.Bounds
	quota  int64
	// pieces begins with those that have begun, if any.
	pieces []model.Placement
	// visit is given each placement that has at least as much work as those before it. It reports whether
	// that could be had.
	visit func(*model.Placement) bool

	widest, most  int64
	tries, wanted int
}

func (pl *Placer) newSplitter(j model.JobID, jb *board.Job, limits *model.Bounds, visit func(*model.Placement) bool) *splitter {
	pl.gaps = pl.gaps[:0]
	return &splitter{Placer: pl, id: j, job: jb, limits: *limits, quota: model.Forever, visit: visit, wanted: fewPlaces}
}

// addGaps lists the first gaps from a time on that could hold a piece: those that are free, or else
// those that are merely open.
func (s *splitter) addGaps(near int64, free bool) {
	def := s.job.Def
	for i := range def.Modes {
		piece := def.Modes[i]
		piece.Least = max(1, def.Split.Least)
		from, to := s.board.Span(s.job, &piece, &s.limits)
		if from = max(from, near); to-from < piece.Least || piece.Length < 2*piece.Least {
			continue
		}
		for _, assignment := range s.assignments(s.id, s.job, &piece, from, to) {
			if def.PinAllows(assignment) {
				s.addGapsOn(Spot{Mode: int32(i), Assignment: assignment, First: from, Last: to}, &piece, free)
			}
		}
	}
}

func (s *splitter) addGapsOn(all Spot, m *model.Mode, free bool) {
	enough, stretch := len(s.gaps)+fewGaps+2*s.job.Def.Split.Most, model.Forever
	if s.job.Def.UsesSky {
		stretch = 8 * model.Day
	}
	for from := all.First; from <= all.Last && len(s.gaps) < enough; from += stretch {
		until := min(all.Last, from+stretch)
		for _, w := range s.board.Windows(s.job, m, all.Assignment, from, until) {
			begin, to := max(w.Start, from)-m.Setup, min(w.End, until)+m.Teardown
			for least := m.Setup + m.Least + m.Teardown; begin+least <= to && len(s.gaps) < enough; {
				var end int64
				if free {
					begin, end = s.board.FindRoom(s.job, m, all.Assignment, begin, to)
				} else {
					begin, end = s.board.OpenSpan(all.Assignment.Uses, begin, to, least, m.Hold())
				}
				if begin < end {
					s.gaps = append(s.gaps, Spot{all.Mode, all.Assignment, begin + m.Setup, end - m.Teardown, w.Penalty, w.End})
				}
				begin = end
			}
		}
	}
}

// run visits placements made from the gaps, and reports whether one was at full length.
func (s *splitter) run() bool {
	slices.SortFunc(s.gaps, func(a, b Spot) int {
		return cmp.Or(cmp.Compare(a.First, b.First), cmp.Compare(a.Last, b.Last), cmp.Compare(a.Mode, b.Mode))
	})
	s.board.Steps += int64(len(s.gaps))
	for _, g := range s.gaps {
		s.widest = max(s.widest, g.Last-g.First)
	}
	var done int64
	for _, piece := range s.pieces {
		done += piece.End - piece.Start
	}
	wanted := s.wanted
	for i := 0; i < min(len(s.gaps), mostFirstGaps) && s.wanted > 0; i++ {
		s.tries = triesPerGap + s.job.Def.Split.Most
		s.extend(i, done)
	}
	s.gaps = s.gaps[:0]
	return s.wanted < wanted
}

// extend puts the next piece in the i-th gap, and reports whether that led to a placement at full length.
func (s *splitter) extend(i int, work int64) bool {
	def, g := s.job.Def, &s.gaps[i]
	m, least, n := &def.Modes[g.Mode], max(1, def.Split.Least), len(s.pieces)
	s.tries--
	s.board.Steps += int64(s.tries & 1)
	if n == 0 && g.First > s.limits.LastStart || n > 0 && m.Length != def.Modes[s.pieces[0].Mode].Length || n >= def.Split.Most {
		return false
	}
	start, missing := max(g.First, s.board.StartAfter(s.job, s.pieces, g.Mode, g.Assignment)), min(m.Length, s.quota)-work
	length := min(missing, g.Last-start)
	if length < least {
		return false
	}
	defer func() { s.pieces = s.pieces[:n] }()
	if n > 0 && work+length >= max(m.Least, s.most) && (length == missing || work+length > s.most) {
		s.pieces = append(s.pieces, def.Placement(g.Mode, g.Assignment, start, start+length))
		had := s.offer(work + length)
		if length == missing {
			return had
		}
	}
	length = min(length, missing-least)
	reach := float64(work+length) + float64(def.Split.Most-n-1)*float64(s.widest)
	if length < least || n+1 == def.Split.Most || reach < float64(max(m.Least, s.most)) {
		return false
	}
	s.pieces = append(s.pieces[:n], def.Placement(g.Mode, g.Assignment, start, start+length))
	for k := i + 1; k < len(s.gaps) && s.tries > 0; k++ {
		full := s.extend(k, work+length)
		if full {
			return true
		}
	}
	return false
}

func (s *splitter) offer(work int64) bool {
	s.board.Steps += 2
	p := s.job.Def.Join(s.pieces)
	least, full := s.job.Def.Wanted(&p)
	if work < least || !s.limits.Admits(&p) {
		return false
	}
	had := s.visit(&p)
	if had {
		s.most = work
	}
	if had && work == min(full, s.quota) {
		s.wanted--
	}
	return had
}

// offerSplits offers places in pieces, unless one piece does as well as any could.
func (f *fitter) offerSplits(j model.JobID) {
	if !f.best.Placed() || f.bestValue != (board.Value{}) {
		onHeap := *f // a splitter keeps its caller, and the fitter of any other job is to stay on the stack
		onHeap.searchSplits(j)
		f.best, f.bestValue, f.bestTie = onHeap.best, onHeap.bestValue, onHeap.bestTie
	}
}

func (f *fitter) searchSplits(j model.JobID) {
	s := f.newSplitter(j, f.job, &f.limits, func(p *model.Placement) bool {
		if f.rng.Chance(f.Policy.Noise) || f.board.StockDelay(f.job, p.Start, p.End) > 0 {
			return false
		}
		f.offer(p, f.board.PenaltyAt(f.job, p), splitTie+f.tieOf(p))
		return true
	})
	s.quota = f.board.QuotaLeft(f.job)
	first, full := f.firstInStock(f.board.Earliest, f.board.Latest), false
	if near := f.preferred - holdsBefore*f.job.Def.Modes[0].Hold(); near > first && f.job.Def.Modes[0].ManyPlaces {
		s.addGaps(near, true)
		full = s.run()
	}
	if !full || f.preferEarly {
		s.wanted = fewPlaces
		s.addGaps(first, true)
		s.run()
	}
}

// weighSplits weighs some places in pieces, each piece in a free gap or at the start of open time.
func (c *chooser) weighSplits(near int64) {
	jb := &c.board.Jobs[c.id]
	s := c.newSplitter(c.id, jb, &c.limits, func(p *model.Placement) bool {
		c.weighPlacement(p, c.board.PenaltyAt(jb, p))
		return true
	})
	if !jb.Def.Modes[0].ManyPlaces {
		near = -model.Forever
	} else if near == -model.Forever {
		near = c.rng.Between(c.board.Earliest, max(c.board.Earliest, c.board.LastEnd()))
	}
	s.addGaps(near, true)
	s.addGaps(near, false)
	s.wanted = mostFirstGaps
	if c.noise > 0 {
		keep := float64(fewGaps+jb.Def.Split.Most) / float64(max(1, len(s.gaps)))
		s.gaps, s.wanted = slices.DeleteFunc(s.gaps, func(Spot) bool { return c.rng.Float() > keep }), fewPlaces
	}
	s.run()
}

// splitOpening returns a place in pieces that a job could have if no other job were in its way.
func (pl *Placer) splitOpening(j model.JobID, jb *board.Job, limits *model.Bounds) (found model.Placement) {
	s := pl.newSplitter(j, jb, limits, func(p *model.Placement) bool {
		found = *p
		return true
	})
	s.wanted = 1
	s.addGaps(-model.Forever, false)
	s.run()
	return found
}

// FitRest returns a place for a lifted job that keeps the pieces that it has begun. The rest of its work
// goes where there is room, or else where it displaces the least of weaker jobs, which Victims then lists.
func (pl *Placer) FitRest(j model.JobID, begun []model.Placement) model.Placement {
	jb := &pl.board.Jobs[j]
	pl.NewAttempt()
	pl.Only = func(other model.JobID) bool { return pl.board.KeepRank(other) <= jb.Def.Priority }
	defer func() { pl.Only = nil }()
	var best model.Placement
	bestPrice := math.Inf(1)
	limits := model.Unbounded
	weigh := func(p *model.Placement) bool {
		price, ok := pl.conflictsOf(j, p.Parts()[len(begun):])
		if price += pl.Prices.of(pl.board.PriceAt(jb, p, pl.board.PenaltyAt(jb, p))); ok && price < bestPrice {
			best, bestPrice = *p, price
		}
		return ok
	}
	for _, free := range [...]bool{true, false} {
		s := pl.newSplitter(j, jb, &limits, weigh)
		s.pieces, s.quota = slices.Clone(begun), pl.board.QuotaLeft(jb)
		s.addGaps(begun[len(begun)-1].End, free)
		full := s.run()
		if full {
			break
		}
	}
	pl.Victims = pl.Victims[:0]
	if best.Placed() {
		pl.conflictsOf(j, best.Parts()[len(begun):])
	}
	return best
}
