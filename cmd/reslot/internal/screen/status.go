package screen

import (
	"cmp"
	"fmt"

	"reslot/events"
	"reslot/internal/notation"
)

const removedNamed = 20

// Statuses lists schedules. Each gives its now in its own zone, unless the screen has one.
func (s *Screen) Statuses(all ...events.Status) {
	rows := [][]Span{heading("SCHEDULE", "REVISION", "NOW", "JOBS", "BACKLOG", "STATE")}
	for _, one := range all {
		state := Green.On("ready")
		if one.Trouble != "" {
			state = Red.On(one.Trouble)
		} else if one.Optimizing {
			state = Cyan.On("optimising")
		}
		own, _ := notation.Zone(one.Timezone) // with none, UTC
		now := Clock{cmp.Or(s.Zone, own)}.Stamp(one.Now)
		rows = append(rows, []Span{Bold.On(one.Name), figure(one.Revision), Plain(now), figure(one.Jobs), figure(one.Backlog), state})
		if one.Revision > 0 {
			rows = append(rows, []Span{{}, Faint.On(fmt.Sprintf("%s; %s clock; led by %s", scoreInWords(one.Score, one.Now), one.Clock, one.Leader))})
		}
	}
	s.Table(0, rows)
}

// Loaded reports the first load of a schedule with so many jobs.
func (s *Screen) Loaded(r *events.Revision, jobs int) {
	s.loadHeadline(r)
	s.Line(Plain(Counted(jobs-r.Score.Unscheduled, "job") + " placed, " + scoreInWords(r.Score, r.Now)))
}

// Reloaded reports a load over a schedule that exists, and names the jobs that it removed.
func (s *Screen) Reloaded(r *events.Revision) {
	s.loadHeadline(r)
	var zone string
	if name := s.zoneName(r.Now); name != "" && r.Changed > 0 {
		zone = "times in " + name
	}
	s.Line(Plain(joined("; ", Counted(r.Changed, "change")+", "+scoreInWords(r.Score, r.Now), zone)))
	if len(r.Removed) == 0 {
		return
	}
	verb := "removed "
	if r.DryRun {
		verb = "would remove "
	}
	s.Line(Yellow.On(verb+Counted(len(r.Removed), "job")), Plain(" that the file lacks (--merge keeps them): "+Listed(r.Removed, removedNamed)))
}

func (s *Screen) loadHeadline(r *events.Revision) {
	verb := "is"
	if r.DryRun {
		verb = "would be"
	}
	s.Line(Bold.On(r.Schedule), Plain(fmt.Sprintf(" %s loaded as revision %d in %s", verb, r.Revision, took(r.TookMicros))))
}
