package eject

import (
	"math"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// A note is what the jobs that follow one ask of it.
type note struct {
	run uint64
	// placed equals the attempt in which the job has been given a place.
	placed uint64
	// last is its most pressing follower, or itself. For that to be on time, the job has to end by due if
	// no follower ever waits, and by safe if each waits as long as it might.
	last      model.JobID
	due, safe int64
	// weight is the cost of a second past that, and followers their number on the way.
	followers int32
	weight    float64
	seed      bool
	// learned is what its last placing in a chain added to the cost, if it is known.
	learned float64
	known   bool
}

func (s *Search) note(j model.JobID) *note {
	if s.notes[j].run != s.run {
		s.describe(j, mostDepth)
	}
	return &s.notes[j]
}

func (s *Search) describe(j model.JobID, depth int) {
	b := s.board
	jb, n := &b.Jobs[j], &s.notes[j]
	*n = note{run: s.run, due: jb.Def.Due, safe: jb.Def.Due, last: j}
	b.Steps += 2
	if jb.Def.Due < model.Forever {
		n.weight = b.Weights.Late * float64(jb.Def.Priority)
	}
	for _, l := range jb.Followers[:min(len(jb.Followers), depth)] {
		next, def := &s.notes[l.Job], b.Jobs[l.Job].Def
		if next.run != s.run {
			s.describe(l.Job, depth-1)
		}
		if due := b.LatestStart(def, next.due) - l.MinGap; next.due < model.Forever && due < n.due {
			n.due, n.last = due, next.last
			n.safe = b.LatestStart(def, next.safe) - l.MinGap - int64(mostQueueing*float64(def.Modes[0].Length))
		}
		n.followers, n.weight = max(n.followers, next.followers+1), max(n.weight, next.weight)
	}
}

// aim is the end by which this attempt expects a job to add no lateness.
func (s *Search) aim(n *note) int64 { return n.due - int64(s.queueing*float64(n.due-n.safe)) }

// leeway returns the last end that leaves a job's followers where they are, and the last that is
// likely to add no lateness.
func (s *Search) leeway(j model.JobID) (float, slack int64) {
	jb, n := &s.board.Jobs[j], s.note(j)
	float, slack = model.Forever, s.aim(n)
	for i := range jb.Followers {
		if l := &jb.Followers[i]; s.board.Jobs[l.Job].At.Placed() {
			float = min(float, s.board.Jobs[l.Job].At.Start-l.MinGap)
		}
	}
	if float < model.Forever {
		slack = max(slack, min(float, jb.Def.Due))
	}
	return float, slack
}

// delayCost estimates what it costs for a job to end at a time, beside the jobs that it displaces.
func (s *Search) delayCost(n *note, end, float, slack int64) float64 {
	cost := n.weight * float64(max(0, end-slack))
	if end > float {
		cost += s.followerPrice * float64(n.followers)
	}
	return cost
}

// price estimates what it costs to displace a job: its move, and either the wait until there is free room,
// or a shorter wait and its work, which is then passed on from job to job. Experience corrects that.
func (s *Search) price(j model.JobID) float64 {
	jb, n := &s.board.Jobs[j], s.note(j)
	s.board.Steps++
	switch {
	case s.follows(jb):
		return 0 // delayCost has counted it
	case n.placed == s.attempt, !s.movable(jb):
		return math.Inf(1)
	}
	float, slack := s.leeway(j)
	slack = max(slack, jb.At.End)
	passing := s.workPrice * s.work(&jb.At) * max(s.meanHold, float64(s.free-jb.At.Begin))
	waiting := s.delayCost(n, max(s.free, jb.At.End)+jb.At.End-jb.At.Start, float, slack)
	price := min(waiting, passing+s.delayCost(n, jb.At.End+s.hop, float, slack))
	if n.known {
		price += learnedShare * (n.learned - price)
	}
	if jb.AtBaseline() {
		price += s.movePrice()
	}
	return price
}

func (s *Search) follows(jb *board.Job) bool {
	for i := range jb.Leaders {
		if jb.Leaders[i].Job == s.current {
			return true
		}
	}
	return false
}

// work is the time that a placement holds, in mean jobs, times its largest share of units.
func (s *Search) work(p *model.Placement) float64 {
	var amount int32
	for _, u := range p.Uses() {
		amount = max(amount, u.Amount)
	}
	return float64(p.Finish-p.Begin) * float64(amount) / s.meanWork
}
