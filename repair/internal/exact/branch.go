package exact

import (
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/place"
)

// An outlook is what the open jobs could get if none of them were in another's way.
type outlook struct {
	// places holds each job's free places, and parts its part of the score in the best of them.
	places [MostJobs][]place.Place
	parts  [MostJobs]board.Tally
	totals board.Tally
	// hopeless has the jobs that will stay out.
	hopeless set
}

func (s *solver) bound(totals *board.Tally) board.Value {
	v := s.board.Weights.ValueOf(totals, s.board.LastEnd()-s.board.HorizonStart)
	v.Short = min(v.Short, s.bestValue.Short) // the open jobs may yet make up their owners' floors
	return v
}

func (s *solver) limits(jb *job, from int64) model.Bounds {
	limits := s.board.LinkBounds(jb.Job, board.EveryLink)
	limits.StartWithin(from, model.Forever)
	return limits
}

// places returns a job's free places. They last until the search leaves this level.
func (s *solver) places(jb *job, limits model.Bounds) []place.Place {
	first := len(s.list.Places)
	s.placer.Places(&s.list, jb.id, limits)
	return s.list.Places[first:]
}

func (s *solver) lookAhead(o *outlook, open set, from int64) {
	for i := range s.jobs {
		if open.has(i) {
			o.places[i] = s.places(&s.jobs[i], s.limits(&s.jobs[i], from))
		}
		if open.has(i) && len(o.places[i]) == 0 {
			o.hopeless |= 1 << i
		}
	}
	for known := set(0); known != o.hopeless; {
		known = o.hopeless
		for i := range s.jobs {
			if s.jobs[i].needs&known != 0 {
				o.hopeless |= 1 << i
			}
		}
	}
	o.totals = s.board.Totals
	if o.hopeless&^open != 0 {
		return // a placed job cannot stay: nothing is to be gained here
	}
	for i := range s.jobs {
		if jb := &s.jobs[i]; open.has(i) && !o.hopeless.has(i) {
			o.parts[i] = s.cheapest(jb, o.places[i], from)
			o.totals.Replace(&jb.Tally, &o.parts[i])
		}
	}
}

// cheapest returns a bound on a lifted job's part of the score, if it cannot start before from.
func (s *solver) cheapest(jb *job, places []place.Place, from int64) board.Tally {
	w := &s.board.Weights
	best, least := jb.Tally, w.ValueOf(&jb.Tally, 0)
	for k := range places {
		p := &places[k]
		if p.Until-jb.Def.Modes[p.Mode].Least < from {
			continue
		}
		part := p.Tally(jb.Job)
		part.Shift = 0 // a later start may be nearer to its baseline
		if v := w.ValueOf(&part, 0); v.Less(least) {
			best, least = part, v
		}
	}
	return best
}

// addBranches lists each place of each job that could be next.
func (s *solver) addBranches(o *outlook, open set, from int64) {
	if o.hopeless&^open != 0 {
		return
	}
	for i := range s.jobs {
		jb := &s.jobs[i]
		if !open.has(i) || o.hopeless.has(i) || jb.leaders&open != 0 {
			continue
		}
		for k := range o.places[i] {
			p := &o.places[i][k]
			if slices.ContainsFunc(o.places[i][:k], func(q place.Place) bool { return q.Same(&p.Placement) && q.Until >= p.Until }) {
				continue // windows may overlap
			}
			if jb.waitsForFollower {
				s.addDelayed(o, open, i, p)
			}
			if p.Start > from || p.Same(&jb.Baseline) || jb.waitsForFollower || !s.couldStartSooner(jb, p) {
				s.addWithCuts(o, open, i, p)
			}
		}
	}
}

// couldStartSooner reports whether only the order of the search holds a job back. Another order then covers it.
func (s *solver) couldStartSooner(jb *job, p *place.Place) bool {
	limits := s.limits(jb, p.Start-1)
	limits.StartWithin(-model.Forever, p.Start-1)
	return slices.ContainsFunc(s.places(jb, limits), func(q place.Place) bool {
		return q.Mode == p.Mode && q.Assignment == p.Assignment && q.Penalty <= p.Penalty && q.End >= p.End-1
	})
}

// addDelayed adds the later starts in a place's gap.
func (s *solver) addDelayed(o *outlook, open set, i int, p *place.Place) {
	s.partial = true
	jb := &s.jobs[i]
	last := min(p.Until-jb.Def.Modes[p.Mode].Least, max(p.Start, s.grid.lastStart))
	for start := range s.grid.between(p.Start, last+1) {
		limits := s.limits(jb, start)
		limits.StartWithin(start, start)
		for _, q := range s.places(jb, limits) {
			if q.Mode == p.Mode && q.Assignment == p.Assignment {
				s.addWithCuts(o, open, i, &q)
			}
		}
	}
}

// addWithCuts adds a place, and the same with less length if the job may be shortened.
func (s *solver) addWithCuts(o *outlook, open set, i int, p *place.Place) {
	jb := &s.jobs[i]
	bound := s.add(o, open, i, p)
	least := p.Start + jb.Def.Modes[p.Mode].Least
	if least >= p.End || bound.Pins > s.bestValue.Pins || bound.Pins == s.bestValue.Pins && bound.Loss >= s.bestValue.Loss && !s.board.Weights.OneLevel {
		return
	}
	s.partial = true
	cutAt := func(end int64) {
		limits := s.limits(jb, p.Start)
		limits.StartWithin(p.Start, p.Start)
		limits.EndWithin(end, end)
		for _, q := range s.places(jb, limits) {
			if q.Mode == p.Mode && q.Assignment == p.Assignment {
				s.add(o, open, i, &q)
			}
		}
	}
	cutAt(least)
	for end := range s.grid.between(least, p.End) {
		cutAt(end)
	}
}

// add adds a branch unless it cannot lead to a better plan, and returns its bound.
func (s *solver) add(o *outlook, open set, i int, p *place.Place) board.Value {
	totals, part := o.totals, p.Tally(s.jobs[i].Job)
	totals.Replace(&o.parts[i], &part)
	for k := range s.jobs {
		if k != i && open.has(k) && !o.hopeless.has(k) {
			s.board.Steps += 1 + int64(len(o.places[k]))/4
			part = s.cheapest(&s.jobs[k], o.places[k], p.Begin)
			totals.Replace(&o.parts[k], &part)
		}
	}
	bound := s.bound(&totals)
	if bound.Less(s.bestValue) {
		s.branches = append(s.branches, branch{i, *p, bound})
	}
	return bound
}
