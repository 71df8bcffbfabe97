package table

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"reslot/internal/notation"
	"reslot/schedule"
)

// draft is a job whose links wait for the other rows.
type draft struct {
	schedule.Job
	record
	// gaps is the link that the row's gaps make, with no job yet.
	gaps schedule.Link
	// In an outline, a summary makes no job and stands for its parts.
	level   int
	summary bool
	parts   []*draft
	parent  *draft
}

// readJobs returns the table's jobs, and adds to the pool the resources that they name.
func (t *table) readJobs(pool *pool) ([]schedule.Job, error) {
	if !t.has("duration") && (!t.has("release") || !t.has("deadline")) {
		return nil, fmt.Errorf("%sno column gives the duration; name one with --map duration=COLUMN, or give --set duration=30m\n  the columns are: %.500s",
			t.at(t.header.Line), strings.Join(t.header.Cells, ", "))
	}
	t.settleSteps()
	drafts := make([]draft, 0, len(t.rows))
	n, levels := 0, t.outlineLevels()
	for r := range t.records() {
		n++
		switch visits := whole[int](r, "visits"); {
		case !r.flag("active", true):
			t.skip(r.row, "not active")
		case visits != nil && *visits == 0:
			t.skip(r.row, "0 visits")
		case n < len(levels) && levels[n] > levels[n-1]:
			t.skip(r.row, "a summary of the rows below, which take over its links")
			drafts = append(drafts, draft{record: r, Job: schedule.Job{ID: r.id(n)}, level: levels[n-1], summary: true})
		default:
			drafts = append(drafts, r.job(pool, n))
			if levels != nil {
				drafts[len(drafts)-1].level = levels[n-1]
			}
		}
	}
	if len(t.faults) == 0 {
		drafts = link(drafts)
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
		ID:       r.id(n),
		Priority: whole[int](r, "priority"),
		Mode:     r.mode(pool),
		Due:      r.instant("due", closing),
		Group:    r.text("group"),
		Family:   r.family(),
		Preempts: r.flag("preempts", false),
		ASAP:     r.flag("asap", false),
		Pause:    r.flag("pause", false),
		Split:    r.split(),
		Takes:    r.stocks("takes", pool),
		Gives:    r.stocks("gives", pool),
		Owner:    r.owner(),
		Labels:   r.labels(),
	}}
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

func (r record) id(n int) string {
	if !r.has("id") {
		return strconv.Itoa(n)
	}
	return r.text("id")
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
	window := r.window()
	if r.countsDays(orZero(m.Duration), window) {
		r.check("duration", fmt.Errorf("%s has no unit, and beside these dates may count days; put (d) or (s) in the header, or give --map 'duration=[%s]*1d'",
			notation.Quote(r.text("duration")), r.sources["duration"].columns[0].label))
	}
	if window != (schedule.Window{}) {
		m.Windows = []schedule.Window{window}
	}
	if !r.has("duration") && !window.Start.IsZero() && !window.End.IsZero() {
		m.Duration = new(schedule.Duration(max(0, window.End.Unix()-window.Start.Unix())))
	}
	return m
}

// window reads the release and the deadline. If they are times of one date, an earlier deadline is on the next day.
func (r record) window() schedule.Window {
	w := schedule.Window{Start: r.instant("release", opening), End: r.instant("deadline", closing)}
	if date := r.sources["release"].dateColumn(); date != nil && date == r.sources["deadline"].dateColumn() && w.End.IsDate() && w.End.Unix() < w.Start.Or(0) {
		_, style := r.raw("deadline")
		w.End = style.DayAfter(w.End)
		r.guessf("midnight", "%sthe end is before the start, so it is read as on the next day, as are any others", r.at(r.row.Line))
	}
	return w
}

// dateColumn returns the column with the day of a time that is read from two.
func (s *source) dateColumn() *column {
	if len(s.columns) > 1 {
		return s.columns[0].column
	}
	return s.date
}

func (r record) split() *schedule.Split {
	least, pieces := r.duration("split"), whole[int](r, "max_pieces")
	if least == nil || orZero(pieces) == 1 {
		return nil
	}
	return &schedule.Split{Min: *least, Pieces: orZero(pieces)}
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
