package repair

import (
	"slices"

	"reslot/repair/internal/model"
	"reslot/schedule"
)

// bindToMount compiles afresh the jobs that have a target but no sky, when a resource brings the first
// limits on pointing. Until then they had no need of the sky.
func (t *turn) bindToMount(spec *schedule.Resource) {
	if spec.Site == nil {
		return
	}
	// No definition changes as users wrote it, so there is nothing for a withdrawal to undo.
	effect := t.effect
	t.effect = nil
	defer func() { t.effect = effect }()
	for _, j := range t.board.LiveJobs() {
		if def := t.board.Jobs[j].Def; !def.UsesSky && t.compiler.UsesSky(def.Spec) {
			t.review.BlameOn(j, "", t.review.Why)
			t.redefine(j, def.Spec)
		}
	}
}

// reviewObservations looks again at the jobs under a resource's sky, once its site has changed. Milestones
// are among them, though they are on no timeline.
func (t *turn) reviewObservations(id model.ResourceID) {
	for _, j := range t.board.LiveJobs() {
		jb := &t.board.Jobs[j]
		if jb.Def.UsesSky && jb.At.Placed() && slices.ContainsFunc(jb.At.Assignment.Uses, func(u model.Use) bool { return u.Resource == id }) {
			t.board.Set(j, jb.At) // its penalty for airmass has changed
			t.review.Suspect(j, t.review.Why)
		}
	}
}
