package reopt

import (
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/dispatch"
	"reslot/repair/internal/model"
	"reslot/repair/internal/search"
)

// Redispatch dispatches again, on the live board, about a number of holds from now on, around a resource,
// with the given jobs that are late. The result is left in the journal, and is valid if it reports true.
func Redispatch(s *search.Search, around model.ResourceID, holds int, late []model.JobID) (valid bool) {
	b := s.Board
	block := BlockOf(b, around)
	end := windowEnd(b, block, b.Earliest, holds)
	jobs := stretchOf(b, block, end, late, holds+holds/4)
	liftLatestFirst(b, jobs)
	d := dispatch.New(b, s.Placer, jobs)
	rule := s.Rule
	if rule == nil {
		rule = new(d.NewTuner(&s.Rand).Next())
	}
	limit := b.Steps + stretchStepsPerJob*int64(holds)
	d.Run(*rule, func() bool { return d.Now() > end || b.Steps > limit })
	// What is left over has to look far for room, so only a little can be.
	left := slices.DeleteFunc(jobs, func(j model.JobID) bool { return b.Jobs[j].At.Placed() })
	for few := range slices.Chunk(left, 8) {
		if b.Steps > limit {
			return false
		}
		s.Refill(few)
	}
	return b.Settle()
}

// stretchOf lists the movable jobs that begin before a time, the late ones with their leaders, and all
// that follow those, up to a limit.
func stretchOf(b *board.Board, block []model.ResourceID, end int64, late []model.JobID, most int) (jobs []model.JobID) {
	listed := map[model.JobID]bool{}
	add := func(j model.JobID) {
		if jb := &b.Jobs[j]; !listed[j] && jb.At.Placed() && dispatchable(b, jb) {
			listed[j] = true
			jobs = append(jobs, j)
		}
	}
	for _, j := range late {
		add(j)
	}
	for i := 0; i < len(jobs) && len(jobs) < most/2; i++ {
		for _, l := range b.Jobs[jobs[i]].Leaders {
			add(l.Job)
		}
	}
	for _, id := range block {
		r := &b.Resources[id]
		for i, last := r.From(b.Earliest), r.From(end); i < last && len(jobs) < most; i++ {
			add(r.At(i).Job)
		}
	}
	for i := 0; i < len(jobs) && len(jobs) < most; i++ {
		for _, l := range b.Jobs[jobs[i]].Followers {
			add(l.Job)
		}
	}
	b.Steps += int64(len(jobs))
	return jobs
}
