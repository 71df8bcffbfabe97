package shop

import (
	"math"
	"slices"
)

// geneticSearch is a genetic search over lists of tasks. It serves any problem, and is the method for
// those in which tasks share a resource or hold several.
type geneticSearch struct {
	*decoder
	given      []Choice
	population []*individual
	// child is the individual in hand, and spare is room for justifying it.
	child, spare *individual
}

func newGeneticSearch(s *search) *geneticSearch {
	return &geneticSearch{decoder: newDecoder(s), given: slices.Clone(s.best), child: s.newIndividual(), spare: s.newIndividual()}
}

func (m *model) newIndividual() *individual { return &individual{plan: make([]Choice, len(m.tasks))} }

func (b *geneticSearch) run() {
	growth := populationGrowth
	if b.hasBaselines {
		growth = repairPopulationGrowth
	}
	for made, lastGain := 0, 0; !b.reached(1); made++ {
		size := int(min(growth*math.Sqrt(b.totalSteps()/float64(len(b.tasks))), mostPopulation))
		size = max(size, leastPopulation)
		var ok bool
		if made < size || len(b.population) == 0 || b.rng.Chance(immigrantChance) {
			ok = b.randomChild(made)
		} else {
			b.cross(b.parent(), b.parent())
			ok = b.decode(b.child)
		}
		if !ok {
			continue
		}
		justified := b.justify(b.spare, b.child)
		if justified && b.spare.cost <= b.child.cost {
			b.child, b.spare = b.spare, b.child
		}
		b.offer(b.child.plan, b.child.cost)
		gained := b.admit(size)
		if gained {
			lastGain = made
		} else if made-lastGain > patience*size {
			b.population, made, lastGain = nil, 0, 0
		}
	}
}

func (b *geneticSearch) parent() *individual {
	one, other := b.population[b.rng.Below(len(b.population))], b.population[b.rng.Below(len(b.population))]
	if other.cost < one.cost && b.rng.Chance(tournamentChance) {
		return other
	}
	return one
}

// cross lists the child's tasks as outer does, but for a stretch that follows inner.
func (b *geneticSearch) cross(outer, inner *individual) {
	d, n := b.child, len(b.tasks)
	from, to := b.rng.Below(n), b.rng.Below(n)
	clear(b.roles)
	d.order = d.order[:0]
	b.inherit(outer, min(from, to))
	b.inherit(inner, max(from, to))
	b.inherit(outer, n)
	for b.rng.Chance(mutationChance) {
		b.mutate()
	}
	b.empty()
	b.spend(10 * n)
}

// inherit fills the child's list to a length with the parent's first tasks that it lacks.
func (b *geneticSearch) inherit(parent *individual, length int) {
	d := b.child
	for _, v := range parent.order {
		if len(d.order) == length {
			return
		}
		if b.roles[v] == placed {
			d.order, d.plan[v], b.roles[v] = append(d.order, v), parent.plan[v], b.roleAt(v, parent.plan[v])
		}
	}
}

// mutate moves a task in the child's list, and gives it another role.
func (b *geneticSearch) mutate() {
	d, reach := b.child, mutationReach
	from := b.rng.Below(len(d.order))
	v := d.order[from]
	to := min(max(from-reach+b.rng.Below(2*reach+1), 0), len(d.order)-1)
	d.order = slices.Insert(slices.Delete(d.order, from, from+1), to, v)
	b.roles[v] = choosing
	if b.rng.OneIn(2) {
		b.roles[v], d.plan[v].Option = eager, b.rng.Below(len(b.tasks[v].options))
	}
}

// admit lets the child replace its like, which keeps the population varied, or else the worst.
// It reports whether the population is the better for it.
func (b *geneticSearch) admit(size int) bool {
	b.spend(3 * len(b.population))
	leaves := 0
	for k, d := range b.population {
		if d.cost == b.child.cost && b.alike(d.plan, b.child.plan) {
			b.population[k], b.child = b.child, d
			return false
		}
		if d.cost > b.population[leaves].cost {
			leaves = k
		}
	}
	if len(b.population) < size {
		b.population, b.child = append(b.population, b.child), b.newIndividual()
		return true
	}
	gain := b.population[leaves].cost - b.child.cost
	if gain >= 0 {
		b.population[leaves], b.child = b.child, b.population[leaves]
	}
	return gain > 0
}

func (b *geneticSearch) alike(one, other []Choice) bool {
	allowed := int(likeness * float64(len(one)))
	for i := range one {
		if one[i] != other[i] {
			allowed--
			if allowed < 0 {
				b.spend(2 * i)
				return false
			}
		}
	}
	return true
}
