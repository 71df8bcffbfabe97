package view

import (
	"cmp"
	"math"
	"slices"

	"reslot/internal/hours"
	"reslot/schedule"
)

// Use is what a schedule does with one resource in a period.
type Use struct {
	*schedule.Resource
	// Held and Open are units × seconds: those that jobs hold, and those that windows and hours offer.
	Held, Open float64
}

// Extent returns the period from the first hold's beginning to the last one's end. It is empty if nothing is held.
func Extent(p *schedule.Problem) Period {
	extent := Period{math.MaxInt64, math.MinInt64}
	eachHold(p, func(_ string, _ int, hold Period) {
		extent = Period{min(extent.Start, hold.Start), max(extent.End, hold.End)}
	})
	if extent.Start > extent.End {
		return Period{}
	}
	return extent
}

// Uses returns the use of each resource in the period.
func Uses(p *schedule.Problem, period Period) []Use {
	held := map[string]float64{}
	eachHold(p, func(resource string, units int, hold Period) {
		held[resource] += float64(units) * float64(period.Overlap(hold.Start, hold.End))
	})
	period = Period{max(period.Start, p.Start.Unix()), min(period.End, p.End.Or(period.End))}
	uses := make([]Use, len(p.Resources))
	for i := range p.Resources {
		r := &p.Resources[i]
		uses[i] = Use{r, held[r.ID], float64(r.Units()) * float64(openTime(p, r, period))}
	}
	return uses
}

// eachHold visits the work of each piece, with its setup and teardown, on each of its resources.
func eachHold(p *schedule.Problem, visit func(resource string, units int, hold Period)) {
	for i := range p.Jobs {
		job := &p.Jobs[i]
		at, placed := p.Placements[job.ID]
		if !placed || Work(at) == 0 {
			continue
		}
		pieces := Pieces(at)
		for k, piece := range pieces {
			if piece.Mode < 0 || piece.Mode >= job.ModeCount() {
				continue
			}
			mode, hold := job.ModeAt(piece.Mode), Period{piece.Start.Unix(), piece.End.Unix()}
			if mode.Setup != nil && (k == 0 || !job.Pause) {
				hold.Start -= int64(*mode.Setup)
			}
			if mode.Teardown != nil && (k == len(pieces)-1 || !job.Pause) {
				hold.End += int64(*mode.Teardown)
			}
			for n, resource := range piece.Resources[:min(len(piece.Resources), len(mode.Needs))] {
				visit(resource, mode.Needs[n].Units(), hold)
			}
		}
	}
}

func openTime(p *schedule.Problem, r *schedule.Resource, period Period) (seconds int64) {
	calendar, _ := hours.New(r.Hours, r.Closed, p.Location()) // the problem has been validated
	windows := slices.SortedFunc(slices.Values(r.Windows), func(a, b schedule.Window) int {
		return cmp.Compare(a.Start.Or(period.Start), b.Start.Or(period.Start))
	})
	if r.Windows == nil {
		windows = []schedule.Window{{}}
	}
	counted := period.Start // windows may overlap
	for _, window := range windows {
		from, to := max(counted, window.Start.Or(counted)), min(period.End, window.End.Or(period.End))
		if from >= to {
			continue
		}
		for span := range calendar.Spans(from, to) {
			seconds += span.End - span.Start
		}
		counted = to
	}
	return seconds
}
