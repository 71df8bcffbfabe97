package eject

import (
	"math"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/timeline"
)

// chain is the state of one attempt. Its prices are drawn anew each time, since no one set is right.
type chain struct {
	// queue holds the lifted jobs by their old starts, so that leaders come first.
	queue basic.Heap[int64, lifted]
	// ejections is how many more jobs may be displaced; after that each takes a free place.
	ejections int
	// hop is how long a displaced job is expected to wait.
	hop int64
	// queueing is how far from due to safe it aims.
	queueing float64
	// workPrice is the cost of putting a mean job's work off by a second, and followerPrice of moving a follower.
	workPrice, followerPrice float64
	meanWork                 float64

	// current is the job being placed, and free the start of its first free place.
	current model.JobID
	free    int64
	starts  basic.Heap[float64, start]
}

// A lifted job had an end, and was displaced unless the chain began with it.
type lifted struct {
	end       int64
	job       model.JobID
	displaced bool
}

// A start is a time at which a job could take over from another on a resource.
type start struct {
	begin    int64
	resource model.ResourceID
}

// makeChain lifts a late job and some of its leaders, and places them and all whom they displace.
func (s *Search) makeChain(seed model.JobID) bool {
	s.queue.Clear()
	s.queueing = s.rng.Float()
	s.ejections = int(s.between(fewestEjections, mostEjections))
	s.hop = int64(s.meanHold * s.between(shortestHop, longestHop))
	s.workPrice = s.meanWeight * s.between(leastWorkPrice, mostWorkPrice)
	s.followerPrice = max(s.movePrice(), s.meanWeight*s.meanHold) * s.between(leastFollowerPrice, mostFollowerPrice)
	s.meanWork = s.meanHold * s.meanAmount(seed)

	for j, n := seed, 0; j >= 0 && n < mostDepth; n++ {
		leader := s.bindingLeader(j)
		s.lift(j, false)
		j = leader
		if s.rng.Chance(stopShare) {
			break
		}
	}
	for s.queue.Len() > 0 {
		placed := s.place(s.queue.Pop())
		if !placed {
			return false
		}
	}
	return true
}

// meanAmount is the units that the jobs beside one take of its first resource.
func (s *Search) meanAmount(j model.JobID) float64 {
	at := &s.board.Jobs[j].At
	sum, n := 1.0, 1.0
	for _, u := range at.Uses()[:min(1, len(at.Uses()))] {
		r := &s.board.Resources[u.Resource]
		for i, end := max(0, r.From(at.Begin)-holdsBehind), r.From(at.Begin+1); i < end && r.Def.Capacity > 1; i++ {
			sum, n = sum+float64(r.At(i).Amount), n+1
		}
	}
	return sum / n
}

// bindingLeader returns the movable leader that lets a job start last, or -1.
func (s *Search) bindingLeader(j model.JobID) model.JobID {
	found, last := model.JobID(-1), -model.Forever
	for _, l := range s.board.Jobs[j].Leaders {
		if leader := &s.board.Jobs[l.Job]; leader.At.Placed() && l.Anchor(&leader.At)+l.MinGap > last {
			found, last = l.Job, l.Anchor(&leader.At)+l.MinGap
		}
	}
	if found >= 0 && !s.movable(&s.board.Jobs[found]) {
		return -1
	}
	return found
}

func (s *Search) lift(j model.JobID, displaced bool) {
	at := &s.board.Jobs[j].At
	s.queue.Push(at.Start, lifted{at.End, j, displaced})
	s.board.Lift(j)
}

// place gives a job its first free place, or an earlier one if that is worth the jobs that it displaces.
func (s *Search) place(was lifted) bool {
	b, j := s.board, was.job
	jb, n := &b.Jobs[j], s.note(j)
	s.current = j
	limits := b.LinkBounds(jb, board.LeaderLinks)
	float, slack := s.leeway(j)
	best, cost := s.firstFree(j, limits, float, slack)
	if s.ejections > 0 && cost > 0 {
		best, cost = s.bestTaken(j, limits, best, cost)
	}
	if !best.Placed() {
		return false
	}
	if was.displaced && s.ejections > 0 {
		n.learned, n.known = max(0, cost-n.weight*float64(max(0, was.end-slack))), true
	}
	_, ok := s.placer.ConflictsAt(j, &best, math.Inf(1))
	if !ok {
		return false
	}
	for _, victim := range s.placer.Victims {
		s.ejections -= basic.Btoi(!s.follows(&b.Jobs[victim]))
		s.lift(victim, true)
	}
	b.Move(j, best)
	n.placed = s.attempt
	return true
}

