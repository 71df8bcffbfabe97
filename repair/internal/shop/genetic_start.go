package shop

// randomChild makes a child with no parents, and reports whether it is valid. The first ones are the given
// plan and the plain repair that keeps its order; the rest are perturbations of those.
func (b *geneticSearch) randomChild(made int) bool {
	d, strength := b.child, 0.0
	copy(d.plan, b.given)
	switch {
	case made == 0:
	case !b.hasBaselines:
		strength = 1
		for v := range d.plan {
			d.plan[v].Start = b.origin
		}
	default:
		if made%2 == 1 {
			b.keepOrder(d.plan)
		}
		strength = b.rng.Float() * min(1, float64(made-1)/leastPopulation)
	}
	b.perturb(d, strength)
	b.empty()
	return b.decode(d)
}

// perturb lists a plan's tasks by start, but favours those with much work behind them, and adds noise.
func (b *geneticSearch) perturb(d *individual, strength float64) {
	noise := perturbNoise * float64(b.duration(b.given))
	for v := range int32(len(d.plan)) {
		at := &d.plan[v]
		switch {
		case b.hasBaselines && b.rng.Chance(strength*perturbEager):
			b.roles[v] = eager
		case b.rng.Chance(strength * perturbChoosing):
			b.roles[v] = choosing
		default:
			b.roles[v] = b.roleAt(v, *at)
		}
		at.Start += int64(strength * (noise*b.rng.Float() - float64(b.bounds[v].rest)))
	}
	d.order = b.sorter.byStart(d.order, d.plan)
	b.spend(100 * len(d.plan))
}
