package review

import (
	"reslot/repair/internal/model"
)

// bindIfPossible holds a job that wants a place to the longest gaps that may lapse, unless they leave it none.
func (rev *Review) bindIfPossible(j model.JobID) {
	if jb := &rev.board.Jobs[j]; rev.board.Lapsing && jb.MayLapse() {
		rev.board.Set(j, jb.At) // so that lapseUnmet finds it
		rev.board.SetLapsed(j, false, rev.undo.SaveJob)
		rev.board.SetLapsed(j, !rev.placer.Placeable(j), rev.undo.SaveJob)
	}
}

// lapseUnmet frees the jobs that are left out of the longest gaps that may lapse, and lists them to be placed.
func (rev *Review) lapseUnmet() {
	if !rev.board.Lapsing {
		return
	}
	for _, j := range rev.board.Touched {
		if jb := &rev.board.Jobs[j]; jb.At.Placed() || !jb.MayLapse() {
			continue
		}
		if changed := rev.board.SetLapsed(j, true, rev.undo.SaveJob); changed {
			rev.repair.Pending = append(rev.repair.Pending, j)
		}
	}
}
