package screen

import (
	"fmt"

	"reslot/events"
)

func (s Screen) Statuses(all ...events.Status) {
	rows := [][]Span{heading("SCHEDULE", "REVISION", "NOW", "CLOCK", "JOBS", "UNSCHEDULED", "LOST", "COST", "BACKLOG", "LEADER", "STATE")}
	for _, one := range all {
		state := Green.On("ready")
		if one.Trouble != "" {
			state = Red.On(one.Trouble)
		} else if one.Optimizing {
			state = Cyan.On("optimising")
		}
		rows = append(rows, []Span{
			Plain(one.Name), figure(one.Revision), Plain(Moment(one.Now)), Plain(string(one.Clock)), figure(one.Jobs), figure(one.Score.Unscheduled),
			figure(decimal(one.Score.Lost)), figure(decimal(one.Score.Cost)), figure(one.Backlog), Plain(one.Leader), state,
		})
	}
	s.Table(0, rows)
}

func (s Screen) Loaded(r *events.Revision, jobs int) {
	s.Line(Bold.On(r.Schedule), Plain(fmt.Sprintf(" is loaded as revision %d: %s placed in %s, %s",
		r.Revision, Counted(jobs-r.Score.Unscheduled, "job"), took(r.TookMicros), ScoreInWords(r.Score))))
}
