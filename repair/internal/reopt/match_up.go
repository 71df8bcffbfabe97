package reopt

import (
	"cmp"
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// A matchUp watches a sweep for a time from which the old plan can go on as it was (Bean, Birge,
// Mittenthal and Noon). Idle time brings that about, and nothing after it then has to move.
type matchUp struct {
	board *board.Board
	// rest are the old places of the sweep's jobs in order of time, from the first that it has not placed.
	rest []board.Entry
	// late are the jobs that it has to place first.
	late []model.JobID
	// finish is the last of the holds in the journal's first entries, of which seen is the number.
	finish int64
	seen   int
}

// liftForMatchUp lifts jobs, and remembers where they were.
func liftForMatchUp(b *board.Board, jobs, late []model.JobID) *matchUp {
	m := &matchUp{board: b, late: late, finish: -model.Forever}
	first := len(b.Journal)
	liftLatestFirst(b, jobs)
	m.rest, m.seen = slices.Clone(b.Journal[first:]), len(b.Journal)
	slices.SortFunc(m.rest, func(x, y board.Entry) int { return cmp.Compare(x.Was.Begin, y.Was.Begin) })
	return m
}

// reached reports whether the jobs that are still out could all go back, with the sweep at a time.
func (m *matchUp) reached(now int64) bool {
	b := m.board
	for len(m.late) > 0 && b.Jobs[m.late[0]].At.Placed() {
		m.late = m.late[1:]
	}
	for len(m.rest) > 0 && b.Jobs[m.rest[0].Job].At.Placed() {
		m.rest = m.rest[1:]
	}
	if len(m.late) > 0 || len(m.rest) == 0 || m.rest[0].Was.Begin < now {
		return false
	}
	for ; m.seen < len(b.Journal); m.seen++ {
		m.finish = max(m.finish, b.Jobs[b.Journal[m.seen].Job].At.Finish)
	}
	for i := 0; i < len(m.rest) && m.rest[i].Was.Begin <= m.finish; i++ {
		if old := &m.rest[i]; !b.Jobs[old.Job].At.Placed() && !m.fits(old) {
			return false
		}
	}
	return true
}

func (m *matchUp) fits(old *board.Entry) bool {
	limits := m.board.LinkBounds(&m.board.Jobs[old.Job], board.EveryLink)
	return limits.Admits(&old.Was) && m.board.HasRoom(old.Job, &old.Was)
}

// putBack returns the jobs that are still out to their old places, where those are free.
func (m *matchUp) putBack() {
	for i := range m.rest {
		if old := &m.rest[i]; !m.board.Jobs[old.Job].At.Placed() && m.fits(old) {
			m.board.Move(old.Job, old.Was)
		}
	}
}
