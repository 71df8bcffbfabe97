package search

import (
	"cmp"
	"math"
	"slices"

	"reslot/repair/internal/model"
)

type rankedJob struct {
	job        model.JobID
	rank, then float64
}

// Order sorts jobs by a rank, least first, and then by a second one.
func (s *Search) Order(jobs []model.JobID, rank func(model.JobID) (first, then float64)) {
	s.ranked = s.ranked[:0]
	for _, j := range jobs {
		first, then := rank(j)
		s.ranked = append(s.ranked, rankedJob{j, first, then})
	}
	slices.SortFunc(s.ranked, func(a, b rankedJob) int {
		switch {
		case a.rank != b.rank:
			return cmp.Compare(a.rank, b.rank)
		case a.then != b.then:
			return cmp.Compare(a.then, b.then)
		}
		return cmp.Compare(a.job, b.job)
	})
	for i := range jobs {
		jobs[i] = s.ranked[i].job
	}
	s.Board.Steps += int64(len(jobs)) / 2
}

// ByDensity ranks pins first, then by priority a second in broad classes, then by deadline. Within a
// class a long list thus sweeps through time, which keeps the timelines' edits close together.
func (s *Search) ByDensity(j model.JobID) (class, deadline float64) {
	jb := &s.Board.Jobs[j]
	_, closes := jb.Def.Hull()
	deadline = float64(min(closes, jb.Def.Due))
	switch {
	case jb.Def.StartPinned():
		return math.Inf(-1), -float64(jb.Def.Priority)
	case jb.Def.Pinned:
		return -math.MaxFloat64, -float64(jb.Def.Priority)
	}
	return -math.Round(classesPerDoubling * math.Log2(jb.Def.Density())), deadline
}
