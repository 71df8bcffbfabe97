package table

import (
	"regexp"
	"slices"
	"strings"

	"reslot/internal/notation"
	"reslot/schedule"
	"reslot/schedule/formats/internal/cell"
)

// noteDoubts names what was read by the rules and may still not be what was meant.
func (t *table) noteDoubts(jobs []schedule.Job, pool *pool) {
	switch {
	case len(jobs) == 0:
		t.guessf("span", "%s: no row makes a job", t.file)
	case !t.has("duration"):
		t.guessf("span", "%s: no column gives the duration, so each job lasts from its release to its deadline", t.file)
	case !slices.ContainsFunc(jobs, func(j schedule.Job) bool { return orZero(j.Duration) != 0 }):
		t.guessf("span", "%s: every duration is 0, so no job holds anything; name another column with --map duration=COLUMN", t.file)
	}
	t.doubtUnits()
	t.doubtHours(jobs)
	t.doubtResources(pool)
	for i := range jobs {
		job := &jobs[i]
		if len(job.Windows) == 0 || job.Windows[0].Start.IsZero() || job.Windows[0].End.IsZero() || job.MinDuration != nil {
			continue
		}
		if int64(orZero(job.Duration)) > job.Windows[0].End.Unix()-job.Windows[0].Start.Unix() {
			t.guessf("too long", "%s: job %s is longer than the time from its release to its deadline, so it has no place; "+
				"--map deadline= leaves the deadlines out", t.file, notation.Quote(job.ID))
		}
	}
}

func (t *table) doubtUnits() {
	hasUnit := false
	for _, s := range t.sources {
		hasUnit = hasUnit || slices.ContainsFunc(s.columns, func(in *input) bool { return in.style.Unit.Size != 0 && !in.kind.IsAngle() })
	}
	if t.unitless != "" && (t.dated || hasUnit) {
		t.guessf("unit", "%s: column %s has no unit, and is read as seconds", t.file, notation.Quote(t.unitless))
	}
	s := t.sources["duration"]
	if t.workday == 0 && s.formula == nil && len(s.columns) > 0 && s.columns[0].style.CountsDays(t.sample(s.columns[0].column)) {
		t.guessf("days", "%s: a day counts as 24 hours and a week as 7 days; for days of work, give --set problem.workday=8h", t.file)
	}
}

// doubtHours notes right ascensions that are plain numbers, all of which could be hours.
func (t *table) doubtHours(jobs []schedule.Job) {
	s := t.sources["ra"]
	if len(s.columns) != 1 || s.formula != nil || s.columns[0].style.Unit.Size != 0 {
		return
	}
	if isNumber(t.sample(s.columns[0].column)) && !slices.ContainsFunc(jobs, func(j schedule.Job) bool { return j.Target != nil && j.Target.RA > 24 }) {
		t.guessf("hours", "%s: every right ascension is below 24, and is read as degrees; if they are hours, put (h) in the header or give --map 'ra=[%s]*15'",
			t.file, s.columns[0].label)
	}
}

var nameJoint = regexp.MustCompile(`(?i)\s*[/&\\]\s*|\s+(?:and|und|oder|et|ou)\s+`)

func (t *table) doubtResources(pool *pool) {
	if pool.invented {
		t.guessf("invented", "%s: nothing names a resource, so the jobs take turns on one called %s; "+
			"name a column with --map needs=COLUMN, or let them overlap with --set needs=none", t.file, notation.Quote(pool.ids[0]))
	}
	for _, id := range pool.ids {
		parts := nameJoint.Split(id, -1)
		if !pool.closed && len(parts) > 1 && slices.ContainsFunc(parts, func(part string) bool { return pool.find(part) != nil }) && len(t.guesses) < listedSpans {
			t.guessf(id, "%s: %s is read as one resource, though it holds another's name; write | for any one of them, or + for all", t.file, notation.Quote(id))
		}
	}
}

// settleSky takes the sky from targets that no site could see it from.
func (r *reading) settleSky(jobs []schedule.Job, pool *pool) {
	observes := slices.ContainsFunc(jobs, func(j schedule.Job) bool { return j.Sky != nil })
	sited := slices.ContainsFunc(pool.list, func(r *resource) bool { return r.Site != nil })
	switch {
	case sited && !observes:
		r.guessf("site", "%s: there is a site and no job has a target, so the sky binds nothing; name the columns with --map ra=COLUMN --map dec=COLUMN", r.name)
	case observes && !sited:
		r.guessf("site", "%s: with no --site, the targets count as always visible", r.name)
		for i := range jobs {
			jobs[i].Sky = nil
		}
	}
}

// countsDays reports whether a row is that of a Gantt chart whose bare duration could be the days from its start to its end.
func (r record) countsDays(length schedule.Duration, window schedule.Window) bool {
	s := r.sources["duration"]
	if len(s.columns) == 0 || r.unitless != s.columns[0].header || !strings.Contains(s.columns[0].label, "duration") || !isNumber(r.text("duration")) {
		return false
	}
	return length > 0 && window.Start.IsDate() && window.End.IsDate() && int64(length) <= (window.End.Unix()-window.Start.Unix()+day/2)/day &&
		cell.IsDateAlone(r.text("release")) && cell.IsDateAlone(r.text("deadline"))
}
