// Package timeline draws a schedule as an SVG picture: resources down, time across.
package timeline

import (
	"cmp"
	"math"
	"slices"

	"reslot/internal/hours"
	"reslot/schedule"
)

// mostLanes bounds the height of a shared resource. Beyond it, bars overlap.
const mostLanes = 16

// bar is a placed job, as drawn on one of its resources.
type bar struct {
	job *schedule.Job
	schedule.Placement
	holdStart, holdEnd int64
	colour, lane       int
	// piece counts from 1, of pieces that are none for a job done in one go.
	piece, pieces int
	// resumes is when paused work goes on, if it does.
	resumes schedule.Instant
}

// row is a resource and its bars, in order of start. The last row may have no resource.
type row struct {
	resource *schedule.Resource
	bars     []bar
	lanes    int
	calendar *hours.Calendar
	changes  []change // of its stock
	// day names a row that is one day of its resource, and shift is how much later that is than the axis.
	day   string
	shift int64
}

// layOut returns a row for each resource, and one more if some placed jobs hold none.
func layOut(p *schedule.Problem) []row {
	rows := make([]row, len(p.Resources)+1)
	index := make(map[string]int, len(p.Resources))
	changes := stockChanges(p)
	for i := range p.Resources {
		r := &p.Resources[i]
		calendar, _ := hours.New(r.Hours, r.Closed, p.Location()) // hours that are not valid are not drawn
		rows[i], index[r.ID] = row{resource: r, calendar: calendar, changes: changes[r.ID]}, i
	}
	loose := &rows[len(p.Resources)]
	for i, colour := range colours(p.Jobs) {
		placement, placed := p.Placements[p.Jobs[i].ID]
		if !placed {
			continue
		}
		for _, b := range barsOf(&p.Jobs[i], placement, colour) {
			drawn := false
			for k, id := range b.Resources {
				if at, ok := index[id]; ok && !slices.Contains(b.Resources[:k], id) {
					rows[at].bars, drawn = append(rows[at].bars, b), true
				}
			}
			if !drawn {
				loose.bars = append(loose.bars, b)
			}
		}
	}
	for i := range rows {
		rows[i].assignLanes()
	}
	if len(loose.bars) == 0 {
		return rows[:len(p.Resources)]
	}
	return rows
}

// barsOf returns a bar for each stretch of a job's work. Paused work has one setup and one teardown in all.
func barsOf(job *schedule.Job, whole schedule.Placement, colour int) []bar {
	if len(whole.Pieces) == 0 {
		return []bar{newBar(job, whole, colour)}
	}
	bars := make([]bar, len(whole.Pieces))
	for i, piece := range whole.Pieces {
		piece.State = cmp.Or(piece.State, whole.State)
		b := newBar(job, piece, colour)
		b.piece, b.pieces = i+1, len(bars)
		if job.Pause && i > 0 {
			b.holdStart = piece.Start.Unix()
		}
		if job.Pause && i < len(bars)-1 {
			b.holdEnd, b.resumes = piece.End.Unix(), whole.Pieces[i+1].Start
		}
		bars[i] = b
	}
	return bars
}

func newBar(job *schedule.Job, placement schedule.Placement, colour int) bar {
	b := bar{job: job, Placement: placement, colour: colour, holdStart: placement.Start.Unix(), holdEnd: placement.End.Unix()}
	if placement.Mode < 0 || placement.Mode >= job.ModeCount() || b.holdStart == b.holdEnd {
		return b
	}
	mode := job.ModeAt(placement.Mode)
	if mode.Setup != nil {
		b.holdStart -= int64(*mode.Setup)
	}
	if mode.Teardown != nil {
		b.holdEnd += int64(*mode.Teardown)
	}
	return b
}

