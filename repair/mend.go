package repair

import (
	"context"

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
	t.review.Run()
	homes, whys := t.findHomes()
	t.repair.RunBack(ctx, t.limits(), homes)
	for i, h := range homes {
		// A job that an event has put out stays out for that reason.
		_, blamed := t.review.Blame[h.Job]
		if how := t.explainer.HowBack(h.Job, &h.At); how != "" && (h.At.Placed() || !blamed) {
			t.review.BlameOn(h.Job, how, whys[i])
		}
	}
	t.review.FollowUp(ctx, t.limits())
}

func (t *turn) limits() local.Limits {
	return local.Limits{Steps: t.options.Steps, Budget: t.options.Budget, Events: len(t.review.Whys)}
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
			home := local.Home{Job: j, At: t.recall(j, h.Was)}
			home.At.Report = model.Unreported
			chosen[j], homes[c.position], whys[c.position] = choice{c.position, h.Until}, home, back.why
		}
	}
	return homes, whys
}
