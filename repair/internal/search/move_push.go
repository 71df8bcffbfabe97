package search

import (
	"reslot/repair/internal/board"
	"reslot/repair/internal/chance"
	"reslot/repair/internal/model"
)

// push makes room for the seed by sliding a run of jobs along, each against the one before, in the
// order that they have. A job that may be shortened can give up time instead of passing the push on.
func (s *Search) push(seed model.JobID) {
	if s.Rand.Chance(steadyShare) {
		s.steadyPush(seed, s.noise(), chance.Pick(&s.Rand, pushDirections[:]))
		return
	}
	s.Placer.Sliding = s.Rand.Chance(slidingShare)
	s.openWith(seed, s.noise())
	s.follow((*Search).slide, mostEvictions, s.Rand.Below(pushDepths), s.noise())
}

// steadyPush is a push that never wavers, and so can carry through a long run.
func (s *Search) steadyPush(seed model.JobID, noise float64, how tactic) {
	s.Placer.Sliding = true
	s.openWith(seed, noise)
	longest := longestPush
	if s.Placer.Nearby {
		longest = longestCrowdedPush
	}
	s.follow(how, longest, 0, 0)
}

var pushDirections = [...]tactic{
	func(s *Search, e *eviction) bool { return s.slideEither(e, true) },
	func(s *Search, e *eviction) bool { return s.slideEither(e, false) },
	func(s *Search, e *eviction) bool { return s.slideEither(e, s.liesAfterPusher(e)) },
}

func (s *Search) slide(e *eviction) bool {
	if s.Rand.Chance(giveUpShare) {
		return false
	}
	return s.slideEither(e, s.liesAfterPusher(e) != s.Rand.Chance(reverseShare))
}

func (s *Search) liesAfterPusher(e *eviction) bool {
	pusher := &s.Board.Jobs[e.by].At
	return e.was.Begin+e.was.Finish > pusher.Begin+pusher.Finish
}

func (s *Search) slideEither(e *eviction, later bool) bool {
	if !s.Board.Jobs[e.by].At.Placed() {
		return false
	}
	slid := s.slideTo(e, later)
	if slid {
		return true
	}
	return s.slideTo(e, !later)
}

func (s *Search) slideTo(e *eviction, later bool) bool {
	jb, was := &s.Board.Jobs[e.job], &e.was
	m := &jb.Def.Modes[was.Mode]
	limits := s.clearOf(jb, was, &s.Board.Jobs[e.by], later)
	first, last := s.leeway(jb, was, &limits)
	length := min(was.Work(), last-first)
	if length < m.Least || was.Split() || was.BegunBy(s.Board.Now) { // an interrupted attempt may have had any shape
		return false
	}
	if m.Least < length && s.Rand.Chance(shortenShare) {
		length = max(m.Least, min(length, was.End-first, last-was.Start))
	}
	start := max(first, min(was.Start, last-length))
	p := jb.Def.Placement(was.Mode, was.Assignment, start, start+length)
	if jb.Def.Pauses && len(p.Uses()) > 0 {
		p, _ = s.Board.Lay(jb, p.Mode, p.Assignment, start, length, last)
	}
	s.Board.Steps++
	if !p.Placed() || !limits.Admits(&p) {
		return false
	}
	return s.displace(e.job, p)
}

// clearOf returns the bounds that keep a job after, or before, the one that pushes it.
func (s *Search) clearOf(jb *board.Job, was *model.Placement, pusher *board.Job, later bool) model.Bounds {
	limits, m, at := s.Board.LinkBounds(jb, board.LockedLinks), &jb.Def.Modes[was.Mode], &pusher.At
	if linked := s.Board.LinkBounds(jb, board.EveryLink); later {
		limits = limits.Within(model.Bounds{FirstStart: linked.FirstStart, LastStart: model.Forever, FirstEnd: linked.FirstEnd, LastEnd: model.Forever})
	} else {
		limits = limits.Within(model.Bounds{FirstStart: -model.Forever, LastStart: linked.LastStart, FirstEnd: -model.Forever, LastEnd: linked.LastEnd})
	}
	for _, u := range was.Uses() {
		for _, theirs := range at.Uses() {
			switch r := &s.Board.Resources[u.Resource]; {
			case u.Resource != theirs.Resource:
			case later:
				limits.StartWithin(at.Finish+r.Def.LeastGap(pusher.Def.Spec, jb.Def.Spec)+m.Setup, model.Forever)
			default:
				limits.EndWithin(-model.Forever, at.Begin-r.Def.LeastGap(jb.Def.Spec, pusher.Def.Spec)-m.Teardown)
			}
		}
	}
	return limits
}

// leeway returns the time within which a job's work can slide from a placement without leaving its window.
func (s *Search) leeway(jb *board.Job, was *model.Placement, limits *model.Bounds) (first, last int64) {
	m := &jb.Def.Modes[was.Mode]
	first, last = model.Forever, -model.Forever
	for _, w := range s.Board.Windows(jb, m, was.Assignment, was.Start-m.Length-model.Day/2, was.End+m.Length+model.Day/2) {
		if w.Start <= was.Start && was.End <= w.End && w.End-w.Start > last-first {
			first, last = w.Start, w.End
		}
	}
	from, to := s.Board.Span(jb, m, limits)
	return max(first, from), min(last, to)
}
