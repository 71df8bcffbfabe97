package repair

import (
	"slices"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/model"
	"reslot/schedule"
)

// describeLoad lists a load's differences from the previous schedule, or from none. It returns where each job is.
func (t *turn) describeLoad(plan *Plan, previous *Engine) []schedule.Standing {
	standings := make([]schedule.Standing, len(t.board.Jobs))
	changes, reasons := make([]schedule.Change, 0, len(t.board.Jobs)), t.newReasoner(nil)
	var moved, shift int64
	for j := range model.JobID(len(t.board.Jobs)) {
		jb := &t.board.Jobs[j]
		change := schedule.Change{Job: t.records[j].name, To: t.board.Written(&jb.At), Due: jb.Def.Spec.Due}
		standings[j] = schedule.Standing{Job: change.Job, Placement: change.To}
		known := false
		if previous != nil {
			var old model.JobID
			if old, known = previous.jobIDs[change.Job]; known {
				change.From = previous.board.Written(&previous.board.Jobs[old].At)
			}
		}
		listed := !known || !samePlacement(change.From, change.To) || change.To != nil && change.From.State != change.To.State
		if listed {
			change.Reason = reasons.AtLoad(j)
			changes = append(changes, change)
		} else if t.announced[j] && !jb.At.Placed() {
			t.records[j].reason = reasons.AtLoad(j)
		}
		if change.From != nil && change.To != nil && !samePlacement(change.From, change.To) {
			moved, shift = moved+1, shift+basic.Abs(jb.At.Start-change.From.Start.Unix())
		}
	}
	// Moves count from what was published, not from what the file gave.
	totals := t.board.Totals
	t.board.Totals.Moved, t.board.Totals.Shift = moved, shift
	score := t.board.Score()
	t.board.Totals = totals
	if previous != nil {
		for _, old := range previous.inOrder(previous.board.LiveJobs()) {
			name := previous.records[old].name
			if _, kept := t.jobIDs[name]; !kept {
				from := previous.board.Written(&previous.board.Jobs[old].At)
				changes = append(changes, schedule.Change{Job: name, Reason: "not in the loaded problem", From: from, Removed: true})
			}
		}
	}
	plan.Update.Changes = changes
	t.describeScore(plan, score)
	return standings
}

// wholeDelta returns all that a store needs after a load of the given jobs.
func (e *Engine) wholeDelta(jobs []schedule.Job, standings []schedule.Standing) schedule.Delta {
	if !e.options.Owned {
		return schedule.Delta{Whole: e.problem(everyReason)}
	}
	whole := e.frame()
	whole.Jobs, whole.Memory = jobs, e.memory.Rows()
	for j := range standings {
		standings[j].Reason = e.records[j].reason
	}
	return schedule.Delta{Whole: whole, Standings: standings}
}

func samePlacement(a, b *schedule.Placement) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Start.Unix() == b.Start.Unix() && a.End.Unix() == b.End.Unix() && a.Mode == b.Mode && slices.Equal(a.Resources, b.Resources) &&
		slices.EqualFunc(a.Pieces, b.Pieces, func(x, y schedule.Placement) bool { return samePlacement(&x, &y) })
}
