package formats

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"reslot/schedule"
)

// entry is a job and one stretch of its work, which is zero if it has no place.
type entry struct {
	job *schedule.Job
	schedule.Placement
	// piece counts from 0, of pieces that are none for a job done in one go.
	piece, pieces int
}

func byStart(p *schedule.Problem) []entry {
	entries := make([]entry, 0, len(p.Jobs))
	for i := range p.Jobs {
		whole := p.Placements[p.Jobs[i].ID]
		if len(whole.Pieces) == 0 {
			entries = append(entries, entry{job: &p.Jobs[i], Placement: whole})
		}
		for k, piece := range whole.Pieces {
			piece.State = cmp.Or(piece.State, whole.State)
			entries = append(entries, entry{&p.Jobs[i], piece, k, len(whole.Pieces)})
		}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if order := cmp.Compare(a.Start.Or(math.MaxInt64), b.Start.Or(math.MaxInt64)); order != 0 {
			return order
		}
		return cmp.Compare(a.job.ID, b.job.ID)
	})
	return entries
}

func (e entry) whichPiece() string {
	if e.pieces == 0 {
		return ""
	}
	return fmt.Sprintf("%d of %d", e.piece+1, e.pieces)
}

func (e entry) placed() bool { return !e.Start.IsZero() }

func (e entry) status() string {
	if !e.placed() {
		return "unscheduled"
	}
	return cmp.Or(string(e.State), "scheduled")
}

// duration is the length that the job was given, or else the length that it asks for.
func (e entry) duration() int64 {
	if asked := e.job.ModeAt(0).Duration; !e.placed() && asked != nil {
		return int64(*asked)
	}
	return e.End.Unix() - e.Start.Unix()
}
