package review

import (
	"cmp"
	"context"
	"slices"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/local"
	"reslot/repair/internal/model"
)

// Run lifts the suspects that no longer fit, weakest first, and lists the jobs that want a place.
// It runs once the whole batch is applied, as of its last now.
func (rev *Review) Run() {
	rev.disturbStarted()
	rev.ResumeSooner()
	rev.voidContradicted()
	rev.voidFollowers()
	reviewed := rev.liftMisfits()
	rev.stopInterrupted()
	rev.voidFollowers()
	for len(rev.suspects) > 0 {
		reviewed = append(reviewed, rev.liftMisfits()...)
		rev.voidFollowers()
	}
	for _, s := range reviewed {
		jb := &rev.board.Jobs[s.job]
		if baseline := &jb.Baseline; jb.MayRevert() && !rev.board.Started(jb) {
			if !jb.AtBaseline() && (baseline.BegunBy(rev.board.Now) || !rev.board.FeasibleAlone(jb, baseline)) {
				jb.BaselineLost = true
				rev.board.Set(s.job, jb.At)
			}
		}
		if !jb.At.Placed() {
			rev.repair.Pending = append(rev.repair.Pending, s.job)
			rev.bindIfPossible(s.job)
		}
	}
}

// liftMisfits lifts the planned suspects that no longer fit, and returns all the suspects.
func (rev *Review) liftMisfits() []suspect {
	rev.liftOverdrawers()
	list := rev.takeSuspects()
	// An outage is blamed before an event that only marked the job as a neighbour.
	outages := map[model.JobID]string{}
	for i := 0; i < len(rev.hits) && len(rev.Whys) > 1; i++ {
		if h := &rev.hits[i]; rev.board.Resources[h.Resource].Def.DownAt(h.Begin, h.End) {
			outages[h.Job] = h.Why
		}
	}
	for _, s := range list {
		jb := &rev.board.Jobs[s.job]
		if !jb.At.Placed() && jb.Baseline.BegunBy(rev.board.Now) { // its start may have passed since it was lifted
			rev.NoteVoided(s.job)
		}
		if rev.board.Lapsing && jb.MayLapse() && rev.board.HadLapsed(jb) {
			rev.board.SetLapsed(s.job, true, rev.undo.SaveJob)
		}
		if rev.board.Planned(jb) && !rev.board.FeasibleAlone(jb, &jb.At) {
			rev.Unschedule(s.job, cmp.Or(outages[s.job], s.why))
		}
	}
	for _, s := range list {
		if rev.board.Planned(&rev.board.Jobs[s.job]) && !rev.board.Consistent(s.job) {
			rev.Unschedule(s.job, s.why)
		}
	}
	for _, s := range slices.Backward(list) {
		if jb := &rev.board.Jobs[s.job]; jb.At.Split() && rev.board.Started(jb) && !rev.board.RestHolds(s.job) {
			rev.replanRest(s.job, model.Forever, cmp.Or(outages[s.job], s.why))
		}
	}
	return list
}

// takeSuspects returns each marked job once, weakest first. Of several events that mark a job, the last is blamed.
func (rev *Review) takeSuspects() []suspect {
	type key struct {
		rank int64
		job  model.JobID
		mark int32
	}
	keys := make([]key, 0, len(rev.suspects))
	for i, s := range rev.suspects {
		if rev.board.Jobs[s.job].Def != nil {
			keys = append(keys, key{rev.board.KeepRank(s.job), s.job, int32(i)})
		}
	}
	slices.SortFunc(keys, func(a, b key) int {
		if a.rank != b.rank {
			return cmp.Compare(a.rank, b.rank)
		}
		return int(cmp.Or(a.job-b.job, b.mark-a.mark))
	})
	list := make([]suspect, 0, len(keys))
	for _, k := range slices.CompactFunc(keys, func(a, b key) bool { return a.job == b.job }) {
		list = append(list, rev.suspects[k.mark])
	}
	rev.suspects = nil
	return list
}

// Unschedule lifts a job, and names the cause.
func (rev *Review) Unschedule(j model.JobID, why string) {
	rev.board.Jobs[j].Fixed = false
	rev.BlameOn(j, "", why)
	rev.board.Lift(j)
}

// liftOverdrawers lifts the jobs that the changed stocks no longer suffice for, and gives the first few
// of those that may gain by the change a search of their own.
func (rev *Review) liftOverdrawers() {
	for _, change := range slices.Backward(rev.restocked) {
		s := rev.board.Resources[change.Resource].Stock
		for j, _ := rev.board.Overdrawer(s); j >= 0; j, _ = rev.board.Overdrawer(s) {
			rev.Unschedule(j, change.Why)
			rev.suspects = append(rev.suspects, suspect{j, change.Why})
		}
		waiting, planned := rev.board.Customers(s)
		rev.repair.Pending, rev.repair.Relaxed = append(rev.repair.Pending, waiting...), append(rev.repair.Relaxed, planned...)
	}
	rev.repair.Vacancies, rev.restocked = append(rev.repair.Vacancies, rev.restocked...), nil
}

// FollowUp repairs what only a finished search shows: the followers of jobs that were preempted, and
// the links that cannot be met.
func (rev *Review) FollowUp(ctx context.Context, limits local.Limits) {
	for handled := map[model.JobID]bool{}; ; {
		for _, j := range rev.board.Interrupted {
			if jb := &rev.board.Jobs[j]; !jb.AtBaseline() && !handled[j] {
				handled[j], jb.BaselineLost = true, true
				rev.memory.SetAttempt(rev.name(j), rev.board.Written(&jb.Baseline))
				rev.LeaveTrace(j, &jb.Baseline, rev.board.Now)
				rev.voided = basic.AppendNew(rev.voided, j)
			}
		}
		rev.repair.Pending, rev.repair.Relaxed = nil, nil
		rev.Run()
		rev.lapseUnmet()
		if len(rev.repair.Pending) == 0 {
			return
		}
		rev.repair.Run(ctx, limits)
	}
}
