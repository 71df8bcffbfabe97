package repair

import (
	"errors"
	"fmt"

	"reslot/schedule"
)

// unsupported refuses what the engine would plan wrongly.
func unsupported(jobs []schedule.Job, resources []schedule.Resource, owners []schedule.Owner) error {
	for i := range jobs {
		if j := &jobs[i]; j.Pause || j.Split != nil || len(j.Takes)+len(j.Gives) > 0 {
			return fmt.Errorf("job %q: pause, split, takes and gives cannot be planned yet", j.ID)
		}
	}
	for i := range resources {
		if r := &resources[i]; r.Hours != "" || len(r.Closed) > 0 {
			return fmt.Errorf("resource %q: hours and closed cannot be planned yet", r.ID)
		}
	}
	if len(owners) > 0 {
		return errors.New("owners cannot be planned yet")
	}
	return nil
}
