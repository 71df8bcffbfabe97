package review

import (
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/fact"
	"reslot/repair/internal/history"
	"reslot/repair/internal/local"
	"reslot/repair/internal/model"
	"reslot/repair/internal/place"
)

// A Review gathers what one turn's events may have broken, and then takes it off the board.
type Review struct {
	board  *board.Board
	placer *place.Placer
	memory *history.Memory
	// repair is told what to place, and where room has come free.
	repair *local.Repair
	undo   Undo
	atLoad bool

	// Why describes the event being applied, and Whys all that were.
	Why  string
	Whys []string
	// Blame names the event that changed a job or took its place away, and How may say in what way.
	Blame, How map[model.JobID]string

	// suspects are placed jobs that may no longer fit, and hits the outages that may stop running ones.
	suspects []suspect
	hits     []fact.Hit
	// changed are the planned jobs that were redefined, which later events of the burst may see start.
	changed []suspect
	// reported jobs may rule out presumed ones, and so may voided ones, which had started and lost their place.
	reported, voided []model.JobID
	// reopened are the lifted outages that jobs pause for, and restocked the stocks that events changed.
	reopened  []fact.Hit
	restocked []board.Vacancy
}

// Undo is how a turn takes back the changes that are not placements.
type Undo struct {
	// SaveJob keeps a job's links as they are, and Add a way to reverse anything else.
	SaveJob func(model.JobID)
	Add     func(reverse func())
}

// New returns a review with nothing to look at yet.
func New(b *board.Board, placer *place.Placer, memory *history.Memory, repair *local.Repair, undo Undo, atLoad bool) *Review {
	return &Review{board: b, placer: placer, memory: memory, repair: repair, undo: undo, atLoad: atLoad, Blame: map[model.JobID]string{}, How: map[model.JobID]string{}}
}

func (rev *Review) name(j model.JobID) string { return rev.board.Jobs[j].Def.Spec.ID }

type suspect struct {
	job model.JobID
	why string
}

// Suspect marks a job for review, with the event to blame if it has to go, or none.
func (rev *Review) Suspect(j model.JobID, why string) {
	rev.suspects = append(rev.suspects, suspect{j, why})
}

// Occur begins something that no event told of.
func (rev *Review) Occur(why string) { rev.Why, rev.Whys = why, append(rev.Whys, why) }

// BlameOn names the cause of a job's change, if it is known.
func (rev *Review) BlameOn(j model.JobID, how, why string) {
	if why != "" {
		rev.Blame[j], rev.How[j] = why, how
	}
}

// Vacate notes that a placement's room is free.
func (rev *Review) Vacate(p *model.Placement) {
	rev.repair.Vacancies = rev.board.RoomOf(rev.repair.Vacancies, p, rev.Why)
}

// RelaxLinks notes that a job's links ask less of the jobs at their other ends.
func (rev *Review) RelaxLinks(j model.JobID) {
	jb := &rev.board.Jobs[j]
	for _, l := range slices.Concat(jb.Leaders, jb.Followers) {
		rev.repair.Relaxed = append(rev.repair.Relaxed, l.Job)
	}
}

// SuspectAround marks for review the jobs that a span of a resource could now be too tight for.
func (rev *Review) SuspectAround(id model.ResourceID, begin, end int64) {
	r := &rev.board.Resources[id]
	for _, h := range r.Neighbours(r.Overlapping(nil, max(begin, rev.board.Now), end), begin, end) {
		rev.suspects = append(rev.suspects, suspect{h.Job, rev.Why})
	}
}

// Disturb marks for review a job that has changed, and on the jobs that its change may affect.
func (rev *Review) Disturb(j model.JobID) {
	jb := &rev.board.Jobs[j]
	rev.suspects = append(rev.suspects, suspect{j, rev.Why})
	if rev.board.Planned(jb) {
		rev.changed = append(rev.changed, suspect{j, rev.Why})
	}
	if rev.board.Started(jb) {
		for _, u := range jb.At.Uses() {
			h := jb.At.HoldOf(j, u)
			rev.SuspectAround(u.Resource, h.Begin, h.End)
		}
	}
	for _, l := range jb.Followers {
		if rev.board.Started(jb) || !rev.board.Jobs[l.Job].At.Placed() {
			rev.suspects = append(rev.suspects, suspect{l.Job, rev.Why})
		}
	}
}

// disturbStarted marks the jobs around those that changed and have started since, and so cannot give way.
func (rev *Review) disturbStarted() {
	changed := rev.changed
	rev.changed = nil
	for _, s := range changed {
		if rev.board.Started(&rev.board.Jobs[s.job]) {
			rev.Why = s.why
			rev.Disturb(s.job)
		}
	}
}

// NoteOutage marks the jobs under a new outage.
func (rev *Review) NoteOutage(id model.ResourceID, begin, end int64) {
	for _, h := range rev.board.Resources[id].Overlapping(nil, begin, end) {
		rev.hits = append(rev.hits, fact.Hit{Job: h.Job, Resource: id, Begin: max(begin, h.Begin), End: min(end, h.End), Why: rev.Why})
		rev.suspects = append(rev.suspects, suspect{h.Job, rev.Why})
	}
}

// Spare lets some jobs stand under the outages noted so far, since they were reported afterwards.
func (rev *Review) Spare(spared func(model.JobID) bool) {
	rev.hits = slices.DeleteFunc(rev.hits, func(h fact.Hit) bool { return spared(h.Job) })
}

// Backdate runs a change that notes outages as if it had come before the turn's reports, which therefore stand.
func (rev *Review) Backdate(change func()) {
	known := len(rev.hits)
	change()
	fresh := slices.DeleteFunc(rev.hits[known:], func(h fact.Hit) bool { return slices.Contains(rev.reported, h.Job) })
	rev.hits = rev.hits[:known+len(fresh)]
}

// NoteReported marks a job that is on the board as a fact.
func (rev *Review) NoteReported(j model.JobID) { rev.reported = append(rev.reported, j) }

// Reported returns the jobs that have been booked or noted as facts since the last Run.
func (rev *Review) Reported() []model.JobID { return rev.reported }

// NoteVoided marks a job that has been lifted from a place where it had started.
func (rev *Review) NoteVoided(j model.JobID) { rev.voided = append(rev.voided, j) }

// NoteRestocked marks the jobs that use a stock which has changed.
func (rev *Review) NoteRestocked(id model.ResourceID) {
	rev.restocked = append(rev.restocked, board.Vacancy{Resource: id, Begin: rev.board.Now, End: model.Forever, Why: rev.Why})
}
