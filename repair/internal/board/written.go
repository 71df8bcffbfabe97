package board

import (
	"reslot/repair/internal/model"
	"reslot/schedule"
)

// Written returns a placement as users see it, or nil for none.
func (b *View) Written(p *model.Placement) *schedule.Placement {
	if !p.Placed() {
		return nil
	}
	return new(b.WrittenOn(p, b.ResourceNames(p.Assignment)))
}

// WrittenOn is Written for a job that is placed, with its resources already named.
func (b *View) WrittenOn(p *model.Placement, resources []string) schedule.Placement {
	written := schedule.Placement{
		Start: b.Instant(p.Start), End: b.Instant(p.End), Resources: resources, Mode: int(p.Mode), State: model.ReportStates[p.Report],
	}
	if pieces := p.Pieces(); pieces != nil && len(pieces.List) > 1 {
		for _, piece := range pieces.List {
			piece.Report = model.Unreported
			written.Pieces = append(written.Pieces, *b.Written(&piece))
		}
	}
	return written
}

// ResourceNames returns the ids of an assignment's resources.
func (b *View) ResourceNames(assignment *model.Assignment) []string {
	names := make([]string, len(assignment.Resources))
	for i, r := range assignment.Resources {
		names[i] = b.Resources[r].Def.Spec.ID
	}
	return names
}

// Instant returns a time in the form of the problem's start.
func (b *View) Instant(seconds int64) schedule.Instant { return b.Origin.At(seconds) }
