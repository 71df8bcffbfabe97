package search

import (
	"reslot/repair/internal/board"
	"reslot/repair/internal/chance"
	"reslot/repair/internal/model"
	"reslot/repair/internal/place"
)

// ruin lifts a few runs of neighbours, where the seed is or could be and then where those lifted
// could be, and places them again in another order and policy.
func (s *Search) ruin(seed model.JobID) {
	s.dependents = s.dependents[:0]
	at := s.Board.Jobs[seed].At
	s.evict(seed)
	runs := 1 + s.Rand.Below(mostRuns)
	if at.Placed() && s.Rand.Chance(ownRunShare) {
		s.liftRun(&at)
		runs--
	}
	for j := seed; runs > 0; runs, j = runs-1, chance.Pick(&s.Rand, s.lifted) {
		if p, ok := s.anywhere(j); ok {
			s.liftRun(&p)
		}
	}
	s.liftLinked()

	s.Placer.Policy = place.Policy{
		Noise:       mostSkipped * s.Rand.Float(),
		Tie:         place.TieRule(s.Rand.Below(int(place.TieRules))),
		LeastLength: s.Board.Shortenable > 0 && s.Rand.Chance(leastLengthShare),
	}
	room := s.vacatedRoom()
	s.queue = append(append(s.queue[:0], s.lifted...), room.jobs...)
	s.arrange(s.queue, seed)
	for _, j := range s.queue {
		if s.notes[j].lifted == s.attempt {
			s.admitAll(j)
		} else {
			s.admitTo(j, &room)
		}
	}
	s.admitDependents()
	s.Placer.Policy = place.Policy{}
	s.stretchAround()
}

// anywhere returns a placement that suits the job, chosen by chance.
func (s *Search) anywhere(j model.JobID) (model.Placement, bool) {
	jb := &s.Board.Jobs[j]
	if jb.MayRevert() && s.Rand.Chance(baselineShare) {
		return jb.Baseline, true
	}
	near := s.Placer.PreferredStart(j)
	if s.Rand.Chance(anywhereShare) {
		near = -model.Forever
	}
	limits := s.Placer.SearchBounds(j, board.LinkScope(s.Rand.Below(int(board.EveryLink)+1)))
	spots := s.Placer.FindSpots(j, &limits, near)
	if len(spots) == 0 {
		return model.Placement{}, false
	}
	at := chance.Pick(&s.Rand, spots)
	length := jb.Def.Modes[at.Mode].Least
	start := s.Rand.Between(at.First, at.Last-length)
	return jb.Def.Placement(at.Mode, at.Assignment, start, start+length), true
}

// liftRun lifts the holds that a placement overlaps on one of its resources, and a few on each side.
func (s *Search) liftRun(p *model.Placement) {
	uses := p.Uses()
	if len(uses) == 0 {
		return
	}
	r := &s.Board.Resources[uses[0].Resource]
	if s.Rand.Chance(anyResourceShare) {
		r = &s.Board.Resources[chance.Pick(&s.Rand, uses).Resource]
	}
	first, end := r.From(p.Begin), r.From(p.Finish)
	if first > 0 && r.At(first-1).End > p.Begin {
		first--
	}
	first = max(0, first-s.Rand.Below(mostAside))
	end = min(r.Len(), end+s.Rand.Below(mostAside), first+longestRun)
	s.found = s.found[:0]
	for i := first; i < end; i++ {
		if j := r.At(i).Job; !s.Board.Locked(&s.Board.Jobs[j]) && !s.Board.Jobs[j].Def.HasOnePlace() {
			s.found = append(s.found, j)
		}
	}
	s.Board.Steps++
	for _, j := range s.found {
		s.evict(j)
	}
}

// liftLinked lifts some leaders and followers of the lifted jobs, which would hold them in place.
func (s *Search) liftLinked() {
	share := mostLinkedShare * s.Rand.Float()
	for i := 0; i < len(s.lifted) && len(s.lifted) < mostLifted; i++ {
		jb := &s.Board.Jobs[s.lifted[i]]
		for _, links := range [...][]model.Link{jb.Leaders, jb.Followers} {
			if len(links) == 0 || !s.Rand.Chance(share) {
				continue
			}
			if j := chance.Pick(&s.Rand, links).Job; s.Board.Jobs[j].At.Placed() && !s.Board.Immovable(&s.Board.Jobs[j]) {
				s.evict(j)
			}
		}
	}
}

// arrange chooses an order in which to place jobs.
func (s *Search) arrange(jobs []model.JobID, seed model.JobID) {
	kind, seedFirst := s.Rand.Below(4), s.Rand.Chance(seedFirstShare)
	s.Order(jobs, func(j model.JobID) (rank, then float64) {
		jb := &s.Board.Jobs[j]
		switch {
		case jb.Def.Pinned:
			rank = -2
		case j == seed && seedFirst:
			rank = -1
		}
		switch blur := s.Rand.Float(); kind {
		case 0:
			return rank, -float64(jb.Def.Priority) * (1 + blur)
		case 1:
			return rank, -jb.Def.Density() * (1 + blur)
		case 2:
			if start := s.Placer.Memo(j).LastStart; start > -model.Forever {
				return rank, float64(start) + 2*blur*float64(jb.Def.Modes[0].Hold())
			}
			return rank + float64(s.Rand.Below(3)-1)/2, blur
		default:
			return rank, blur
		}
	})
}
