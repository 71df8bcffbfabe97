package screen

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"reslot/cmd/reslot/internal/view"
	"reslot/schedule"
)

// length writes the length of a placement's work.
func length(at schedule.Placement) string { return Length(view.Work(at), at.Start) }

func resourcesOf(at schedule.Placement) string { return strings.Join(at.Resources, "+") }

// took writes the engine's time, which is nearly always microseconds.
func took(micros int64) string {
	switch {
	case micros < 10_000:
		return fmt.Sprintf("%d µs", micros)
	case micros < 10_000_000:
		return fmt.Sprintf("%d ms", micros/1000)
	}
	return fmt.Sprintf("%d s", micros/1_000_000)
}

func decimal(value float64) string {
	return strconv.FormatFloat(math.Round(value*1000)/1000, 'f', -1, 64)
}

// Counted writes "1 job" or "2 jobs".
func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// Listed writes the first few items, and counts the rest.
func Listed(items []string, most int) string {
	if len(items) <= most+1 {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
}

// joined puts a separator between those of the parts that are not empty.
func joined(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), separator)
}

func bracketed(text string) string {
	if text == "" {
		return ""
	}
	return "(" + text + ")"
}

func scoreInWords(score schedule.Score, like schedule.Instant) string {
	return joined(", ", fmt.Sprintf("%d unscheduled", score.Unscheduled), levelsInWords(score, like))
}

// levelsInWords gives the parts of a score by which schedules are ranked, in their order.
func levelsInWords(score schedule.Score, like schedule.Instant) string {
	text := fmt.Sprintf("lost %s, cost %s", decimal(score.Lost), decimal(score.Cost))
	if score.Short > 0 {
		return "short " + Length(score.Short, like) + ", " + text
	}
	return text
}
