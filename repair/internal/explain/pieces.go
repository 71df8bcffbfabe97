package explain

import (
	"fmt"
	"strings"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/schedule"
)

// describePieces says how a placed job's work is divided, if it is.
func (e *Explainer) describePieces(at *model.Placement) (facts []string) {
	pieces := at.Parts()
	var spans []string
	for i := range pieces {
		switch piece := &pieces[i]; {
		case at.Split():
			on := strings.Join(e.board.ResourceNames(piece.Assignment), " and ")
			spans = append(spans, strings.TrimSuffix(fmt.Sprintf("from %s to %s on %s", e.board.Instant(piece.Start), e.board.Instant(piece.End), on), " on "))
		case i > 0:
			spans = append(spans, fmt.Sprintf("from %s to %s", e.board.Instant(pieces[i-1].End), e.board.Instant(piece.Start)))
		}
	}
	switch {
	case at.Split():
		facts = append(facts, fmt.Sprintf("it is in %d pieces: %s", len(pieces), someOf(spans)))
	case len(spans) > 0:
		facts = append(facts, "it pauses "+someOf(spans))
	}
	if at.Suspended() {
		facts = append(facts, "it then pauses, and will go on when its resources are restored")
	}
	return facts
}

func remedyPause(jb *board.Job) *schedule.Remedy {
	spec := *jb.Def.Spec
	spec.Pause = true
	return &schedule.Remedy{
		Summary: "Let it pause while its resources are closed, or give them longer hours.",
		Events:  []schedule.Event{{Type: schedule.JobUpdated, NewJobs: []schedule.Job{spec}}},
	}
}
