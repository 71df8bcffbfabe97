package local

import (
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/reopt"
	"reslot/repair/internal/search"
	"reslot/repair/internal/timeline"
)

// Freed room can help jobs that do not fit in it: a neighbour may move there and make way, or a job
// may leave a worse place. These invite such jobs into an episode.

// inviteAround invites a few jobs for each room: first the waiting ones that could use it, then those
// that wait for another resource at that time, and the placed ones there that could do better.
func (rep *Repair) inviteAround(rooms []board.Vacancy) {
	s, invitations := rep.search, jobsPerRoom*len(rooms)
	elsewhere := rep.onOtherResources(rooms)
	for _, list := range [...][]board.Vacancy{rooms, elsewhere} {
		waiters, _ := s.WaitingFor(list)
		for _, w := range waiters {
			if invitations > 0 && !s.IsOut(w.Job) && s.Placer.Placeable(w.Job) {
				s.InviteWaiter(&w)
				invitations--
			}
		}
	}
	invitations = jobsPerRoom * len(rooms)
	wants := func(m model.Mode) bool {
		return slices.ContainsFunc(rooms, func(v board.Vacancy) bool { return slices.Contains(m.Needs.Resources, v.Resource) })
	}
	for _, v := range slices.Concat(rooms, elsewhere) {
		r := &rep.board.Resources[v.Resource]
		first := max(0, r.From(max(v.Begin, rep.board.Earliest))-1)
		for i, end := first, min(r.Len(), r.From(v.End)+1, first+holdsPerRoom); i < end && invitations > 0; i++ {
			if j := r.At(i).Job; rep.board.CouldDoBetter(&rep.board.Jobs[j]) && slices.ContainsFunc(rep.board.Jobs[j].Def.Modes, wants) {
				s.Invite(j)
				invitations--
			}
		}
	}
}

// waitingForDropped returns the best few waiting jobs that could use what is still free of the places
// of the jobs that this turn has dropped.
func (rep *Repair) waitingForDropped() (waiters []search.Waiter) {
	var rooms []board.Vacancy
	for _, j := range rep.board.Touched {
		jb := &rep.board.Jobs[j]
		if jb.Def == nil || jb.At.Placed() {
			continue
		}
		for _, u := range jb.Baseline.Uses() {
			h := jb.Baseline.HoldOf(j, u)
			part := max(1, int64(leastFreeShare*float64(h.End-h.Begin)))
			want := timeline.Want{Amount: int64(u.Amount), Least: part, Full: part}
			if begin, end := rep.board.RoomOn(&rep.board.Resources[u.Resource], jb, max(h.Begin, rep.board.Earliest), h.End, want); begin < end {
				rooms = append(rooms, board.Vacancy{Resource: u.Resource, Begin: begin, End: end})
			}
		}
	}
	candidates, _ := rep.search.WaitingFor(rooms)
	for _, w := range candidates {
		if len(waiters) < droppedWaiters && !slices.Contains(rep.Pending, w.Job) && rep.search.Placer.Placeable(w.Job) {
			waiters = append(waiters, w)
		}
	}
	return waiters
}

// onOtherResources returns the rooms' times on the other resources of their blocks.
func (rep *Repair) onOtherResources(rooms []board.Vacancy) []board.Vacancy {
	var elsewhere []board.Vacancy
	for i, v := range rooms {
		if i > 0 && v.Begin == rooms[i-1].Begin && v.End == rooms[i-1].End {
			continue // one job's room on several resources
		}
		for _, r := range reopt.BlockOf(rep.board, v.Resource) {
			if r != v.Resource {
				elsewhere = append(elsewhere, board.Vacancy{Resource: r, Begin: v.Begin, End: v.End, Why: v.Why})
			}
		}
	}
	return elsewhere
}
