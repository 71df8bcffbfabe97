package repair

import (
	"slices"
	"time"

	"reslot/repair/internal/board"
	"reslot/repair/internal/history"
	"reslot/repair/internal/local"
	"reslot/repair/internal/model"
	"reslot/repair/internal/outage"
	"reslot/repair/internal/review"
	"reslot/schedule"
)

// A turn is one revision in the making. It ends in commit or in rollBack.
type turn struct {
	*Engine
	cause schedule.Cause
	began time.Time
	// reversals undo the changes of definitions, last first. Placements are undone from their baselines.
	reversals []func()
	// slots and vacantSlots are the lengths of the job table and of its free list at the outset.
	slots, vacantSlots int
	// compilerWas is the compiler at the outset: a resource can change how it reads jobs.
	compilerWas model.Compiler
	// Jobs whose order is past lastOrder are new in this turn.
	lastOrder uint64

	// at is the time of the event being applied, and effect what it has replaced so far, or nil.
	at     int64
	effect *history.Event
	// announced jobs are listed in the update even if they have no place before or after.
	announced map[model.JobID]bool

	// review gathers what the events disturb, and repair answers that.
	review      *review.Review
	repair      local.Repair
	homecomings []homecoming

	// These are for the store.
	redefined        []model.JobID
	removed          map[string]model.JobID
	changedResources []model.ResourceID
}

func (e *Engine) newTurn(now int64, cause schedule.Cause) *turn {
	e.setNow(now, cause)
	t := &turn{
		Engine: e, repair: local.New(e.search), cause: cause, began: time.Now(), slots: len(e.board.Jobs), vacantSlots: len(e.vacant), lastOrder: e.nextOrder,
		compilerWas: e.compiler, at: now, announced: map[model.JobID]bool{}, removed: map[string]model.JobID{},
	}
	undo := review.Undo{SaveJob: t.saveJob, Add: func(reverse func()) { t.reversals = append(t.reversals, reverse) }}
	t.review = review.New(&e.board, e.search.Placer, &e.memory, &t.repair, undo, cause == schedule.CauseLoad)
	return t
}

// saveJob arranges for a job's definition, links and baseline to be as they are now after a rollBack.
func (t *turn) saveJob(j model.JobID) {
	saved, rec := t.board.Jobs[j], t.records[j]
	t.reversals = append(t.reversals, func() {
		jb := &t.board.Jobs[j]
		t.board.CountJob(jb.Def, -1)
		t.board.CountJob(saved.Def, 1)
		jb.Def, jb.Leaders, jb.Followers, jb.Group, jb.Baseline, jb.Tracks = saved.Def, saved.Leaders, saved.Followers, saved.Group, saved.Baseline, nil
		t.records[j] = rec
	})
}

func (t *turn) saveGroup(name string) {
	if name == "" {
		return
	}
	g := t.groups[name]
	if g == nil {
		t.reversals = append(t.reversals, func() { delete(t.groups, name) })
		return
	}
	members := g.Members
	t.reversals = append(t.reversals, func() { t.groups[name], g.Members = g, members })
}

// rollBack leaves the engine as the last commit did.
func (t *turn) rollBack() {
	for _, j := range t.board.Touched {
		t.board.Set(j, model.Placement{})
	}
	for _, reverse := range slices.Backward(t.reversals) {
		reverse()
	}
	for _, j := range t.board.Touched {
		jb := &t.board.Jobs[j]
		jb.Fixed, jb.BaselineLost = false, false
		t.board.Set(j, jb.Baseline)
		jb.Touched = false
	}
	t.compiler = t.compilerWas
	t.board.Jobs, t.records, t.vacant = t.board.Jobs[:t.slots], t.records[:t.slots], t.vacant[:t.vacantSlots]
	t.endTurn()
}

// commit makes the board the published schedule.
func (t *turn) commit(score schedule.Score) {
	for _, j := range t.board.Touched {
		jb, rec := &t.board.Jobs[j], &t.records[j]
		jb.Baseline, jb.Touched, jb.Fixed, jb.BaselineLost = jb.At, false, false, false
		t.board.Rescore(jb)
		t.board.Index(j)
		if t.grace > 0 || t.board.Lapsing {
			t.setTimers(j)
		}
		if jb.Def == nil {
			*jb, *rec = board.Job{}, record{}
			t.vacant = append(t.vacant, j)
		}
	}
	for _, r := range t.changedResources {
		t.outageTimers.Set(r, outage.NextGuess(t.board.Resources[r].Def.Spec.Outages))
	}
	t.published.now, t.published.score = t.board.Now, score
	t.endTurn()
}

func (t *turn) endTurn() {
	t.board.ForgetLedgerChanges()
	t.memory.Discard()
	t.board.Touched, t.board.Journal, t.board.Interrupted = shrink(t.board.Touched), shrink(t.board.Journal), t.board.Interrupted[:0]
}

// shrink empties a scratch list, and lets go of one that a load made huge.
func shrink[T any](list []T) []T {
	if cap(list) > 1<<14 {
		return nil
	}
	return list[:0]
}
