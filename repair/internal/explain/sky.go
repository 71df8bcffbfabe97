package explain

import (
	"fmt"

	"reslot/internal/observe"
	"reslot/internal/sky"
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// neverVisible says why the sky gives a job no window.
func (e *Explainer) neverVisible(jb *board.Job) string {
	if jb.Def.Spec.Target == nil {
		return "its sky limits are never met in the time left"
	}
	if stale := e.staleTarget(jb); stale != "" {
		return stale
	}
	return "its target is never within its sky limits in the time left"
}

// staleTarget says so if a moving target's place is unknown throughout the time left to its job.
func (e *Explainer) staleTarget(jb *board.Job) string {
	target := jb.Def.Spec.Target
	if target == nil || !target.Moves() {
		return ""
	}
	first, last := sky.NewPointing(observe.Target(target)).Known()
	for i := range jb.Def.Modes {
		if from, to := e.board.Span(jb, &jb.Def.Modes[i], &model.Unbounded); from < last && first < to {
			return ""
		}
	}
	source := "ephemeris"
	if target.TLE != nil {
		source = "TLE"
	}
	return fmt.Sprintf("its %s holds only from %s to %s", source, e.board.Instant(first), e.board.Instant(last))
}