// assignLanes puts each bar in the first lane that is free.
func (r *row) assignLanes() {
	slices.SortStableFunc(r.bars, func(a, b bar) int { return cmp.Compare(a.holdStart, b.holdStart) })
	var ends []int64
	for i := range r.bars {
		b := &r.bars[i]
		b.lane = slices.IndexFunc(ends, func(end int64) bool { return end <= b.holdStart })
		switch {
		case b.lane >= 0:
		case len(ends) < mostLanes:
			b.lane, ends = len(ends), append(ends, 0)
		default:
			b.lane = slices.Index(ends, slices.Min(ends))
		}
		ends[b.lane] = b.resumes.Or(b.holdEnd)
	}
	r.lanes = max(1, len(ends))
}

// category returns what a job has in common with others: its family, its group, its owner, or its only label.
func category(job *schedule.Job) string {
	label := ""
	if len(job.Labels) == 1 {
		for _, value := range job.Labels {
			label = value
		}
	}
	return cmp.Or(job.Family, job.Group, job.Owner, label)
}

// colours gives jobs that belong together one colour: those of a category, or of a chain
// in which each job is the only one to follow the last, as a shop's operations are.
func colours(jobs []schedule.Job) []int {
	index, followers := make(map[string]int, len(jobs)), map[string]int{}
	for i := range jobs {
		index[jobs[i].ID] = i
		for _, link := range jobs[i].After {
			followers[link.Job]++
		}
	}
	chosen := slices.Repeat([]int{-1}, len(jobs))
	kinds := map[string]int{}
	for i := range jobs {
		var chain []int
		at := i
		for chosen[at] < 0 {
			job := &jobs[at]
			chain = append(chain, at)
			if category(job) == "" && len(job.After) == 1 && followers[job.After[0].Job] == 1 && len(chain) <= len(jobs) {
				at = index[job.After[0].Job]
				continue
			}
			kind := cmp.Or(category(job), job.ID)
			if _, seen := kinds[kind]; !seen {
				kinds[kind] = len(kinds)
			}
			chosen[at] = kinds[kind] % len(palette)
		}
		for _, member := range chain {
			chosen[member] = chosen[at]
		}
	}
	return chosen
}

// span returns the time to show: the horizon, unless the work fills less than half of it.
func span(p *schedule.Problem, rows []row) (from, to int64) {
	first, last := int64(math.MaxInt64), int64(math.MinInt64)
	for _, r := range rows {
		for _, b := range r.bars {
			first, last = min(first, b.holdStart), max(last, b.holdEnd)
		}
	}
	from = min(p.Start.Unix(), first)
	to = max(p.End.Or(from), last)
	if first < last && 2*(last-first) < to-from {
		return first, last
	}
	if to <= from {
		to = from + 60
	}
	return from, to
}

// longestHours bounds the span over which weekly hours are drawn, each closure being a shape of its own.
const longestHours = 10 * 366 * day

// opened returns the parts of a span in which a row's resource is open, in order.
func (r row) opened(from, to int64) (spans [][2]int64) {
	windows, calendar := r.resource.Windows, r.calendar
	if windows == nil {
		windows = []schedule.Window{{}}
	}
	if to-from > longestHours {
		calendar = nil
	}
	byStart := func(a, b schedule.Window) int {
		return cmp.Compare(a.Start.Or(math.MinInt64), b.Start.Or(math.MinInt64))
	}
	for _, w := range slices.SortedFunc(slices.Values(windows), byStart) {
		for open := range calendar.Spans(max(from, w.Start.Or(from)), min(to, w.End.Or(to))) {
			spans = append(spans, [2]int64{open.Start, open.End})
		}
		from = max(from, w.End.Or(to))
	}
	return spans
}

// closed returns the rest of the span.
func (r row) closed(from, to int64) (gaps [][2]int64) {
	for _, open := range append(r.opened(from, to), [2]int64{to, to}) {
		if open[0] > from {
			gaps = append(gaps, [2]int64{from, open[0]})
		}
		from = open[1]
	}
	return gaps
}
