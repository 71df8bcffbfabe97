package board

import (
	"reslot/repair/internal/model"
)

// Settle makes the board valid again after the journal's changes. Each change kept clear of the
// other jobs, so what remains are the rules about absence: a job needs its leaders, a group is whole,
// and two jobs that became neighbours need their gap. It lifts the jobs that break these, and
// reports false if one of them may not be lifted.
func (b *Board) Settle() bool {
	for i := 0; i < len(b.Journal); i++ { //nolint:intrange // the list grows
		j, was := b.Journal[i].Job, b.Journal[i].Was
		if !b.settleLinks(j) || !b.settleGroup(b.Jobs[j].Group) {
			return false
		}
		for _, u := range was.Uses() {
			if r := &b.Resources[u.Resource]; r.Def.Sequenced && !b.settleGap(r, r.Index(was.HoldOf(j, u))) {
				return false
			}
		}
	}
	return b.interruptionsNeeded()
}

// drop lifts a job unless it is already out or has started.
func (b *Board) drop(j model.JobID) bool {
	jb := &b.Jobs[j]
	if !jb.At.Placed() || b.Started(jb) {
		return true
	}
	if b.Locked(jb) {
		return false
	}
	b.Lift(j)
	return true
}

// KeepIfBetter settles the attempt in the journal, and keeps it if it beats the value before it.
func (b *Board) KeepIfBetter(before Value) bool {
	if b.Settle() && b.Value().Less(before) {
		b.Keep()
		return true
	}
	b.Undo(0)
	return false
}
