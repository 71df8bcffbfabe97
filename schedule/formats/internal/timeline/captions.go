package timeline

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"reslot/schedule"
)

const (
	legendHeight = 56
	listedJobs   = 10
	lineHeight   = 19
)

func (d *picture) heading() string { return cmp.Or(d.Name, "schedule") }

func (d *picture) describeSpan() string {
	span := fmt.Sprintf("Ticks %d to %d", d.from, d.to)
	if d.Start.IsDate() {
		const layout = "2 Jan 2006 15:04"
		span = d.clock.at(d.from).Format(layout) + " to " + d.clock.at(d.to).Format(layout) + " " + d.clock.Name(d.from)
	}
	if d.Revision > 0 {
		span += fmt.Sprintf(" · revision %d", d.Revision)
	}
	return span
}

// drawHeading writes the name and the span on the left, and the main figures on the right.
func (d *picture) drawHeading(span string, waiting int) {
	if d.folded {
		span = fit(d.rows[0].resource.ID, 12, widestName) + " · " + span
	}
	d.text("name", margin, 46, fit(d.heading(), 21, width/2))
	d.text("soft", margin, 67, span)

	figures := [][2]string{{strconv.Itoa(len(d.Jobs) - waiting), "scheduled"}, {strconv.Itoa(waiting), "unscheduled"}}
	if score := d.Score; score != nil {
		if score.Lost > 0 {
			figures = append(figures, [2]string{strconv.FormatFloat(score.Lost, 'f', 0, 64), "priority lost"})
		}
		if weight := d.Weights.Makespan; weight != nil && *weight > 0 {
			figures = append(figures, [2]string{d.length(score.Makespan), "makespan"})
		}
	}
	right := float64(width - margin)
	for _, figure := range slices.Backward(figures) {
		d.text("figure end", right, 46, figure[0])
		d.text("soft end", right, 67, figure[1])
		right -= max(textWidth(figure[0], 20), textWidth(figure[1], 12)) + 32
	}
}

func (d *picture) length(seconds int64) string {
	switch {
	case !d.Start.IsDate():
		return strconv.FormatInt(seconds, 10)
	case seconds >= 2*day:
		return fmt.Sprintf("%dd %dh", seconds/day, seconds%day/hour)
	}
	return fmt.Sprintf("%dh %02dm", seconds/hour, seconds%hour/60)
}

// drawLegend explains those marks that the picture has.
func (d *picture) drawLegend() {
	x, y := d.left, d.bottom+31
	for _, key := range []struct {
		class, colour, meaning string
		height                 float64
	}{
		{"hold", "c0 ", "setup and teardown", 6},
		{"paused", "", "paused", 1.5},
		{"finished", "c0 ", "finished", 12},
		{"pinned", "c0 ", "pinned", 12},
		{"late", "", "past due", 3},
		{"milestone", "", "milestone", 0},
		{"outage", "", "outage", 12},
		{"stock", "", "stock level", 0.1},
		{"closed", "", "closed", 12},
		{"freeze", "", "frozen", 12},
	} {
		switch {
		case !d.shown[key.class]:
			continue
		case key.class == "milestone":
			d.diamond(key.class, x+12, y)
		default:
			d.rect(key.colour+key.class, x, y-key.height/2, 20, key.height)
		}
		d.text("small soft", x+26, y+4, key.meaning)
		x += 46 + textWidth(key.meaning, 11)
	}
}

// unscheduled returns the jobs with no place, the most valuable first.
func unscheduled(p *schedule.Problem) []*schedule.Job {
	var jobs []*schedule.Job
	for i := range p.Jobs {
		if _, placed := p.Placements[p.Jobs[i].ID]; !placed {
			jobs = append(jobs, &p.Jobs[i])
		}
	}
	slices.SortStableFunc(jobs, func(a, b *schedule.Job) int { return cmp.Compare(b.Worth(), a.Worth()) })
	return jobs
}

func listHeight(jobs int) float64 {
	if jobs == 0 {
		return 0
	}
	return float64(min(jobs, listedJobs)+2) * lineHeight
}

func (d *picture) drawUnscheduled(jobs []*schedule.Job) {
	if len(jobs) == 0 {
		return
	}
	y, heading := d.bottom+legendHeight+14, "Unscheduled"
	if len(jobs) > listedJobs {
		heading = fmt.Sprintf("Unscheduled: the %d most valuable of %d", listedJobs, len(jobs))
		jobs = jobs[:listedJobs]
	}
	d.text("strong", margin, y, heading)
	column := 0.0
	for _, job := range jobs {
		column = max(column, margin+min(2*widestName, textWidth(job.ID, 12))+20)
	}
	for _, job := range jobs {
		y += lineHeight
		d.text("", margin, y, fit(job.ID, 12, 2*widestName))
		d.text("soft", column, y, "priority "+strconv.Itoa(job.Worth()))
		d.text("soft", column+120, y, fit(d.Reasons[job.ID], 12, width-margin-column-120))
	}
}
