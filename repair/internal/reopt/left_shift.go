package reopt

import (
	"cmp"
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/place"
	"reslot/repair/internal/search"
)

// LeftShift gives the idle time that is about to pass, around a resource, to the jobs that are ready for
// it. That makes no job less late by itself. But time that has passed is lost for good, and the room
// that these jobs leave is still to come, where late jobs can use it.
func LeftShift(s *search.Search, around model.ResourceID) (freed []board.Vacancy) {
	b := s.Board
	if b.Totals.Tardy < fewestTardy {
		return nil
	}
	block := BlockOf(b, around)
	jobs := nextJobs(b, block)
	end := min(windowEnd(b, block, b.Earliest, idleHolds), b.LastEnd())
	rate := worthOfSecond(b, jobs, end)
	if rate <= b.Weights.Shift {
		return nil
	}
	price := max(leftShiftPrice*b.Weights.Move, leftShiftLatenessShare*b.MeanLateness())
	least := max(1, float64(b.Slack), price/(rate-b.Weights.Shift))
	if least > float64(end-b.Earliest) {
		return nil
	}
	s.Placer.NewAttempt()
	s.Placer.Policy.Tie = place.Earliest
	for _, j := range jobs {
		jb := &b.Jobs[j]
		last := jb.At.Start - 1
		if jb.AtBaseline() {
			last = min(end, jb.At.Start-int64(least))
		}
		was := jb.At
		moved := startBy(s, j, last)
		if moved {
			freed = b.RoomOf(freed, &was, "")
		}
	}
	return freed
}

// nextJobs lists the movable jobs of a block's next holds, in order of time.
func nextJobs(b *board.Board, block []model.ResourceID) (jobs []model.JobID) {
	for j := range beginningWithin(b, block, b.Earliest, windowEnd(b, block, b.Earliest, readyHolds)) {
		if len(jobs) == 2*readyHolds {
			break // on a large pool, any number may begin together
		}
		jobs = append(jobs, j)
	}
	b.Steps += 2 * int64(len(jobs))
	jobs = slices.DeleteFunc(jobs, func(j model.JobID) bool { return !dispatchable(b, &b.Jobs[j]) })
	slices.SortFunc(jobs, func(i, j model.JobID) int {
		return cmp.Or(cmp.Compare(b.Jobs[i].At.Begin, b.Jobs[j].At.Begin), cmp.Compare(i, j))
	})
	return slices.Compact(jobs)
}

// worthOfSecond estimates the lateness that is saved if one of the jobs starts a second sooner: all the
// late ones gain by it, but it is only one of those that run side by side until the end.
func worthOfSecond(b *board.Board, jobs []model.JobID, end int64) float64 {
	var weight, held float64
	for _, j := range jobs {
		jb := &b.Jobs[j]
		if jb.Tally.Late > 0 {
			weight += b.Weights.Late * float64(jb.Def.Priority)
		}
		if jb.At.Begin < end {
			held += float64(jb.At.Finish - jb.At.Begin)
		}
	}
	return weight / max(1, held/float64(max(1, end-b.Earliest)))
}

// startBy moves a job to its first free place, if that starts by a time and only the move has a cost.
func startBy(s *search.Search, j model.JobID, last int64) (moved bool) {
	b := s.Board
	jb := &b.Jobs[j]
	limits := b.LinkBounds(jb, board.EveryLink)
	limits.StartWithin(-model.Forever, last)
	limits.EndWithin(-model.Forever, jb.At.End)
	if opens, _ := jb.Def.Hull(); max(limits.FirstStart, opens) > limits.LastStart {
		return false
	}
	was, before := jb.At, b.ValueBesideMoves()
	b.Lift(j)
	p, ok := s.Placer.Earliest(j, was.Mode, limits, model.AnyResource)
	if ok {
		b.Move(j, p)
		ok = b.Settle()
	}
	moved = ok && !before.Less(b.ValueBesideMoves()) && len(p.Parts()) <= len(was.Parts())
	b.KeepIf(moved)
	return moved
}
