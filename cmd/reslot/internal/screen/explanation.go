package screen

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"reslot/cmd/reslot/internal/view"

	"github.com/go-json-experiment/json"

	"reslot/schedule"
)

const openingsShown = 5

// Explanation says why a job is where it is, or nowhere, as of now.
func (s *Screen) Explanation(why *schedule.Explanation, now schedule.Instant) {
	var rows [][]Span
	add := func(label string, draw func(string) Span, lines ...string) {
		for _, line := range lines {
			if line != "" {
				rows, label = append(rows, []Span{Faint.On(label), draw(s.Sentence(line, now))}), ""
			}
		}
	}
	job := &why.Job
	if zone := s.zoneName(now); zone != "" {
		add("now", Plain, s.moment(now)+", times in "+zone)
	}
	add("priority", Plain, fmt.Sprint(job.Worth()))
	add("owner", Plain, job.Owner)
	add("takes", Plain, amountsInWords(job.Takes))
	add("gives", Plain, amountsInWords(job.Gives))
	add("due", Plain, s.moment(job.Due))
	if at := why.Placement; at != nil {
		var pieces []string
		for _, piece := range view.Pieces(*at) {
			pieces = append(pieces, s.spanOfTime(piece.Start, piece.End)+"  "+resourcesOf(piece))
		}
		add("placed", Plain, pieces...)
		add("reported", Plain, string(at.State))
		if late := view.Lateness(at, job.Due); late > 0 {
			add("late by", Red.On, Length(late, now))
		}
	}
	add("last change", Plain, why.LastChange)
	var blockers []string
	for _, blocker := range why.Blockers {
		blockers = append(blockers, fmt.Sprintf("%s (priority %d)", blocker.Job, blocker.Priority))
	}
	add("in its way", Plain, blockers...)
	add("windows", Plain, s.openingsInWords(why.Openings)...)
	if why.Remedy != nil {
		add("to let it in", Plain, why.Remedy.Summary)
		add("try in whatif", Command, eventsAsLines(why.Remedy.Events)...)
	}
	s.Line(Bold.On(s.Sentence(why.Summary, now)))
	s.Line()
	s.Table(2, rows)
}

func amountsInWords(amounts map[string]int64) string {
	var words []string
	for _, id := range slices.Sorted(maps.Keys(amounts)) {
		words = append(words, fmt.Sprintf("%d of %s", amounts[id], id))
	}
	return strings.Join(words, ", ")
}

func (c Clock) openingsInWords(openings []schedule.Opening) (lines []string) {
	for i, opening := range openings {
		if i == openingsShown {
			return append(lines, fmt.Sprintf("… and %d more", len(openings)-i))
		}
		line := c.spanOfTime(opening.Start, opening.End) + "  " + strings.Join(opening.Resources, ", ")
		if opening.Penalty > 0 {
			line += fmt.Sprintf("  (penalty %d)", opening.Penalty)
		}
		lines = append(lines, line)
	}
	return lines
}

func eventsAsLines(events []schedule.Event) (lines []string) {
	for _, event := range events {
		if line, err := json.Marshal(event); err == nil { // it came as JSON
			lines = append(lines, string(line))
		}
	}
	return lines
}

func (c Clock) spanOfTime(start, end schedule.Instant) string {
	if end.IsZero() {
		return "from " + c.moment(start)
	}
	return c.moment(start) + " to " + c.Near(end, start)
}
