package screen

import (
	"fmt"
	"strings"

	"github.com/go-json-experiment/json"

	"reslot/schedule"
)

const openingsShown = 5

func (s Screen) Explanation(why *schedule.Explanation) {
	var rows [][]Span
	add := func(label string, lines ...string) {
		for _, line := range lines {
			if line != "" {
				rows, label = append(rows, []Span{Faint.On(label), Plain(line)}), ""
			}
		}
	}
	add("priority", fmt.Sprint(why.Job.Worth()))
	if at := why.Placement; at != nil {
		add("placed", spanOfTime(at.Start, at.End)+"  "+resourcesOf(*at))
		add("reported", string(at.State))
	}
	add("last change", why.LastChange)
	var blockers []string
	for _, blocker := range why.Blockers {
		blockers = append(blockers, fmt.Sprintf("%s (priority %d)", blocker.Job, blocker.Priority))
	}
	add("in its way", blockers...)
	add("windows", openingsInWords(why.Openings)...)
	if why.Remedy != nil {
		add("to let it in", why.Remedy.Summary)
		add("try in whatif", eventsAsLines(why.Remedy.Events)...)
	}
	s.Line(Bold.On(why.Summary))
	s.Line()
	s.Table(2, rows)
}

func openingsInWords(openings []schedule.Opening) (lines []string) {
	for i, opening := range openings {
		if i == openingsShown {
			return append(lines, fmt.Sprintf("… and %d more", len(openings)-i))
		}
		line := spanOfTime(opening.Start, opening.End) + "  " + strings.Join(opening.Resources, ", ")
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

func spanOfTime(start, end schedule.Instant) string {
	if end.IsZero() {
		return "from " + Moment(start)
	}
	return Moment(start) + " to " + MomentNear(end, start)
}
