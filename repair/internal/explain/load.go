package explain

import (
	"reslot/repair/internal/model"
)

// AtLoad returns the reason for a job's place, or its lack of one, after a load.
func (r *Reasoner) AtLoad(j model.JobID) string {
	jb := &r.board.Jobs[j]
	cause, blamed := r.Blame[j]
	switch {
	case blamed && r.How[j] != "":
		cause = r.How[j] + " after " + cause
	case blamed:
	case jb.At.Placed() && jb.AtBaseline():
		return "as loaded"
	case !jb.Baseline.Placed() && jb.At.Placed():
		return "placed at load"
	case !jb.Baseline.Placed():
		return "unscheduled: " + r.diagnose(j).text
	case jb.BaselineLost:
		cause = "its place is not valid in the loaded problem"
	case r.hasRoomAtBaseline(j) || r.displacer(j) >= 0:
		cause = r.directCause(j).phrase + " at load"
	default:
		cause = "its place clashed with other work in the loaded problem"
	}
	if !jb.At.Placed() {
		return cause + "; unscheduled: " + r.diagnose(j).text
	}
	return cause
}

func (r *Reasoner) hasRoomAtBaseline(j model.JobID) bool {
	baseline := &r.board.Jobs[j].Baseline
	for _, u := range baseline.Uses() {
		for _, h := range r.board.Resources[u.Resource].Overlapping(nil, baseline.Begin, baseline.Finish) {
			if h.Job != j {
				return false
			}
		}
	}
	return true
}
