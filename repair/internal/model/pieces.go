package model

import (
	"slices"

	"reslot/repair/internal/timeline"
)

// A job that is paused or split still has one Placement, which bounds all its work. The pieces hang on
// an Assignment of its own, so that the placements of all other jobs stay small.

// Pieces are the stretches of a job's work, as plain placements in order of time.
type Pieces struct {
	List []Placement
	// Work is the sum of their lengths.
	Work int64
	// Paused pieces share one hold, which lasts through the pauses. Split ones each have their own.
	Paused bool
	// Suspended is set if the rest of the work waits for the end of an outage that has none yet.
	Suspended bool
}

// A Split bounds the pieces of a job that may be split. Most is 0 for any other.
type Split struct {
	Least int64
	Most  int
}

// InPieces reports whether the job may pause or be split.
func (def *Job) InPieces() bool { return def.Pauses || def.Split.Most > 0 }

// Join returns the placement that is made of the given plain ones, and keeps none of the list.
func (def *Job) Join(pieces []Placement) Placement {
	if len(pieces) == 1 {
		return pieces[0]
	}
	return def.join(pieces, false)
}

// Suspend is Join for a job whose work will go on, nobody knows when.
func (def *Job) Suspend(pieces []Placement) Placement { return def.join(pieces, true) }

func (def *Job) join(list []Placement, suspended bool) Placement {
	first := list[0].Assignment
	made := &struct {
		Assignment
		own Pieces
	}{Assignment{Resources: first.Resources, Mask: first.Mask}, Pieces{List: slices.Clone(list), Paused: def.Pauses, Suspended: suspended}}
	made.Pieces = &made.own
	p := list[0]
	p.Assignment, p.End = &made.Assignment, list[len(list)-1].End
	if def.Pauses {
		made.Uses = first.Uses
	}
	for i := range list {
		piece := &made.own.List[i]
		made.own.Work += piece.End - piece.Start
		p.Begin, p.Finish = min(p.Begin, piece.Begin), max(p.Finish, piece.Finish)
		if def.Pauses {
			if i > 0 {
				piece.Begin = piece.Start
			}
			if i < len(list)-1 {
				piece.Finish = piece.End
			}
			continue
		}
		made.Mask |= piece.Assignment.Mask
		for _, u := range piece.Uses() {
			made.Uses = append(made.Uses, Use{u.Resource, u.Amount, int32(i + 1)})
		}
	}
	return p
}

// Pieces returns nil for a job that is unscheduled, or in one piece.
func (p *Placement) Pieces() *Pieces {
	if p.Assignment == nil {
		return nil
	}
	return p.Assignment.Pieces
}

// Parts returns a placed job's pieces, or else the placement itself. The caller must not change them.
func (p *Placement) Parts() []Placement {
	if pieces := p.Assignment.Pieces; pieces != nil {
		return pieces.List
	}
	return []Placement{*p}
}

// Paused reports whether the placement's hold lasts through time in which it does no work.
func (p *Placement) Paused() bool { return p.Pieces() != nil && p.Assignment.Pieces.Paused }

// Split reports whether the placement has several holds.
func (p *Placement) Split() bool { return p.Pieces() != nil && !p.Assignment.Pieces.Paused }

// Suspended reports whether the job has work left that cannot be planned yet.
func (p *Placement) Suspended() bool { return p.Pieces() != nil && p.Assignment.Pieces.Suspended }

// Work is the time for which the job works.
func (p *Placement) Work() int64 {
	if pieces := p.Pieces(); pieces != nil {
		return pieces.Work
	}
	return p.End - p.Start
}

// LastMode returns the highest of the modes that a placed job uses.
func (p *Placement) LastMode() int32 {
	last := p.Mode
	for _, piece := range p.Parts() {
		last = max(last, piece.Mode)
	}
	return last
}

// Wanted returns the least and the full length of a placed job's work: those of the longest mode that it uses.
func (def *Job) Wanted(p *Placement) (least, full int64) {
	m := &def.Modes[p.Mode]
	least, full = m.Least, m.Length
	if pieces := p.Pieces(); pieces != nil {
		for i := range pieces.List {
			m = &def.Modes[min(int(pieces.List[i].Mode), len(def.Modes)-1)] // a lost baseline may outlast its mode
			least, full = max(least, m.Least), max(full, m.Length)
		}
	}
	return least, full
}

// HoldOf returns the placement's hold on one of its resources.
func (p *Placement) HoldOf(j JobID, u Use) timeline.Hold {
	if u.piece > 0 {
		p = &p.Assignment.Pieces.List[u.piece-1]
	}
	return timeline.Hold{Begin: p.Begin, End: p.Finish, Job: j, Amount: u.Amount}
}

// samePieces compares two placements that have the same bounds.
func samePieces(p, q *Placement) bool {
	if p.Assignment.Pieces == nil && q.Assignment.Pieces == nil {
		return slices.Equal(p.Assignment.Resources, q.Assignment.Resources)
	}
	return slices.EqualFunc(p.Parts(), q.Parts(), func(a, b Placement) bool {
		return a.Start == b.Start && a.End == b.End && a.Mode == b.Mode && slices.Equal(a.Assignment.Resources, b.Assignment.Resources)
	})
}

// redefinedPieces is Redefined for a placement in pieces, whose modes exist.
func (p *Placement) redefinedPieces(def *Job) Placement {
	list := slices.Clone(p.Parts())
	for i := range list {
		list[i] = list[i].Redefined(def)
	}
	if p.Suspended() && def.Pauses {
		return def.Suspend(list)
	}
	return def.Join(list)
}
