package screen

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"reslot/events"
	"reslot/schedule"
)

func (s Screen) Revisions(past []events.Revision) {
	rows := [][]Span{heading("REVISION", "NOW", "CAUSE", "CHANGES", "UNSCHEDULED", "LOST", "TOOK", "EVENTS")}
	for _, r := range past {
		rows = append(rows, []Span{
			figure(r.Revision), Plain(Moment(r.Now)), Plain(string(r.Cause)), figure(r.Changed),
			figure(r.Score.Unscheduled), figure(decimal(r.Score.Lost)), figure(took(r.TookMicros)), Plain(answersInBrief(r.Events)),
		})
	}
	s.Table(0, rows)
}

func answersInBrief(answers []schedule.Answer) string {
	if len(answers) == 1 {
		return cmp.Or(answers[0].ID, "1") + " " + string(answers[0].Status)
	}
	counts := map[schedule.Status]int{}
	for _, answer := range answers {
		counts[answer.Status]++
	}
	var parts []string
	for _, status := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, fmt.Sprintf("%d %s", counts[status], status))
	}
	return strings.Join(parts, ", ")
}

func (s Screen) Moves(past []events.Revision) {
	rows := [][]Span{heading("REVISION", "NOW", "CHANGE", "START", "LENGTH", "RESOURCES", "REASON")}
	for _, r := range past {
		for _, change := range r.Changes {
			place := make([]Span, 3)
			if at := change.To; at != nil {
				place = []Span{Plain(Moment(at.Start)), Plain(length(*at)), Plain(resourcesOf(*at))}
			}
			rows = append(rows, slices.Concat([]Span{figure(r.Revision), Plain(Moment(r.Now)), changeKind(change)}, place, []Span{prose(change.Reason)}))
		}
	}
	s.Table(0, rows)
}
