package shop

import (
	"math"
	"slices"
)

// method is a local search.
type method interface {
	// improve searches from a plan, which need not be valid, until a share of the effort is spent.
	// It overwrites the plan with the best that it met and returns that cost, or returns Forever.
	improve(plan []Choice, until float64) int64
}

// elite is a good plan that later rounds start from.
type elite struct {
	plan []Choice
	cost int64
}

// pool keeps plans that are good and unlike each other.
type pool struct {
	*search
	elites []elite
	// spread is the mean distance between the plans when the pool first filled.
	spread float64
}

// A pacing divides an effort into rounds. Their number is rounds times the square root of the steps for
// each task, and the size of the pool is pool times the square root of that.
type pacing struct{ rounds, pool float64 }

// evolve runs a method in rounds. The first ones fill a pool, and each later one starts between two
// of the pool's plans. More effort buys both more and longer rounds.
func (s *search) evolve(m method, pace pacing) {
	p := pool{search: s}
	starts := newStarter(s)
	for until, size := firstRound, 2; !s.reached(1); {
		plan := make([]Choice, len(s.tasks))
		if len(p.elites) < size {
			until += starts.next(plan, until-s.share)
		} else {
			p.cross(plan)
		}
		cost := m.improve(plan, min(until, 1))
		if cost < Forever {
			p.admit(elite{plan, cost}, size)
		}
		stepsPerTask := s.totalSteps() / float64(len(plan))
		rounds := min(pace.rounds*math.Sqrt(stepsPerTask), mostRounds)
		if !s.hasBaselines || s.MakespanWeight == 0 {
			// A move costs up to a step for each task, and a round needs several moves for each. Only a
			// repair of the makespan gains more from trying each kind of start.
			rounds = min(rounds, stepsPerTask/float64(2*len(plan)))
		}
		rounds = max(1, rounds)
		until, size = s.share+1/rounds, max(2, int(pace.pool*math.Sqrt(rounds)))
		if until > 1-0.5/rounds {
			until = 1
		}
	}
}

func (p *pool) cross(child []Choice) {
	a := p.rng.Below(len(p.elites))
	if p.hasBaselines && p.rng.Chance(bestParentChance) {
		a = slices.IndexFunc(p.elites, func(e elite) bool {
			return !slices.ContainsFunc(p.elites, func(other elite) bool { return other.cost < e.cost })
		})
	}
	b := (a + 1 + p.rng.Below(len(p.elites)-1)) % len(p.elites)
	switch {
	case !p.hasBaselines:
		p.blend(child, p.elites[a].plan, p.elites[b].plan)
	case p.rng.OneIn(2):
		p.splice(child, p.elites[a].plan, p.elites[b].plan)
	default:
		p.splice(child, p.elites[b].plan, p.elites[a].plan)
	}
}

// blend sets each start between those of two plans. Every order that they agree on is kept.
func (p *pool) blend(child, a, b []Choice) {
	weight := leastBlend + (1-2*leastBlend)*p.rng.Float()
	for i := range child {
		child[i] = Choice{a[i].Option, a[i].Start + int64(weight*float64(b[i].Start-a[i].Start))}
		if p.rng.Float() < weight {
			child[i].Option = b[i].Option
		}
	}
}

// splice follows one plan up to some time and another from then on. Unlike a blend, it leaves at
// their baselines the tasks that only one of them has there.
func (p *pool) splice(child, a, b []Choice) {
	cut := a[p.rng.Below(len(a))].Start
	for i := range child {
		child[i] = a[i]
		if a[i].Start >= cut {
			child[i] = Choice{b[i].Option, max(cut, b[i].Start)}
		}
	}
}

// admit adds a plan. If the pool is then too full, the worse of its two closest plans leaves when
// they are too close, and otherwise the worst. What is too close shrinks as the effort runs out.
func (p *pool) admit(child elite, size int) {
	p.elites = append(p.elites, child)
	leaves := 0
	for k, e := range p.elites {
		if e.cost > p.elites[leaves].cost {
			leaves = k
		}
	}
	closest, sum, pairs := 1+p.spread*closeness*(1-p.share), 0.0, 0
	for k, e := range p.elites {
		for j, other := range p.elites[:k] {
			d := distance(e.plan, other.plan)
			sum, pairs = sum+d, pairs+1
			if d < closest {
				closest, leaves = d, j
				if e.cost > other.cost {
					leaves = k
				}
			}
		}
	}
	p.spend(pairs * len(child.plan))
	if len(p.elites) > size {
		p.elites = slices.Delete(p.elites, leaves, leaves+1)
	} else {
		p.spread = max(p.spread, sum/float64(max(pairs, 1)))
	}
}

func distance(a, b []Choice) float64 {
	var sum int64
	for i := range a {
		sum += max(a[i].Start-b[i].Start, b[i].Start-a[i].Start)
	}
	return float64(sum)
}