// cost is delayCost, with what else the place itself adds to the score.
func (s *Search) cost(j model.JobID, p *model.Placement, float, slack int64) float64 {
	jb := &s.board.Jobs[j]
	cost := s.delayCost(s.note(j), p.End, float, slack) + s.board.Weights.Penalty*float64(s.board.PenaltyAt(jb, p))
	if jb.MayRevert() && p.Same(&jb.Baseline) {
		cost -= s.movePrice()
	}
	return cost
}

func (s *Search) firstFree(j model.JobID, limits model.Bounds, float, slack int64) (best model.Placement, cost float64) {
	cost, s.free = math.Inf(1), s.board.LastEnd()
	for mode := range int32(len(s.board.Jobs[j].Def.Modes)) {
		p, ok := s.placer.Earliest(j, mode, limits, model.AnyResource)
		if !ok {
			continue
		}
		if c := s.cost(j, &p, float, slack); c < cost || c == cost && p.End < best.End {
			best, cost, s.free = p, c, p.Begin
		}
	}
	return best, cost
}

// bestTaken returns the cheapest place that other jobs hold, or the free one if that is cheaper, and its cost.
func (s *Search) bestTaken(j model.JobID, limits model.Bounds, best model.Placement, least float64) (model.Placement, float64) {
	b := s.board
	jb := &b.Jobs[j]
	float, slack := s.leeway(j)
	mode := int32(s.rng.Below(len(jb.Def.Modes)))
	m := &jb.Def.Modes[mode]
	from, to := b.Span(jb, m, &limits)
	s.findStarts(j, m, from-m.Setup, min(s.free, to-m.Length), least)
	for tries := 0; s.starts.Len() > 0 && s.starts.Key() < least && tries < mostTries; {
		at := s.starts.Pop()
		for _, assignment := range m.Needs.Assignments {
			if assignment.Mask&model.MaskOf(at.resource) == 0 {
				continue
			}
			p := s.takeOver(jb, mode, assignment, at, from)
			own := s.cost(j, &p, float, slack)
			tries++
			if own >= least || !limits.Admits(&p) || !b.Allowed(jb, &p) {
				continue
			}
			if price, ok := s.placer.ConflictsAt(j, &p, least-own); ok {
				best, least = p, own+price
			}
		}
	}
	return best, least
}

// takeOver returns the placement at a start, after any changeover.
func (s *Search) takeOver(jb *board.Job, mode int32, assignment *model.Assignment, at start, from int64) model.Placement {
	m := &jb.Def.Modes[mode]
	begin := at.begin
	for _, u := range assignment.Uses {
		r := &s.board.Resources[u.Resource]
		if r.Def.Capacity > 1 {
			continue
		}
		// A job that is about to end is better waited for than displaced.
		i := r.From(at.begin) - 1
		if ready := s.board.ReadyAfter(r, i, jb); ready <= at.begin+r.Def.LongestGap+m.Length/shortWait {
			begin = max(begin, ready)
		}
	}
	start := max(from, begin+m.Setup)
	return jb.Def.Placement(mode, assignment, start, start+m.Length)
}

// findStarts lists where the holds on a mode's resources begin, from shortly before a time on, by the
// least that taking over from each would cost.
func (s *Search) findStarts(j model.JobID, m *model.Mode, from, to int64, limit float64) {
	b, n := s.board, s.note(j)
	float, slack := s.leeway(j)
	s.starts.Clear()
	resources := m.Needs.Resources
	for k := range min(len(resources), mostResources) {
		id := resources[k]
		if len(resources) > mostResources {
			id = resources[s.rng.Below(len(resources))]
		}
		r := &b.Resources[id]
		// Where there are too many holds, the latest that cost no lateness leave the least to pass on.
		last := r.From(max(from, min(to, slack-m.Hold())))
		first := max(r.From(from)-1, last-holdsAhead, 0)
		for i, end := first, min(r.Len(), r.From(to), last+holdsBehind); i < end; i++ {
			h := r.At(i)
			begin := max(from, h.Begin)
			if r.Def.Capacity == 1 && i > 0 {
				begin = max(from, r.At(i-1).End, h.End-m.Hold()) // use the idle time before it
				begin = min(begin, max(from, h.Begin))
			}
			own := s.delayCost(n, begin+m.Setup+m.Length, float, slack)
			if own >= limit || h.End <= from {
				continue
			}
			estimate := own + s.price(h.Job)*s.shareNeeded(m, &h)
			if estimate < limit {
				s.starts.Push(estimate*(1+noise*s.rng.Float()), start{begin, id})
			}
		}
	}
}

// shareNeeded is how many jobs like that of a hold would have to go, at least one.
func (s *Search) shareNeeded(m *model.Mode, h *timeline.Hold) float64 {
	if h.End-h.Begin >= m.Hold() {
		return 1
	}
	return 1 + shortfallPrice*float64(m.Hold()-(h.End-h.Begin))/float64(m.Hold())
}
