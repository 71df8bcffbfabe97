package formats

import (
	"cmp"
	"io"
	"time"

	"reslot/schedule"
	"reslot/schedule/formats/internal/timeline"
)

// WriteSVG draws the schedule as a timeline, in a document with no script and no outside reference.
// Where thousands of jobs are too thin to tell apart, they are drawn as stretches of busy time.
// Times are in the problem's Timezone, or else in UTC.
func WriteSVG(w io.Writer, p *schedule.Problem) error { return WriteSVGIn(w, p, nil) }

// WriteSVGIn is WriteSVG with times in a zone, unless that is nil.
func WriteSVGIn(w io.Writer, p *schedule.Problem, zone *time.Location) error {
	return timeline.Draw(w, p, clockOf(p, zone))
}

func clockOf(p *schedule.Problem, zone *time.Location) timeline.Clock {
	if !p.Start.IsDate() {
		return timeline.Clock{Zone: time.UTC}
	}
	return timeline.Clock{Zone: cmp.Or(zone, p.Location(), time.UTC)}
}
