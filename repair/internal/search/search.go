package search

import (
	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/chance"
	"reslot/repair/internal/dispatch"
	"reslot/repair/internal/eject"
	"reslot/repair/internal/model"
	"reslot/repair/internal/place"
	"reslot/repair/internal/timeline"
)

// A Search changes a board by attempts. An attempt lifts some jobs and places some, through the
// Board's journal, and is then settled and either kept or undone; so between attempts the board is valid.
type Search struct {
	Board  *board.Board
	Placer *place.Placer
	// Rule, if set, is the dispatching rule that last suited the whole board.
	Rule *dispatch.Rule
	// Ejection repairs lateness.
	Ejection *eject.Search
	Rand     chance.Source
	notes    []note
	// Stamps make a note's marks expire without a pass to clear them.
	stamp, episode, attempt, best uint64

	// Local keeps a search to the jobs that an event disturbed, and those that these displace.
	Local bool
	// Out and conflicted are the jobs in conflict: unscheduled, or placed at a price.
	Out, conflicted []model.JobID
	// waiting finds the jobs that have been out in this episode by the room that they could use.
	waiting board.WaitingIndex
	// sinceBest holds where each job changed since the best board was, to go back there.
	sinceBest []board.Entry
	bestValue board.Value
	medians   struct{ loss, cost runningMedian }
	Counters  [moveKinds]Counter

	// movePenalty is the priority that the walk asks of each move. It keeps a search near the published
	// schedule where lost priority outranks any number of moves.
	movePenalty float64
	// stalled is set while the last round of a repair found nothing.
	stalled bool

	// The rest is scratch, kept to avoid allocation.
	lifted, found             []model.JobID
	queue, pushed, dependents []model.JobID
	stranded                  []model.JobID // jobs that this attempt could not place for want of a leader
	evictions                 []eviction
	ranked                    []rankedJob
	holds                     []timeline.Hold
}

// A note is what a search remembers of one job.
type note struct {
	// Each of these is true while it equals the current stamp of its kind.
	tried, lifted  uint64 // attempt
	listed         uint64 // stamp
	known, indexed uint64 // episode
	saved          uint64 // best

	// The rest counts only while known.
	// weight is added to the loss of a job that stays out; see breakout.go.
	weight float64
	// A waiter was waiting before the event. It is searched for only within its focus.
	waiter bool
	// An invited job is in conflict even at its baseline.
	invited             bool
	outAt, conflictedAt int32 // positions in those lists, from 1
}

// New returns a search of the board.
func New(b *board.Board) *Search {
	s := &Search{Board: b, notes: make([]note, len(b.Jobs), cap(b.Jobs))}
	s.Placer = place.New(&b.View, &s.Rand)
	s.Ejection = eject.New(b, s.Placer, &s.Rand)
	return s
}

func (s *Search) nextStamp() uint64 {
	s.stamp++
	return s.stamp
}

// Reset forgets all that earlier searches learned, so that what follows depends on the seed alone.
func (s *Search) Reset(seed, stream uint64) {
	s.Rand.Seed(seed, stream)
	s.medians.loss, s.medians.cost = runningMedian{}, runningMedian{}
	s.NewEpisode()
}

// NewEpisode forgets the jobs in conflict, and what was learned of them.
func (s *Search) NewEpisode() {
	if missing := len(s.Board.Jobs) - len(s.notes); missing > 0 {
		s.notes = append(s.notes, make([]note, missing)...)
	}
	s.episode = s.nextStamp()
	s.Out, s.conflicted = s.Out[:0], s.conflicted[:0]
	s.waiting.Reset()
	s.stalled = false
	s.Placer.NewEpisode()
}

func (s *Search) newAttempt() {
	s.attempt = s.nextStamp()
	s.lifted, s.stranded = s.lifted[:0], s.stranded[:0]
	s.Placer.NewAttempt()
}

func (s *Search) note(j model.JobID) *note {
	n := &s.notes[j]
	if n.known != s.episode {
		n.known, n.waiter, n.invited = s.episode, false, false
		n.outAt, n.conflictedAt, n.weight = 0, 0, 0
	}
	return n
}

// evict lifts a job and lists it to be placed again in this attempt.
func (s *Search) evict(j model.JobID) {
	jb := &s.Board.Jobs[j]
	if jb.At.Placed() {
		if s.Board.Started(jb) {
			s.Board.Interrupted = basic.AppendNew(s.Board.Interrupted, j)
		}
		s.Placer.Memo(j).LastStart = jb.At.Start
		s.Board.Lift(j)
	}
	n := &s.notes[j]
	n.tried = 0
	if n.lifted != s.attempt {
		n.lifted = s.attempt
		s.lifted = append(s.lifted, j)
	}
}

// once makes one attempt, and keeps it if it is a gain.
func (s *Search) once(attempt func(*Search, model.JobID), seed model.JobID) {
	before := s.Board.Value()
	s.newAttempt()
	attempt(s, seed)
	s.Board.KeepIfBetter(before)
}

// Classify files a job under Out or conflicted, or under neither if it is not in conflict.
func (s *Search) Classify(j model.JobID) {
	jb, n := &s.Board.Jobs[j], s.note(j)
	out := !jb.At.Placed() && !jb.Fixed
	conflicted := s.Board.CouldDoBetter(jb) && (!s.Local || n.invited || !jb.AtBaseline())
	if out && n.indexed != s.episode {
		n.indexed = s.episode
		s.waiting.Add(j, jb.Def)
	}
	s.file(&s.Out, j, out, func(n *note) *int32 { return &n.outAt })
	s.file(&s.conflicted, j, conflicted, func(n *note) *int32 { return &n.conflictedAt })
}

func (s *Search) file(list *[]model.JobID, j model.JobID, belongs bool, position func(*note) *int32) {
	switch at := position(&s.notes[j]); {
	case belongs && *at == 0:
		*list = append(*list, j)
		*at = int32(len(*list))
	case !belongs && *at != 0:
		last := (*list)[len(*list)-1]
		(*list)[*at-1], *position(&s.notes[last]) = last, *at
		*list, *at = (*list)[:len(*list)-1], 0
	}
}

// Invite puts a job in conflict even if it is at its baseline.
func (s *Search) Invite(j model.JobID) {
	s.note(j).invited = true
	s.Classify(j)
}

// IsOut reports whether a job is in conflict for want of a place.
func (s *Search) IsOut(j model.JobID) bool { return s.note(j).outAt != 0 }
