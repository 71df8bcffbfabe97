package search

import (
	"math"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// An eviction is a job that lost its place in this attempt, and who took it.
type eviction struct {
	job, by model.JobID
	was     model.Placement
}

// displace puts a lifted job at p and evicts those in its way, who are then in conflict. The job is
// tabu for the rest of the attempt.
func (s *Search) displace(j model.JobID, p model.Placement) bool {
	if _, ok := s.Placer.ConflictsAt(j, &p, math.Inf(1)); !ok || p.Finish > model.EndOfTime {
		return false
	}
	for _, victim := range s.Placer.Victims {
		s.evictions = append(s.evictions, eviction{victim, j, s.Board.Jobs[victim].At})
		s.evict(victim)
	}
	s.Board.Move(j, p)
	s.Placer.MakeTabu(j)
	s.queueDependents(&s.Board.Jobs[j])
	return true
}

// A tactic finds a displaced job a place at others' expense, or reports false.
type tactic func(*Search, *eviction) bool

// chain is min-conflicts repair: the seed takes the place with the fewest conflicts, and each job
// displaced takes a free place if there is one, or else does the same in its turn.
func (s *Search) chain(seed model.JobID) {
	s.openWith(seed, s.noise())
	s.follow(nil, mostEvictions, s.Rand.Below(chainDepths), s.noise())
}

// greedyChain is one step of chain without chance: the best that a job in conflict can do at once.
func (s *Search) greedyChain(seed model.JobID) {
	s.openWith(seed, 0)
	s.follow(nil, mostEvictions, 0, 0)
}

func (s *Search) noise() float64 { return leastNoise + noiseRange*s.Rand.Float() }

// openWith forces a seed into a place, with the leaders and the group that it cannot be without. It
// gives up at the first of those that finds none, since the seed then cannot stay either.
func (s *Search) openWith(seed model.JobID, noise float64) {
	s.evictions, s.dependents = s.evictions[:0], s.dependents[:0]
	was := s.Board.Jobs[seed].At
	s.evict(seed)
	s.force(seed, noise, &was)
	s.queue = append(s.queue[:0], seed)
	began, near, furthest := s.Board.Steps, -model.Forever, -model.Forever
	for i := 0; i < len(s.queue) && s.Board.Jobs[seed].At.Placed() && s.Board.Steps-began < allowance(len(s.queue)); i++ {
		j := s.queue[i]
		jb := &s.Board.Jobs[j]
		s.forceNear(j, near, noise)
		if !jb.At.Placed() && near < furthest { // the companions before it have filled that stretch
			near = furthest
			s.forceNear(j, near, noise)
		}
		if !jb.At.Placed() {
			return
		}
		furthest = max(furthest, jb.At.End)
		s.Placer.MakeTabu(j)
		s.queueCompanions(jb)
	}
}

// forceNear gives a job that has no place a free one, or else one near a time, unless that is -Forever.
func (s *Search) forceNear(j model.JobID, near int64, noise float64) {
	jb := &s.Board.Jobs[j]
	if near > -model.Forever {
		s.Placer.Memo(j).LastStart = near
	}
	if !jb.At.Placed() {
		s.insert(j)
	}
	if !jb.At.Placed() {
		s.force(j, noise, &model.Placement{})
	}
}

// queueCompanions lifts and queues the unscheduled jobs that a job cannot be without.
func (s *Search) queueCompanions(jb *board.Job) {
	add := func(j model.JobID) {
		if other := &s.Board.Jobs[j]; !other.At.Placed() && !other.Fixed && s.notes[j].lifted != s.attempt {
			s.evict(j)
			s.queue = append(s.queue, j)
		}
	}
	for _, l := range jb.Leaders {
		add(l.Job)
	}
	if g := jb.Group; g != nil && g.Placed == 1 {
		for _, member := range g.Members {
			add(member)
		}
	}
}

func (s *Search) force(j model.JobID, noise float64, avoid *model.Placement) {
	if p, ok := s.Placer.LeastConflicts(j, noise, avoid); ok {
		s.displace(j, p)
	}
}

// insert places a job where it conflicts with nothing that is placed.
func (s *Search) insert(j model.JobID) bool {
	jb := &s.Board.Jobs[j]
	p, ok := s.Placer.FitAhead(j, board.EveryLink)
	if !ok || !s.worthPlacing(jb, &p) {
		return false
	}
	s.Board.Move(j, p)
	s.queueDependents(jb)
	return true
}

// follow repairs the evictions in turn: by the tactic while that works, else in a free place, else
// by displacing others, up to depth times. Then it refills.
func (s *Search) follow(first tactic, most, depth int, noise float64) {
	for i := 0; i < len(s.evictions) && i < most; i++ {
		if noise > 0 {
			k := i + s.Rand.Below(len(s.evictions)-i)
			s.evictions[i], s.evictions[k] = s.evictions[k], s.evictions[i]
		}
		e := s.evictions[i]
		jb := &s.Board.Jobs[e.job]
		if !jb.At.Placed() && first != nil {
			first(s, &e)
		}
		if jb.At.Placed() {
			continue
		}
		memo := s.Placer.Memo(e.job)
		memo.Evicted++
		s.insert(e.job)
		if jb.At.Placed() {
			continue
		}
		memo.Missed++
		if depth > 0 {
			s.force(e.job, noise, &e.was)
		}
		if jb.At.Placed() {
			depth--
		} else if len(jb.Followers) == 0 {
			s.notes[e.job].tried = s.attempt // a second look at the end seldom finds more
		}
	}
	s.finishAttempt()
}

// finishAttempt places what the attempt lifted, and offers the room that it left to waiting jobs.
func (s *Search) finishAttempt() {
	for i := 0; i < len(s.lifted); i++ { //nolint:intrange // the list grows
		s.admitAll(s.lifted[i])
	}
	s.admitDependents()
	s.admitWaiting(s.vacatedRoom())
	s.stretchAround()
}
