package repair

import (
	"encoding/json"

	"reslot/repair/internal/explain"
	"reslot/repair/internal/model"
	"reslot/schedule"
)

// Explain says why a job is where it is, or why it is nowhere and what would let it in. now is the
// wall clock, or zero on a manual one. The schedule does not change.
func (e *Engine) Explain(name string, now schedule.Instant) (*schedule.Explanation, error) {
	j, err := e.names().Job(name)
	if err != nil {
		return nil, err
	}
	e.setNow(e.clockAt(now), schedule.CauseRepair)
	x := e.explainer.Explain(j)
	x.LastChange = e.records[j].reason
	if x.Remedy != nil && len(x.Remedy.Events) > 0 {
		// The trial is the very what-if that a user would run, so that the two cannot disagree.
		e.explainer.PriceRemedy(j, x.Remedy, func(events ...schedule.Event) *schedule.Update {
			batch := Batch{Now: now}
			for _, event := range events {
				data, _ := json.Marshal(event) // if this failed, the event would be rejected and the remedy withdrawn
				batch.Events = append(batch.Events, data)
			}
			return &e.WhatIf(batch).Update
		}, e.jobIDs)
	}
	return x, nil
}

// newReasoner returns what words the reasons for the turn's changes.
func (t *turn) newReasoner(changed []model.JobID) *explain.Reasoner {
	return t.explainer.Reasons(explain.Causes{Cause: t.cause, Whys: t.review.Whys, Blame: t.review.Blame, How: t.review.How, Vacancies: t.repair.Vacancies}, changed)
}
