package board

import (
	"reslot/repair/internal/basic"
	"reslot/repair/internal/model"
)

// A Board is a schedule being worked on: where each job is, the timelines that this makes, and the
// running score. It books whatever it is told; rules.go says what is allowed.
type Board struct {
	View
	// Touched lists the jobs that may differ from their baselines.
	Touched []model.JobID
	// Lapsing is set once any job has had a link that may lapse.
	Lapsing bool
	// Journal records each change since the last keep, so that an attempt can be undone.
	Journal []Entry
	// Waiting and Shortened index the jobs that the last plan left unscheduled, and cut.
	Waiting, Shortened WaitingIndex
	// Suspended lists the jobs that wait to resume, in order.
	Suspended []model.JobID
	// InPieces is the number of jobs that may pause or be split.
	InPieces      int64
	ledgerChanges ledgerChanges
	// stuck is set when Settle meets a job that it may not lift.
	stuck bool
}

// An Entry records where a job was.
type Entry struct {
	Job model.JobID
	Was model.Placement
}

// Move puts a job somewhere else, and records how to undo that.
func (b *Board) Move(j model.JobID, p model.Placement) {
	jb := &b.Jobs[j]
	if jb.Baseline.Report != model.Unreported && p.Report == model.Unreported && !jb.BaselineLost && p.Same(&jb.Baseline) {
		p = jb.Baseline // back where it was running: it was not interrupted after all
	}
	b.Journal = append(b.Journal, Entry{j, jb.At})
	b.Set(j, p)
}

// Recheck makes the next settle look at a job that has not moved.
func (b *Board) Recheck(j model.JobID) { b.Journal = append(b.Journal, Entry{j, b.Jobs[j].At}) }

// Lift unschedules a job, and records how to undo that.
func (b *Board) Lift(j model.JobID) { b.Move(j, model.Placement{}) }

// Set puts a job somewhere else, past undoing.
func (b *Board) Set(j model.JobID, p model.Placement) {
	jb := &b.Jobs[j]
	if !jb.Touched {
		jb.Touched = true
		b.Touched = append(b.Touched, j)
	}
	for _, u := range jb.At.Uses() {
		r, h := &b.Resources[u.Resource], jb.At.HoldOf(j, u)
		r.Remove(h)
		r.forgetNights(h.Begin, h.End)
		b.Steps++
	}
	for _, u := range p.Uses() {
		b.Resources[u.Resource].Add(p.HoldOf(j, u))
		b.Steps++
	}
	if g := jb.Group; g != nil {
		g.Placed += basic.Btoi(p.Placed()) - basic.Btoi(jb.At.Placed())
	}
	if jb.Def != nil && !jb.Def.Plain {
		b.bookLedgers(j, jb.Def, &jb.At, -1)
		b.bookLedgers(j, jb.Def, &p, 1)
	}
	jb.At = p
	if p.Placed() {
		b.Ends.Set(j, p.End)
	} else {
		b.Ends.Set(j, -model.Forever)
	}
	b.Rescore(jb)
}

// Keep makes the journal's changes final.
func (b *Board) Keep() { b.Journal = b.Journal[:0] }

// Undo takes back the journal's changes from the given entry on.
func (b *Board) Undo(from int) {
	for i := len(b.Journal) - 1; i >= from; i-- {
		b.Set(b.Journal[i].Job, b.Journal[i].Was)
	}
	b.Journal = b.Journal[:from]
}

// CountJob counts a job in, or with a sign of -1 out.
func (b *Board) CountJob(def *model.Job, sign int64) {
	if def != nil {
		b.Count += sign
		b.logPriorities += sign * def.LogPriority()
		b.Shortenable += sign * int64(basic.Btoi(def.Shortenable))
		b.InPieces += sign * int64(basic.Btoi(def.InPieces()))
		for _, flow := range def.Flows {
			if s := b.Resources[flow.Stock].Stock; s != nil {
				s.Users += sign
			}
		}
	}
}
