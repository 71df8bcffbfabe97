package screen

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"reslot/events"
	"reslot/schedule"
)

const answersListed = 3

// Revisions lists past revisions, with what led to each.
func (s *Screen) Revisions(past []events.Revision) {
	rows := [][]Span{heading("REVISION", s.nowHeading(past), "CHANGES", "LOST", "CAUSE")}
	for _, r := range past {
		rows = append(rows, []Span{
			figure(r.Revision), Plain(s.moment(r.Now)), figure(r.Changed), figure(decimal(r.Score.Lost)), Plain(s.causeInWords(r.Update)),
		})
	}
	s.Table(0, rows)
}

func (s *Screen) nowHeading(past []events.Revision) string {
	if len(past) == 0 {
		return "NOW"
	}
	return joined(" ", "NOW", bracketed(s.zoneName(past[0].Now)))
}

func (s *Screen) causeInWords(u schedule.Update) string {
	if len(u.Events) == 0 {
		return causeOf(u)
	}
	var parts []string
	counts := map[schedule.Status]int{}
	for _, answer := range u.Events {
		counts[answer.Status]++
		words := s.answerInWords(answer, u.Now)
		if answer.Status != schedule.Applied {
			words = string(answer.Status) + " " + words
		}
		parts = append(parts, words)
	}
	if len(parts) <= answersListed {
		return strings.Join(parts, "; ")
	}
	parts = nil
	for _, status := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, fmt.Sprintf("%d %s", counts[status], status))
	}
	return strings.Join(parts, ", ")
}

// Moves lists one job's changes.
func (s *Screen) Moves(past []events.Revision) {
	rows := [][]Span{heading("REVISION", s.nowHeading(past), "CHANGE", "START", "LENGTH", "RESOURCES", "REASON")}
	for _, r := range past {
		for _, change := range r.Changes {
			place := make([]Span, 3)
			if at := change.To; at != nil {
				place = []Span{Plain(s.Near(at.Start, r.Now)), Plain(length(*at)), Plain(resourcesOf(*at))}
			}
			rows = append(rows, slices.Concat(
				[]Span{figure(r.Revision), Plain(s.moment(r.Now)), changeKind(change)}, place, []Span{Faint.On(s.Sentence(change.Reason, r.Now))}))
		}
	}
	s.Table(0, rows)
}
