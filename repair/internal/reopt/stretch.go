package reopt

import (
	"iter"
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/dispatch"
	"reslot/repair/internal/model"
	"reslot/repair/internal/search"
)

// Redispatch dispatches again, on the live board, about a number of holds from a time on, around a resource,
// with the given jobs that are late. It stops where it matches up with the old plan. The result is left in
// the journal, and is valid if it reports true. It does not try unless the jobs have some least lateness.
func Redispatch(s *search.Search, around model.ResourceID, begin int64, holds int, late []model.JobID, leastLate int64) (valid bool) {
	b := s.Board
	block := BlockOf(b, around)
	end := windowEnd(b, block, begin, holds)
	jobs := stretchOf(b, beginningWithin(b, block, begin, end), late, holds+holds/4)
	var lateness int64
	for _, j := range jobs {
		lateness += b.Jobs[j].Tally.Late
		begin = min(begin, b.Jobs[j].At.Begin)
	}
	if lateness < leastLate {
		return false
	}
	old := liftForMatchUp(b, jobs, late)
	d := dispatch.New(b, s.Placer, jobs, begin)
	// The tuned rule suited the schedule as it was then, and events may have crowded it since.
	rule := d.FirstRule()
	if s.Rule != nil && s.Rand.OneIn(2) {
		rule = *s.Rule
	}
	limit := b.Steps + stretchStepsPerJob*int64(holds)
	d.Run(rule, func() bool { return d.Now() > end || b.Steps > limit || old.reached(d.Now()) })
	if old.reached(d.Now()) {
		old.putBack()
	}
	// What is left over has to look far for room, so only a little can be.
	left := slices.DeleteFunc(jobs, func(j model.JobID) bool { return b.Jobs[j].At.Placed() })
	for few := range slices.Chunk(left, leftoverBatch) {
		if b.Steps > limit {
			return false
		}
		s.Refill(few)
	}
	return b.Settle()
}

// stretchOf lists the late jobs with their leaders, the others that are given, and all that follow those,
// as far as they may move and up to a limit.
func stretchOf(b *board.Board, given iter.Seq[model.JobID], late []model.JobID, most int) (jobs []model.JobID) {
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
	for j := range given {
		if len(jobs) >= most {
			break
		}
		add(j)
	}
	for i := 0; i < len(jobs) && len(jobs) < most; i++ {
		for _, l := range b.Jobs[jobs[i]].Followers {
			add(l.Job)
		}
	}
	b.Steps += int64(len(jobs))
	return jobs
}

// beginningWithin yields the job of each hold that begins on a block in a span.
func beginningWithin(b *board.Board, block []model.ResourceID, begin, end int64) iter.Seq[model.JobID] {
	return func(yield func(model.JobID) bool) {
		for _, id := range block {
			r := &b.Resources[id]
			for i, last := r.From(begin), r.From(end); i < last; i++ {
				if !yield(r.At(i).Job) {
					return
				}
			}
		}
	}
}
