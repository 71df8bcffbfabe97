package search

import (
	"reslot/repair/internal/board"
	"reslot/repair/internal/chance"
	"reslot/repair/internal/model"
)

// Vacated is the room that an attempt has left, and the waiting jobs that could use some of it.
type Vacated struct {
	Begin, End int64
	Mask       model.ResourceMask
	jobs       []model.JobID
}

// vacatedRoom returns the room that the journal's changes left. Its jobs last until s.found is next used.
func (s *Search) vacatedRoom() Vacated {
	room := Vacated{Begin: model.Forever, End: -model.Forever}
	if len(s.Out) == 0 {
		return room
	}
	s.found = s.found[:0]
	for i := range s.Board.Journal {
		was := &s.Board.Journal[i].Was
		if was.Same(&s.Board.Jobs[s.Board.Journal[i].Job].At) {
			continue
		}
		for _, u := range was.Uses() {
			s.Board.Steps++
			gap := s.Board.Resources[u.Resource].Def.LongestGap
			s.found = s.waiting.Find(s.found, u.Resource, was.Begin-gap, was.Finish+gap)
			room.Begin, room.End, room.Mask = min(room.Begin, was.Begin-gap), max(room.End, was.Finish+gap), room.Mask|was.Assignment.Mask
		}
	}
	s.Board.Steps += int64(len(s.found)) / 16
	stamp := s.nextStamp()
	room.jobs = s.found[:0]
	for _, j := range s.found {
		if n := &s.notes[j]; n.outAt != 0 && n.listed != stamp && n.lifted != s.attempt {
			n.listed = stamp
			room.jobs = append(room.jobs, j)
		}
	}
	chance.Shuffle(&s.Rand, room.jobs)
	room.jobs = room.jobs[:min(len(room.jobs), mostWaiters)]
	return room
}

func (s *Search) admitWaiting(room Vacated) {
	s.Order(room.jobs, func(j model.JobID) (float64, float64) { return -float64(s.Board.Jobs[j].Def.Priority), 0 })
	for _, j := range room.jobs {
		s.admitTo(j, &room)
	}
	s.admitDependents()
}

// admitTo admits a waiting job. It had no place before, so only the vacated room can give it one.
func (s *Search) admitTo(j model.JobID, room *Vacated) {
	jb := &s.Board.Jobs[j]
	if jb.At.Placed() || s.notes[j].tried == s.attempt {
		return
	}
	if len(jb.Leaders) > 0 || len(jb.Followers) > 0 || jb.Group != nil || jb.Def.InPieces() {
		s.admitAll(j)
		return
	}
	var longest int64
	for i := range jb.Def.Modes {
		longest = max(longest, jb.Def.Modes[i].Hold())
	}
	limits := s.Board.LinkBounds(jb, board.EveryLink)
	limits.StartWithin(room.Begin-longest, model.Forever)
	limits.EndWithin(-model.Forever, room.End+longest)
	if p, ok := s.Placer.Fit(j, limits, room.Mask); ok && s.worthPlacing(jb, &p) {
		s.Board.Move(j, p)
	}
}
