package board

import (
	"slices"

	"reslot/repair/internal/model"
	"reslot/schedule"
)

// A link that may lapse is an ordinary link to every search. Between searches, the turn takes away the
// longest gap of one that cannot be met, and gives it back before the job is placed afresh.

func mayLapse(l schedule.Link) bool { return l.Lapse && l.MaxGap != nil }

// MayLapse reports whether one of the job's links to its leaders may lapse.
func (jb *Job) MayLapse() bool {
	return len(jb.Leaders) > 0 && slices.ContainsFunc(jb.Def.Spec.After, mayLapse)
}

// HadLapsed reports whether the job was published beyond the longest gap of a link that may lapse.
func (b *View) HadLapsed(jb *Job) bool {
	for i, l := range jb.Def.Spec.After {
		leader := &b.Jobs[jb.Leaders[i].Job].Baseline
		if mayLapse(l) && leader.Placed() && jb.Baseline.Placed() && jb.Baseline.Start > jb.Leaders[i].Anchor(leader)+int64(*l.MaxGap) {
			return true
		}
	}
	return false
}

// LapsesAt returns when the start of a leader next frees a waiting job of a longest gap, or forever.
func (b *View) LapsesAt(jb *Job) int64 {
	first := model.Forever
	for i := 0; i < len(jb.Leaders) && !jb.At.Placed(); i++ {
		if l := &jb.Leaders[i]; mayLapse(jb.Def.Spec.After[i]) && l.MaxGap < model.Forever && b.Jobs[l.Job].At.Placed() {
			first = min(first, b.Jobs[l.Job].At.Begin+1)
		}
	}
	return first
}

// SetLapsed frees a job of the longest gaps that may lapse after leaders that have started, or binds it
// by them all. It calls save with each job before changing its links, and reports whether any changed.
func (b *Board) SetLapsed(j model.JobID, lapsed bool, save func(model.JobID)) (changed bool) {
	jb := &b.Jobs[j]
	for i, given := range jb.Def.Spec.After {
		if !mayLapse(given) {
			continue
		}
		l, most := jb.Leaders[i], int64(*given.MaxGap)
		leader := &b.Jobs[l.Job]
		if lapsed && b.Started(leader) {
			most = int64(model.NoMaxGap)
		}
		if l.MaxGap == most {
			continue
		}
		save(j)
		save(l.Job)
		l.Job, changed = j, true
		jb.Leaders, leader.Followers = slices.Clone(jb.Leaders), slices.Clone(leader.Followers)
		jb.Leaders[i].MaxGap, leader.Followers[slices.Index(leader.Followers, l)].MaxGap = most, most
	}
	return changed
}
