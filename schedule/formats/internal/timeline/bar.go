package timeline

import (
	"fmt"
	"math"
	"strings"

	"reslot/schedule"
)

func (d *picture) drawBar(b bar, y, height float64) {
	start, end := d.x(b.Start.Unix()), d.x(b.End.Unix())
	if b.Start == b.End {
		d.diamond(d.show("milestone"), start, y+height/2)
		return
	}
	class, length := fmt.Sprintf("c%d ", b.colour), max(thinnestBar, end-start)
	if from, to := d.x(b.holdStart), d.x(b.holdEnd); to-from > length+1 {
		d.rect(class+d.show("hold"), from, y+height*0.3, to-from, height*0.4)
	}
	if !b.resumes.IsZero() {
		d.rect(d.show("paused"), end, y+height/2-0.75, max(0, d.x(b.resumes.Unix())-end), 1.5)
	}
	if b.State == schedule.Finished {
		class += d.show("finished") + " "
	}
	if b.job.Pin != nil {
		class += d.show("pinned")
	} else if length > thinBar {
		class += "work"
	}
	d.rounded(class, start, y, length, height)
	if due := b.job.Due.Or(math.MaxInt64); due < b.End.Unix() {
		from := min(max(start, d.x(due)), start+length-thinnestBar)
		d.rect(d.show("late"), from, y+height-3, start+length-from, 3)
	}
	if label := b.label(length - 3); label != "" {
		d.text("label", start+length/2, y+height/2+3.5, label)
	}
}

// label returns the most telling text that fits. A stump of an id tells nothing; the tooltip has all of it.
func (b bar) label(room float64) string {
	full := b.job.ID
	if b.pieces > 0 {
		full += fmt.Sprintf(" %d/%d", b.piece, b.pieces)
	}
	for _, label := range []string{full, b.job.ID, category(b.job)} {
		if label != "" && textWidth(label, 10) <= room {
			return label
		}
	}
	if room < 60 {
		return ""
	}
	return fit(b.job.ID, 10, room)
}

func (b bar) tooltip(clock Clock) string {
	when := clock.Format(b.Start) + " to " + clock.Format(b.End)
	if b.pieces > 0 {
		when += fmt.Sprintf(", piece %d of %d", b.piece, b.pieces)
	}
	return fmt.Sprintf("%s\n%s\n%s\npriority %d %s", b.job.ID, when, strings.Join(b.Resources, ", "), b.job.Worth(), b.State)
}

// run is a stretch of bars too thin to tell apart.
type run struct{ start, end, y, height float64 }

func (r *run) extend(c canvas, next run) {
	if r.height > 0 && next.start <= r.end {
		r.end = max(r.end, next.end)
		return
	}
	r.draw(c)
	*r = next
}

func (r *run) draw(c canvas) {
	if r.height > 0 {
		c.rect("c0", r.start, r.y, r.end-r.start, r.height)
	}
}
