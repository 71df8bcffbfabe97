package board

import (
	"slices"

	"reslot/repair/internal/model"
)

// Each piece of a split job is a hold of its own, and keeps the rules as a whole job would.

// splitAllowed is Allowed's part for a split placement.
func (b *View) splitAllowed(jb *Job, p *model.Placement) bool {
	pieces := p.Parts()
	for i := range pieces {
		if !b.pieceAllowed(jb, pieces[:i], &pieces[i]) {
			return false
		}
	}
	return true
}

func (b *View) pieceAllowed(jb *Job, before []model.Placement, piece *model.Placement) bool {
	return len(before) < jb.Def.Split.Most && piece.End-piece.Start >= max(1, jb.Def.Split.Least) && b.suits(jb, piece) &&
		piece.Start >= b.StartAfter(jb, before, piece.Mode, piece.Assignment)
}

// StartAfter is the earliest start of a piece that follows others of its job: after their work, and on a
// resource that they share, after their teardown and its own setup too.
func (b *View) StartAfter(jb *Job, before []model.Placement, mode int32, assignment *model.Assignment) int64 {
	start := -model.Forever
	for i := range before {
		start = max(start, before[i].End)
		for _, u := range before[i].Uses() {
			if slices.Contains(assignment.Resources, u.Resource) {
				gap := b.Resources[u.Resource].Def.LeastGap(jb.Def.Spec, jb.Def.Spec)
				start = max(start, before[i].Finish+gap+jb.Def.Modes[mode].Setup)
			}
		}
	}
	return start
}

// Begun returns how many pieces of a started job have begun.
func (b *View) Begun(p *model.Placement) int {
	pieces := p.Parts()
	n := len(pieces)
	for n > 1 && pieces[n-1].Begin >= b.Now && p.Report != model.ReportedFinished {
		n--
	}
	return n
}

// RestHolds reports whether the pieces that a started job has yet to begin keep the rules.
func (b *View) RestHolds(j model.JobID) bool {
	jb := &b.Jobs[j]
	pieces := jb.At.Parts()
	for i := b.Begun(&jb.At); i < len(pieces); i++ {
		if !b.pieceAllowed(jb, pieces[:i], &pieces[i]) || !b.holdHasRoom(j, &pieces[i]) {
			return false
		}
	}
	return true
}

// splitFact returns the pieces of a job whose first piece is reported to start elsewhere. The others
// stay, as far as they still come after it, and the first takes on the work of those that do not.
func splitFact(def *model.Job, was, fact *model.Placement) model.Placement {
	rest := was.Parts()
	end := fact.Start
	for len(rest) > 0 && (end == fact.Start || rest[0].Start < end) {
		end, rest = end+rest[0].End-rest[0].Start, rest[1:]
	}
	return def.Join(append([]model.Placement{def.Placement(fact.Mode, fact.Assignment, fact.Start, end)}, rest...))
}

// Reported returns a report's placement in pieces, for a job that was planned at was. fact is the
// report as one piece; ends says whether its end was reported, or merely follows from its start.
func (b *View) Reported(def *model.Job, was, fact model.Placement, ends bool) model.Placement {
	if !def.InPieces() || len(fact.Uses()) == 0 {
		return fact
	}
	p, length := fact, fact.End-fact.Start
	if was.Placed() && !was.Suspended() && was.Mode == fact.Mode {
		length = was.Work()
	} else if !ends {
		length = def.Modes[fact.Mode].Length
	}
	switch {
	case was.Placed() && was.Start == fact.Start && was.Mode == fact.Mode && slices.Equal(was.Assignment.Resources, fact.Assignment.Resources):
		p = was
	case def.Pauses:
		p = b.pausedFact(def, &fact, max(1, length))
	case was.Split():
		p = splitFact(def, &was, &fact)
	}
	if ends {
		p = b.endedAt(def, &p, fact.End)
	}
	p.Report = fact.Report
	return p
}

// endedAt cuts a placement's work off at a reported end, or carries it on until then.
func (b *View) endedAt(def *model.Job, p *model.Placement, end int64) model.Placement {
	pieces, _ := piecesBefore(def, p, end)
	if len(pieces) == 0 {
		return def.Placement(p.Mode, p.Assignment, p.Start, end)
	}
	if def.Pauses {
		pieces, _ = b.stretches(pieces, pieces[len(pieces)-1], def, model.Forever, end)
	}
	tail := &pieces[len(pieces)-1]
	*tail = def.Placement(tail.Mode, tail.Assignment, tail.Start, end)
	return def.Join(pieces)
}

// settlePieces drops a job that may be in pieces if a move has given it a shape that it cannot have.
func (b *Board) settlePieces(j model.JobID) {
	if jb := &b.Jobs[j]; jb.Def.InPieces() && b.Planned(jb) && !b.FeasibleAlone(jb, &jb.At) {
		b.drop(j)
	}
}
