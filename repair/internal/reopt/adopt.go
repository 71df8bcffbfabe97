package reopt

import (
	"maps"
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/search"
)

// Adopt takes over what a subproblem's search found, as far as it is still valid on the live board and
// beats it: all at once if that pays, else each chain of moves that stands on its own. It reports
// whether all was still valid.
func (sub *Subproblem) Adopt(s *search.Search, better func(now, before board.Value) bool) (fresh bool) {
	b := s.Board
	targets, fresh := sub.targets(b)
	if len(targets) == 0 {
		return fresh
	}
	order := slices.Sorted(maps.Keys(targets))
	before := b.Value()
	for _, j := range order {
		b.Move(j, targets[j])
	}
	// What no longer fits is placed again, which seldom costs as much as the rest has gained.
	var lifted []model.JobID
	for _, j := range order {
		if b.Jobs[j].At.Placed() && !b.Consistent(j) {
			lifted = append(lifted, j)
			b.Lift(j)
		}
	}
	fresh = fresh && len(lifted) == 0
	if len(lifted) <= mostReplaced {
		s.Refill(lifted)
	}
	valid := b.Settle()
	if valid && better(b.Value(), before) {
		b.Keep()
		return fresh
	}
	b.Undo(0)
	target := func(j model.JobID) (model.Placement, bool) {
		p, ok := targets[j]
		return p, ok && !p.Same(&b.Jobs[j].At)
	}
	s.Order(order, func(j model.JobID) (float64, float64) { return -float64(b.Jobs[j].Tally.Lost), 0 })
	for limit := b.Steps + salvageSteps; len(order) > 0 && b.Steps < limit; order = order[1:] {
		before := b.Value()
		_, valid := target(order[0])
		if valid {
			valid = s.Transfer(order[0], target)
		}
		if valid {
			valid = b.Settle()
		}
		b.KeepIf(valid && better(b.Value(), before))
	}
	return false
}

// targets returns the subproblem's changes, by live job, less those that events have overtaken.
func (sub *Subproblem) targets(b *board.Board) (targets map[model.JobID]model.Placement, fresh bool) {
	targets, fresh = map[model.JobID]model.Placement{}, true
	for i, j := range sub.origin[:sub.Members] {
		found, live := &sub.Board.Jobs[i], &b.Jobs[j]
		p := &found.At
		reverts := live.MayRevert() && p.Same(&live.Baseline)
		switch {
		case p.Same(&sub.was[i]):
		case live.Def != found.Def, !live.At.Same(&sub.was[i]), b.Locked(live):
			fresh = false
		case p.Placed() && !reverts && (p.Begin < b.Earliest || !b.Allowed(live, p)):
			fresh = false
		default:
			targets[j] = *p
		}
	}
	return targets, fresh
}

// Pays reports whether a re-optimisation's result beats the published schedule by the score that
// users see, which knows nothing of pins, and by more than rounding could account for.
func Pays(b *board.Board, now, before board.Value) bool {
	if now.Short != before.Short {
		return now.Pins <= before.Pins && now.Short < before.Short
	}
	rounding := float64(min(b.Shortenable, int64(len(b.Touched)))) / board.LostUnit
	if b.Weights.OneLevel {
		return now.Pins <= before.Pins && now.Loss < before.Loss-b.Weights.Lost*rounding
	}
	return now.Pins <= before.Pins && (now.Loss < before.Loss-rounding || now.Loss == before.Loss && now.Cost < before.Cost)
}
