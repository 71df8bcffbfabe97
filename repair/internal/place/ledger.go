package place

import (
	"slices"

	"reslot/repair/internal/model"
)

// longest is the most work that the job may get in the mode being scanned.
func (f *fitter) longest() int64 {
	if f.job.Def.Owner == nil {
		return f.mode.Length
	}
	return min(f.mode.Length, f.board.QuotaLeft(f.job))
}

// firstInStock passes over the starts at which a job that only takes would find too little. What a job
// gives depends on its end, which is left to each gap.
func (f *fitter) firstInStock(from, to int64) int64 {
	flows := f.job.Def.Flows
	if len(flows) == 0 || slices.ContainsFunc(flows, func(flow model.Flow) bool { return flow.Gives > 0 }) {
		return from
	}
	if from < f.stockFrom || from > f.stockUntil {
		f.stockFrom, f.stockUntil = from, from
	}
	f.stockUntil = f.board.FirstInStock(f.job, f.stockUntil, to, 0)
	return f.stockUntil
}
