package view

import (
	"maps"
	"slices"

	"reslot/schedule"
)

// Pieces returns a placement's stretches of work: itself, unless it is paused or split.
func Pieces(at schedule.Placement) []schedule.Placement {
	if len(at.Pieces) > 0 {
		return at.Pieces
	}
	return []schedule.Placement{at}
}

// Work returns the seconds of work in a placement, without its pauses.
func Work(at schedule.Placement) (seconds int64) {
	for _, piece := range Pieces(at) {
		seconds += piece.End.Unix() - piece.Start.Unix()
	}
	return seconds
}

// Lateness returns the seconds by which a placement ends after due. With no placement or no due it is 0.
func Lateness(at *schedule.Placement, due schedule.Instant) int64 {
	if at == nil || due.IsZero() {
		return 0
	}
	return max(0, at.End.Unix()-due.Unix())
}

// Share is the work that an owner gets.
type Share struct {
	schedule.Owner
	Work int64
}

// Shares returns the owners that the problem lists, in order, or else those that its jobs name, sorted.
func Shares(p *schedule.Problem) []Share {
	work := map[string]int64{}
	for i := range p.Jobs {
		if job := &p.Jobs[i]; job.Owner != "" {
			work[job.Owner] += Work(p.Placements[job.ID])
		}
	}
	var shares []Share
	for _, owner := range p.Owners {
		shares = append(shares, Share{owner, work[owner.ID]})
	}
	if shares != nil {
		return shares
	}
	for _, id := range slices.Sorted(maps.Keys(work)) {
		shares = append(shares, Share{schedule.Owner{ID: id}, work[id]})
	}
	return shares
}
