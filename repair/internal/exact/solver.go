package exact

import (
	"cmp"
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/place"
	"reslot/repair/internal/search"
)

// A solver builds plans in order of time. It lifts all of its jobs, and then picks, again and again, the
// one that begins next: at its baseline, or as early as it can in some gap. The jobs never picked stay
// out. No plan is lost that way, because moving a job that has already moved to an earlier start costs nothing.
type solver struct {
	board  *board.Board
	placer *place.Placer
	effort *search.Effort
	jobs   []job
	grid   grid

	best      []model.Placement // nil until a plan beats the board as it was given
	bestValue board.Value
	// seen holds the best value with which each state was reached.
	seen map[uint64]board.Value
	// partial is set once a plan that might be better has gone untried.
	partial bool

	// These are stacks, with a part for each level of the search.
	list     place.List
	branches []branch
}

// A job is one of the jobs in the conflict. Its sets are bits, by index in solver.jobs.
type job struct {
	*board.Job
	id               model.JobID
	leaders, needs   set // needs has the rest of its group as well
	followers        set
	waitsForFollower bool // a max_gap may call for a later start than the earliest
}

type set uint32

func (s set) has(i int) bool { return s&(1<<i) != 0 }

// A branch is a job to place next.
type branch struct {
	job int
	place.Place
	bound board.Value
}

// Solve gives the jobs, at most MostJobs and none of them locked, the best places that it finds while all
// others stay. It reports whether it has proved that there are no better ones.
func Solve(b *board.Board, placer *place.Placer, jobs []model.JobID, effort *search.Effort) (proved bool) {
	if len(jobs) == 0 {
		return true
	}
	s := &solver{board: b, placer: placer, effort: effort, bestValue: b.Value(), seen: map[uint64]board.Value{}}
	before := s.bestValue
	placer.NewAttempt()
	for _, j := range jobs {
		s.jobs = append(s.jobs, newJob(b, j, jobs))
		b.Lift(j)
	}
	s.grid = s.newGrid()
	s.descend(1<<len(jobs)-1, -model.Forever)
	b.Undo(0)
	if s.best != nil {
		for i, j := range jobs {
			b.Move(j, s.best[i])
		}
		b.KeepIfBetter(before)
	}
	return !s.partial && !s.list.Partial && s.provable()
}

func newJob(b *board.Board, j model.JobID, all []model.JobID) job {
	jb := job{Job: &b.Jobs[j], id: j}
	for i, other := range all {
		leadsTo := func(l model.Link) bool { return l.Job == other }
		if slices.ContainsFunc(jb.Leaders, leadsTo) {
			jb.leaders |= 1 << i
		}
		if slices.ContainsFunc(jb.Followers, leadsTo) {
			jb.followers |= 1 << i
		}
		if slices.ContainsFunc(jb.Followers, func(l model.Link) bool { return leadsTo(l) && l.MaxGap < model.Forever }) {
			jb.waitsForFollower = true
		}
		if jb.Group != nil && b.Jobs[other].Group == jb.Group && b.Binds(jb.Group) {
			jb.needs |= 1 << i
		}
	}
	jb.needs |= jb.leaders
	return jb
}

// descend tries every way to go on with the open jobs, none of which may start before from.
func (s *solver) descend(open set, from int64) {
	if s.effort.Over() {
		s.partial = true
		return
	}
	s.record()
	fresh := s.visit(open, from)
	if !fresh {
		return
	}
	places, branches := len(s.list.Places), len(s.branches)
	var ahead outlook
	s.lookAhead(&ahead, open, from)
	if s.bound(&ahead.totals).Less(s.bestValue) {
		s.addBranches(&ahead, open, from)
	}
	slices.SortStableFunc(s.branches[branches:], func(a, b branch) int { return cmp.Or(compare(a.bound, b.bound), cmp.Compare(a.Begin, b.Begin)) })
	for k, end := branches, len(s.branches); k < end && s.branches[k].bound.Less(s.bestValue); k++ {
		next, mark := s.branches[k], len(s.board.Journal)
		s.board.Move(s.jobs[next.job].id, next.Placement)
		s.descend(open&^(1<<next.job), max(from, next.Begin))
		s.board.Undo(mark)
	}
	s.list.Places, s.branches = s.list.Places[:places], s.branches[:branches]
}

func compare(a, b board.Value) int {
	switch {
	case a.Less(b):
		return -1
	case b.Less(a):
		return 1
	}
	return 0
}

// record keeps the plan in hand, with the open jobs left out, if it is valid and the best so far.
func (s *solver) record() {
	if !s.board.Value().Less(s.bestValue) {
		return
	}
	mark := len(s.board.Journal)
	defer s.board.Undo(mark)
	settled := s.board.Settle()
	broken := func(jb job) bool { return jb.At.Placed() && !s.board.Locked(jb.Job) && !s.board.Consistent(jb.id) }
	if !settled || !s.board.Value().Less(s.bestValue) || slices.ContainsFunc(s.jobs, broken) {
		return
	}
	s.best, s.bestValue = s.best[:0], s.board.Value()
	for _, jb := range s.jobs {
		s.best = append(s.best, jb.At)
	}
}

// visit reports false if the search has been in this state before, at no greater cost. A state is
// all that bears on the open jobs: who they are, and the places that can still be in their way.
func (s *solver) visit(open set, from int64) bool {
	key := mix(uint64(open), from)
	for i, jb := range s.jobs {
		if open.has(i) || jb.followers&open == 0 && jb.At.Finish+s.grid.longestLead < from {
			continue
		}
		key = mix(mix(mix(key, int64(i)<<32|int64(jb.At.Mode)), jb.At.Start), jb.At.End)
		for _, r := range jb.At.Assignment.Resources {
			key = mix(key, int64(r))
		}
	}
	s.board.Steps += 2
	value := s.board.Value()
	if earlier, ok := s.seen[key]; ok && !value.Less(earlier) {
		return false
	}
	s.seen[key] = value
	return true
}

func mix(key uint64, x int64) uint64 {
	key = (key ^ uint64(x)) * 0x9e3779b97f4a7c15
	return key ^ key>>29
}

// provable reports whether the best plan is sure to be among those that the search lists. It is not
// where a job may gain by starting later than it could, or by what another job does besides making room.
func (s *solver) provable() bool {
	w := &s.board.Weights
	return w.Shift == 0 && w.Makespan == 0 && !slices.ContainsFunc(s.jobs, func(jb job) bool {
		return jb.Def.Spec.Preempts || !jb.Def.Plain
	})
}
