package board

import (
	"reslot/repair/internal/model"
)

// Settle makes the board valid again after the journal's changes. Each change kept clear of the
// other jobs, so what remains are the rules about absence: a job needs its leaders, a group is whole,
// two jobs that became neighbours need their gap, and no stock or quota is overdrawn.
// It lifts the jobs that break these, and
// reports false if one of them may not be lifted.
func (b *Board) Settle() bool {
	b.stuck = false
	for i := 0; (i < len(b.Journal) || len(b.ledgerChanges.unsettled) > 0) && !b.stuck; { // the lists grow
		if i == len(b.Journal) {
			b.settleStocks()
			continue
		}
		j, was := b.Journal[i].Job, b.Journal[i].Was
		i++
		if jb := &b.Jobs[j]; jb.Def != nil && !jb.Def.Plain {
			b.settlePieces(j)
			b.settleQuota(jb)
		}
		b.settleLinks(j)
		b.settleGroup(b.Jobs[j].Group)
		b.settleGaps(j, &was)
	}
	return !b.stuck && b.interruptionsNeeded()
}

// drop lifts a job unless it is already out or has started. A locked one fails the settling.
func (b *Board) drop(j model.JobID) {
	switch jb := &b.Jobs[j]; {
	case b.stuck, !b.Planned(jb):
	case b.Locked(jb):
		b.stuck = true
	default:
		b.Lift(j)
	}
}

// KeepIfBetter settles the attempt in the journal, and keeps it if it beats the value before it.
func (b *Board) KeepIfBetter(before Value) bool {
	valid := b.Settle()
	better := valid && b.Value().Less(before)
	b.KeepIf(better)
	return better
}

// KeepIf makes the journal's changes final, or else undoes them all.
func (b *Board) KeepIf(good bool) {
	if good {
		b.Keep()
	} else {
		b.Undo(0)
	}
}
