package shop

import (
	"slices"

	"reslot/repair/internal/chance"
)

// Improve returns a valid place for each task, at a cost no higher than that of the Current ones.
// It uses one goroutine, and returns early if it can prove its answer best.
func Improve(p *Problem, effort Effort) Result {
	s := newSearch(p, effort)
	s.run()
	return Result{Choices: s.best, Steps: s.ticks / ticksPerStep, Proved: s.bestCost <= s.leastCost}
}

// search is what all methods share: the problem, the effort and the best plan so far.
type search struct {
	*model
	meter
	rng      chance.Source
	sorter   sorter
	bounds   []taskBound
	best     []Choice
	bestCost int64
	// leastCost and leastEnd are lower bounds.
	leastCost, leastEnd int64
}

func newSearch(p *Problem, effort Effort) *search {
	s := &search{model: newModel(p), meter: newMeter(effort), rng: chance.Source(effort.Seed), bestCost: Forever}
	s.best = make([]Choice, len(p.Tasks))
	for i := range p.Tasks {
		s.best[i] = p.Tasks[i].Current
	}
	s.sorter = newSorter(s.tasks)
	s.bounds = s.model.bounds(s.sorter.byStart(nil, s.best))
	s.leastCost, s.leastEnd = s.lowerBound(s.bounds)
	s.spend(500 * len(p.Tasks))
	s.offer(s.best, s.cost(s.best))
	return s
}

// offer keeps a valid plan if it is the best so far, and ends the search if none can be better.
func (s *search) offer(plan []Choice, cost int64) {
	if cost < s.bestCost {
		copy(s.best, plan)
		s.bestCost = cost
	}
	if cost <= s.leastCost {
		s.stop()
	}
}

// run searches the order of the work. A repair begins and ends with ejection chains, since either
// may hold its best plan: a few tasks that move far, or many that move a little.
func (s *search) run() {
	if !s.hasBaselines {
		s.reorder(1)
		return
	}
	shares := sharedShares
	if s.isDisjunctive() {
		shares = disjunctiveShares
	}
	s.eject(shares.first, hotEjection)
	s.reorder(1 - shares.last)
	s.eject(1, warmEjection)
}

type ejectionShares struct{ first, last float64 }

func (s *search) eject(until, temperature float64) {
	anyLeft := s.allot(until)
	if anyLeft {
		newEjectionSearch(s).run(temperature)
	}
}

// reorder picks the method from the structure of the problem.
func (s *search) reorder(until float64) {
	anyLeft := s.allot(until)
	switch {
	case !anyLeft:
	case !s.isDisjunctive():
		newGeneticSearch(s).run()
	case s.onlyMakespanCounts():
		s.evolve(newTabuSearch(s), tabuRounds)
	case s.hasBaselines:
		s.evolve(newAnnealer(s), repairRounds)
	default:
		s.evolve(newAnnealer(s), annealRounds)
	}
}

func (m *model) onlyMakespanCounts() bool {
	return !m.hasBaselines && !m.hasDues && !slices.ContainsFunc(m.tasks, func(t task) bool {
		return slices.ContainsFunc(t.options, func(o option) bool { return o.cost != t.options[0].cost })
	})
}
