package repair

import (
	"context"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/history"
	"reslot/repair/internal/local"
	"reslot/repair/internal/model"
)

// A homecoming is the jobs that some trouble had moved, and the event that ended it.
type homecoming struct {
	homes []history.Home
	why   string
}

// mend turns what the events and the clock have done into a valid schedule.
func (t *turn) mend(ctx context.Context) {
	t.search.Reset(t.options.Seed, uint64(t.board.Now))
	t.review()
	homes, whys := t.findHomes()
	t.repair.RunBack(ctx, t.limits(), homes)
	for i, h := range homes {
		if how := t.explainer.HowBack(h.Job, &h.At); how != "" {
			t.blameOn(h.Job, how, whys[i])
		}
	}
	t.followUp(ctx)
}

func (t *turn) limits() local.Limits {
	return local.Limits{Steps: t.options.Steps, Budget: t.options.Budget, Events: len(t.whys)}
}

// findHomes returns one home for each job that may go back, the oldest, and the event that lets it.
func (t *turn) findHomes() (homes []local.Home, whys []string) {
	type choice struct {
		position int
		until    int64
	}
	chosen := map[model.JobID]choice{}
	for _, back := range t.homecomings {
		for _, h := range back.homes {
			j, exists := t.jobIDs[h.Job]
			if !exists || t.board.Locked(&t.board.Jobs[j]) {
				continue
			}
			c, known := chosen[j]
			if known && c.until <= h.Until {
				continue
			}
			if !known {
				c.position, homes, whys = len(homes), append(homes, local.Home{}), append(whys, "")
			}
			home := local.Home{Job: j}
			if h.Was != nil {
				home.At = t.placementOf(&t.board.Jobs[j], h.Was)
				home.At.Report = model.Unreported
			}
			chosen[j], homes[c.position], whys[c.position] = choice{c.position, h.Until}, home, back.why
		}
	}
	return homes, whys
}

// followUp repairs what only a finished search shows: the followers of jobs that were preempted, and
// the links that cannot be met.
func (t *turn) followUp(ctx context.Context) {
	for handled := map[model.JobID]bool{}; ; {
		for _, j := range t.board.Interrupted {
			if jb := &t.board.Jobs[j]; !jb.AtBaseline() && !handled[j] {
				handled[j], jb.BaselineLost = true, true
				t.memory.SetAttempt(t.records[j].name, t.board.Written(&jb.Baseline))
				t.leaveTrace(j, &jb.Baseline, t.board.Now)
				t.voided = basic.AppendNew(t.voided, j)
			}
		}
		t.repair.Pending, t.repair.Relaxed = nil, nil
		t.review()
		t.lapseUnmet()
		if len(t.repair.Pending) == 0 {
			return
		}
		t.repair.Run(ctx, t.limits())
	}
}

// lapseUnmet frees the jobs that are left out of the longest gaps that may lapse, and lists them to be placed.
func (t *turn) lapseUnmet() {
	if !t.lapsing {
		return
	}
	for _, j := range t.board.Touched {
		if jb := &t.board.Jobs[j]; jb.At.Placed() || !jb.MayLapse() {
			continue
		}
		if changed := t.board.SetLapsed(j, true, t.saveJob); changed {
			t.repair.Pending = append(t.repair.Pending, j)
		}
	}
}
