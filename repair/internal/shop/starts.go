package shop

import "slices"

// starter makes the plans that the first rounds begin with. The given plan of a repair delays little
// by much, and no local search gets from that to delaying much by little, so it begins there too.
type starter struct {
	*search
	given []Choice
	made  int
	tabu  *tabuSearch
}

func newStarter(s *search) *starter { return &starter{search: s, given: slices.Clone(s.best)} }

// next overwrites plan with another start, given the share of the effort that a round has. It
// returns the share that it took itself.
func (s *starter) next(plan []Choice, round float64) float64 {
	copy(plan, s.given)
	before := s.share
	s.made++
	switch {
	case s.made == 1:
	case !s.hasBaselines:
		s.scatter(plan)
	case s.made%2 == 0:
		s.keepOrder(plan)
		s.shorten(plan, round)
	default:
		s.keepOrder(plan)
	}
	return s.share - before
}

// shorten cuts the makespan as if moves were free, for a random part of a round.
func (s *starter) shorten(plan []Choice, round float64) {
	if s.MakespanWeight == 0 {
		return
	}
	if s.tabu == nil {
		s.tabu = newTabuSearch(s.search)
	}
	s.tabu.improve(plan, min(1, s.share+shortenRounds*round*s.rng.Float()))
}

// scatter delays all starts at random.
func (s *starter) scatter(plan []Choice) {
	reach := int(float64(s.duration(plan))*scatterShare) + 1
	for i := range plan {
		plan[i].Start += int64(s.rng.Below(reach))
	}
}

func (m *model) duration(plan []Choice) int64 {
	first := Forever
	for _, at := range plan {
		first = min(first, at.Start)
	}
	return m.lastEnd(plan) - first
}

// keepOrder asks for every task at its baseline, so that those in trouble push the rest along.
func (m *model) keepOrder(plan []Choice) {
	for i := range plan {
		if t := &m.tasks[i]; t.hasBaseline && t.baseline.Option != none &&
			firstStart(t.options[t.baseline.Option].windows, t.baseline.Start) < Forever {
			plan[i] = t.baseline
		}
	}
}
