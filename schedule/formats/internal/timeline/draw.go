package timeline

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"strings"

	"reslot/schedule"
)

// Sizes, in pixels.
const (
	width       = 1440
	margin      = 28
	plotTop     = 116
	plotRight   = width - margin - 44 // leaves room for each resource's load
	widestName  = 220
	barHeight   = 24
	laneHeight  = 18 // of a bar on a shared resource
	laneGap     = 2
	rowPadding  = 6
	thinnestBar = 1
	// detailedBars is how many bars keep their own element however thin. Beyond it, thin ones are merged.
	detailedBars = 5000
	thinBar      = 4
)

// picture is a schedule being drawn.
type picture struct {
	canvas
	*schedule.Problem
	clock        Clock
	rows         []row
	from, to     int64
	left, bottom float64
	crowded      bool
	folded       bool  // each row is a day
	shift        int64 // of the row being drawn
	// shown holds the classes drawn so far, for the legend.
	shown map[string]bool
}

// Draw writes the timeline of p's placements as a self-contained SVG document.
func Draw(w io.Writer, p *schedule.Problem, clock Clock) error {
	d := picture{canvas: canvas{bufio.NewWriter(w)}, Problem: p, clock: clock, rows: layOut(p), bottom: plotTop, shown: map[string]bool{}}
	d.from, d.to = span(p, d.rows)
	shown := d.describeSpan()
	d.fold()
	bars := 0
	for _, r := range d.rows {
		d.left = max(d.left, min(widestName, textWidth(r.name(), 12)))
		d.bottom, bars = d.bottom+r.height(), bars+len(r.bars)
	}
	d.left, d.crowded = math.Ceil(d.left)+margin+14, bars > detailedBars
	waiting := unscheduled(p)

	d.open(width, d.bottom+legendHeight+listHeight(len(waiting)), "Timeline of "+d.heading())
	d.drawHeading(shown, len(waiting))
	d.drawAxis()
	top := float64(plotTop)
	for _, r := range d.rows {
		d.drawRow(r, top)
		top += r.height()
	}
	d.drawNow()
	d.drawLegend()
	d.drawUnscheduled(waiting)
	return d.close()
}

func (r row) name() string {
	switch {
	case r.day != "":
		return r.day
	case r.resource == nil:
		return "(no resource)"
	case r.capacity() > 1:
		return fmt.Sprintf("%s ×%d", r.resource.ID, r.capacity())
	}
	return r.resource.ID
}

func (r row) capacity() int { return *cmp.Or(r.resource.Capacity, new(1)) }

func (r row) barHeight() float64 {
	if r.lanes > 1 {
		return laneHeight
	}
	return barHeight
}

func (r row) height() float64 {
	return float64(r.lanes)*(r.barHeight()+laneGap) - laneGap + 2*rowPadding
}

// x returns where a time is drawn, or the nearest edge of the plot.
func (d *picture) x(t int64) float64 {
	if d.folded {
		t = d.clock.wall(t) - d.shift
	}
	return d.onAxis(t)
}

func (d *picture) onAxis(t int64) float64 {
	return d.left + (plotRight-d.left)*float64(min(max(t, d.from), d.to)-d.from)/float64(d.to-d.from)
}

// shownSpan returns the time that the row being drawn shows.
func (d *picture) shownSpan() (from, to int64) {
	if d.folded {
		return d.clock.instant(d.from + d.shift), d.clock.instant(d.to + d.shift)
	}
	return d.from, d.to
}

func (d *picture) drawAxis() {
	ticks := countTicks
	if d.folded {
		ticks = wallTicks
	} else if d.Start.IsDate() {
		ticks = d.clock.dateTicks
	}
	for _, t := range ticks(d.from, d.to) {
		line, label := "grid", "small middle soft"
		if t.major && d.folded {
			t.label = "00:00"
		} else if t.major {
			line, label = "grid major", "small middle strong"
		}
		d.line(line, d.onAxis(t.at), plotTop-5, d.onAxis(t.at), d.bottom)
		if d.onAxis(t.at)+textWidth(t.label, 11)/2 < plotRight+14 {
			d.text(label, d.onAxis(t.at), plotTop-11, t.label)
		}
	}
	d.text("small end soft", width-margin, plotTop-11, "load")
	d.line("rule", margin, plotTop, width-margin, plotTop)
}

