package explain

import (
	"fmt"
	"strings"

	"reslot/schedule"
)

// DescribeEvent says what happened, as the start of a reason. It is empty for an event that changes nothing.
func DescribeEvent(event *schedule.Event) string {
	var what string
	verb := string(event.Type[strings.IndexByte(string(event.Type), '.')+1:])
	switch event.Type {
	case schedule.ClockAdvanced, schedule.OptimizeRequested:
		return ""
	case schedule.ResourceFailed:
		what = event.Resource + " failed"
	case schedule.ResourceRestored:
		what = event.Resource + " was restored"
	case schedule.ResourceAdded, schedule.ResourceUpdated:
		what = event.NewResource.ID + " was " + verb
	case schedule.JobAdded, schedule.JobUpdated:
		switch n := len(event.NewJobs); n {
		case 0:
			return ""
		case 1:
			what = event.NewJobs[0].ID + " was " + verb
		default:
			what = fmt.Sprintf("%s and %d more were %s", event.NewJobs[0].ID, n-1, verb)
		}
	case schedule.JobStarted, schedule.JobFinished, schedule.JobFailed:
		what = event.Job + " " + verb
	default:
		what = event.Job + " was " + verb
	}
	if event.ID == "" {
		return what
	}
	return what + " (" + event.ID + ")"
}
