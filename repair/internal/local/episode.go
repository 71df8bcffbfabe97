package local

import (
	"cmp"
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/search"
)

// A conflict is a job in conflict, or with a job of -1 a vacancy.
type conflict struct {
	time    int64
	job     model.JobID
	vacancy *board.Vacancy
}

func (rep *Repair) conflicts() []conflict {
	var list []conflict
	for _, j := range rep.unplaced() {
		opens, _ := rep.board.Jobs[j].Def.Hull()
		list = append(list, conflict{time: max(rep.search.Placer.PreferredStart(j), opens), job: j})
	}
	for _, j := range rep.board.Touched {
		if jb := &rep.board.Jobs[j]; !jb.AtBaseline() && rep.board.CouldDoBetter(jb) {
			list = append(list, conflict{time: jb.At.Start, job: j})
		}
	}
	for _, j := range rep.Relaxed {
		if jb := &rep.board.Jobs[j]; rep.board.CouldDoBetter(jb) {
			list = append(list, conflict{time: jb.At.Start, job: j})
		}
	}
	for i := range rep.Vacancies {
		if v := &rep.Vacancies[i]; v.End > rep.board.Earliest {
			list = append(list, conflict{time: v.Begin, job: -1, vacancy: v})
		}
	}
	slices.SortStableFunc(list, func(a, b conflict) int { return cmp.Compare(a.time, b.time) })
	return list
}

// searchLocally anneals the conflicts, a few that are close in time together. It reports whether
// there was anything to search for.
func (rep *Repair) searchLocally(whole *search.Effort, patience float64) (searched bool) {
	conflicts := rep.conflicts()
	for len(conflicts) > 0 && !whole.Over() {
		n := min(together, len(conflicts))
		e := whole
		if n < len(conflicts) && !rep.limits.explicit() {
			e = whole.Share(float64(n) / float64(len(conflicts)))
		}
		rep.openEpisode(conflicts[:n])
		searched = searched || rep.search.HasConflicts()
		rep.search.AnnealInRounds(e, patience)
		conflicts = conflicts[n:]
	}
	return searched
}

func (rep *Repair) openEpisode(conflicts []conflict) {
	s := rep.search
	s.NewEpisode()
	var rooms []board.Vacancy
	for _, tr := range conflicts {
		if tr.vacancy != nil {
			rooms = append(rooms, *tr.vacancy)
		} else {
			s.Invite(tr.job)
		}
	}
	switch {
	case rep.board.Count <= search.TinyJobs && (s.Losing() || len(rooms) > 0):
		rep.inviteAll()
	case len(rooms) > 0:
		rep.inviteAround(rooms)
	}
}