func (d *picture) drawRow(r row, top float64) {
	d.shift = r.shift
	middle := top + r.height()/2 + 4
	d.group(r.name(), func() { d.text("", margin, middle, fit(r.name(), 12, widestName)) })
	d.line("rule", margin, top+r.height(), width-margin, top+r.height())
	if r.resource != nil {
		open := d.drawDowntime(r, top)
		if r.resource.Stock != nil {
			d.drawStock(r, top)
		}
		if r.resource.Stock == nil || len(r.bars) > 0 {
			d.text("small end soft", width-margin, middle, r.load(open))
		}
	}
	var runs [mostLanes]run
	for _, b := range r.bars {
		y := top + rowPadding + float64(b.lane)*(r.barHeight()+laneGap)
		start, end := d.x(b.holdStart), d.x(b.holdEnd)
		if d.crowded && end-start < thinBar {
			runs[b.lane].extend(d.canvas, run{start, max(end, start+thinnestBar), y, r.barHeight()})
		} else {
			d.group(b.tooltip(d.clock), func() { d.drawBar(b, y, r.barHeight()) })
		}
	}
	for _, last := range runs {
		last.draw(d.canvas)
	}
}

// drawDowntime shades where a resource is closed or out, and returns how long it is open.
func (d *picture) drawDowntime(r row, top float64) (open int64) {
	from, to := d.shownSpan()
	open = to - from
	for _, gap := range r.closed(from, to) {
		d.rect(d.show("closed"), d.x(gap[0]), top, max(0, d.x(gap[1])-d.x(gap[0])), r.height())
		open -= gap[1] - gap[0]
	}
	for _, o := range r.resource.Outages {
		start, end := d.x(o.Start.Unix()), d.x(o.End.Or(to))
		if start >= end {
			continue
		}
		// A partial outage covers its share of the row, from below.
		height := (r.height() - 4) * min(1, max(0.15, float64(*cmp.Or(o.Amount, new(r.capacity())))/float64(r.capacity())))
		tooltip := fmt.Sprintf("%s\n%v to %s", strings.TrimSpace("outage "+o.ID), d.clock.Format(o.Start), cmp.Or(d.clock.Format(o.End), "further notice"))
		d.group(tooltip, func() { d.rect(d.show("outage"), start, top+r.height()-2-height, max(thinnestBar, end-start), height) })
	}
	return open
}

// load returns the share of a resource's capacity that is held while it is open.
func (r row) load(open int64) string {
	if open <= 0 {
		return ""
	}
	held := 0.0
	for _, b := range r.bars {
		if b.Mode < 0 || b.Mode >= b.job.ModeCount() {
			continue
		}
		for i, need := range b.job.ModeAt(b.Mode).Needs {
			if i < len(b.Resources) && b.Resources[i] == r.resource.ID {
				held += float64(need.Units()) * float64(b.holdEnd-b.holdStart)
			}
		}
	}
	return fmt.Sprintf("%.0f%%", 100*held/float64(open)/float64(r.capacity()))
}

// show returns a class, and remembers it for the legend.
func (d *picture) show(class string) string {
	d.shown[class] = true
	return class
}

func (d *picture) drawNow() {
	now := d.Now.Or(d.from)
	if d.folded || now <= d.from || now > d.to {
		return
	}
	if d.Freeze > 0 {
		d.rect(d.show("freeze"), d.x(now), plotTop, d.x(now+int64(d.Freeze))-d.x(now), d.bottom-plotTop)
	}
	d.line("now", d.x(now), plotTop, d.x(now), d.bottom+4)
	d.text("now-label middle", d.x(now), d.bottom+15, "now")
}
