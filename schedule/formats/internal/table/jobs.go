package table

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"reslot/internal/notation"
	"reslot/schedule"
	"reslot/schedule/formats/internal/cell"
)

// draft is a job whose links wait for the other rows.
type draft struct {
	schedule.Job
	record
	// gaps is the link that the row's gaps make, with no job yet.
	gaps schedule.Link
}

// readJobs returns the table's jobs, and adds to the pool the resources that they name.
func (t *table) readJobs(pool *pool) ([]schedule.Job, error) {
	if !t.has("duration") && (!t.has("release") || !t.has("deadline")) {
		return nil, fmt.Errorf("%sno column gives the duration; name one with --map duration=COLUMN, or give --set duration=30m\n  the columns are: %.500s",
			t.at(t.header.Line), strings.Join(t.header.Cells, ", "))
	}
	t.settleSteps()
	drafts := make([]draft, 0, len(t.rows))
	skipped := 0
	for r := range t.records() {
		if visits := whole[int](r, "visits"); !r.flag("active", true) || visits != nil && *visits == 0 {
			skipped++
		} else {
			drafts = append(drafts, r.job(pool, len(drafts)+skipped+1))
		}
	}
	if skipped > 0 {
		t.notef("%s: %d of %d rows make no job, being inactive or of 0 visits", t.file, skipped, len(t.rows))
	}
	if len(t.faults) == 0 {
		link(drafts)
	}
	jobs := make([]schedule.Job, len(drafts))
	for i := range drafts {
		jobs[i] = drafts[i].Job
	}
	return jobs, nil
}

// job reads row n of the data, counted from 1.
func (r record) job(pool *pool, n int) draft {
	before := r.faultCount
	d := draft{record: r, Job: schedule.Job{
		ID:       r.text("id"),
		Priority: whole[int](r, "priority"),
		Mode:     r.mode(pool),
		Due:      r.instant("due", closing),
		Group:    r.text("group"),
		Family:   r.family(),
		Preempts: r.flag("preempts", false),
		Labels:   r.labels(),
	}}
	if !r.has("id") {
		d.ID = strconv.Itoa(n)
	}
	if start := r.instant("pin", opening); !start.IsZero() {
		d.Pin = &schedule.Pin{Start: start}
	}
	d.gaps = schedule.Link{MinGap: orZero(r.duration("min_gap")), MaxGap: r.duration("max_gap"), FromStart: r.fromStart()}
	if visits := whole[int](r, "visits"); visits != nil && *visits != 1 {
		d.Cadence = &schedule.Cadence{Visits: *visits, MinGap: d.gaps.MinGap, MaxGap: d.gaps.MaxGap, FromStart: d.gaps.FromStart}
	}
	d.Target, d.Sky = r.observation()
	if r.faultCount > before {
		return d
	}
	if err := d.Validate(); err != nil {
		for line := range strings.SplitSeq(err.Error(), "\n") {
			r.faultf("%s", line)
		}
	}
	return d
}

func (r record) mode(pool *pool) schedule.Mode {
	m := schedule.Mode{
		Duration:    r.duration("duration"),
		MinDuration: r.duration("min_duration"),
		Setup:       r.duration("setup"),
		Teardown:    r.duration("teardown"),
		Penalty:     whole[int64](r, "penalty"),
		Needs:       r.needs(pool),
	}
	window := schedule.Window{Start: r.instant("release", opening), End: r.instant("deadline", closing)}
	if window != (schedule.Window{}) {
		m.Windows = []schedule.Window{window}
	}
	if !r.has("duration") && !window.Start.IsZero() && !window.End.IsZero() {
		m.Duration = new(schedule.Duration(max(0, window.End.Unix()-window.Start.Unix())))
	}
	return m
}

// family keeps to a family's first spelling, or "Steel" after "steel" would cost a changeover.
func (r record) family() string {
	name := r.text("family")
	first := cmp.Or(r.families[folded(name)], name)
	r.families[folded(name)] = first
	return first
}

func (r record) fromStart() bool {
	from := strings.ToLower(r.text("gap_from"))
	if from != "" && from != "start" && from != "end" {
		r.check("gap_from", fmt.Errorf(`want "start" or "end", found %s`, notation.Quote(from)))
	}
	return from == "start"
}

func (r record) observation() (*schedule.Target, *schedule.Sky) {
	ra, dec := r.quantity("ra", cell.Style.RA), r.degrees("dec")
	sky := schedule.Sky{
		MinAltitude:     r.degrees("min_altitude"),
		MaxAirmass:      r.number("max_airmass"),
		MaxSunAltitude:  r.degrees("max_sun_altitude"),
		MinMoonDistance: r.degrees("min_moon_distance"),
		AirmassPenalty:  orZero(whole[int64](r, "airmass_penalty")),
	}
	if ra != nil && dec != nil {
		return &schedule.Target{RA: *ra, Dec: *dec}, new(sky)
	}
	if (r.text("ra") == "") != (r.text("dec") == "") {
		r.faultf("a target needs both ra and dec")
	}
	return nil, nil
}

func (r record) labels() map[string]string {
	var labels map[string]string
	for _, c := range r.columns {
		if value := c.in(r.row); !c.used && value != "" {
			if labels == nil {
				labels = map[string]string{}
			}
			labels[c.label] = value
		}
	}
	return labels
}
