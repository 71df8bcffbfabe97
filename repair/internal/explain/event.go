package explain

import (
	"cmp"
	"fmt"
	"strings"

	"reslot/repair/internal/basic"
	"reslot/schedule"
)

// DescribeEvent says what happened, as the start of a reason. It is empty for an event that changes nothing.
func DescribeEvent(event *schedule.Event) string {
	if event.Type == schedule.ClockAdvanced || event.Type == schedule.OptimizeRequested {
		return ""
	}
	aside := event.ID + event.Note
	if event.ID != "" && event.Note != "" {
		aside = event.ID + ": " + event.Note
	}
	if aside == "" {
		return Summarise(event)
	}
	return Summarise(event) + " (" + aside + ")"
}

// Summarise says what an event does, in a few words.
func Summarise(event *schedule.Event) string {
	verb := string(event.Type[strings.IndexByte(string(event.Type), '.')+1:])
	several := func(first string, n int) string {
		if n == 1 {
			return first + " was " + verb
		}
		return fmt.Sprintf("%s and %d more were %s", first, n-1, verb)
	}
	switch event.Type {
	case schedule.ClockAdvanced:
		return "the clock advanced"
	case schedule.OptimizeRequested:
		return "a re-optimisation was requested"
	case schedule.ResourceFailed:
		return event.Resource + " failed"
	case schedule.StockDelivered:
		return fmt.Sprintf("%d of %s was delivered", basic.ValueOr(event.Amount, 0), event.Resource)
	case schedule.StockCounted:
		return fmt.Sprintf("%s was counted at %d", event.Resource, basic.ValueOr(event.Amount, 0))
	case schedule.ResourceAdded, schedule.ResourceUpdated:
		return event.NewResource.ID + " was " + verb
	case schedule.JobStarted, schedule.JobFinished, schedule.JobFailed:
		return event.Job + " " + verb
	}
	switch {
	case len(event.NewJobs) > 0:
		return several(event.NewJobs[0].ID, len(event.NewJobs))
	case len(event.Jobs) > 0:
		return several(event.Jobs[0], len(event.Jobs))
	}
	return several(cmp.Or(event.Job, event.Resource, event.Event), 1)
}

// Length writes a duration as its problem would.
func (e *Explainer) Length(seconds int64) string { return e.length(seconds) }
