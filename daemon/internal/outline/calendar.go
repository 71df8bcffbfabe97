package outline

import (
	"fmt"
	"time"

	"reslot/internal/hours"
	"reslot/schedule"
)

// Calendar is when some resources are closed by their hours, and when the Sun is up at their site.
type Calendar struct {
	Resources []string   `json:"resources"`
	Closed    [][2]int64 `json:"closed,omitempty"`
	Daylight  [][2]int64 `json:"daylight,omitempty"`
}

// Calendars covers a range for each resource that has hours or a site. Those that are alike share one.
func Calendars(resources []schedule.Resource, zone *time.Location, from, to int64) ([]*Calendar, error) {
	var calendars []*Calendar
	alike := map[string]*Calendar{}
	for i := range resources {
		r := &resources[i]
		open, err := hours.New(r.Hours, r.Closed, zone)
		if err != nil {
			return nil, fmt.Errorf("the hours of %s: %w", r.ID, err)
		}
		if open == nil && r.Site == nil {
			continue
		}
		key := fmt.Sprintf("%q %q", r.Hours, r.Closed)
		if r.Site != nil {
			key += fmt.Sprint(r.Site.Lat, r.Site.Lon)
		}
		if alike[key] == nil {
			alike[key] = &Calendar{Closed: closedBy(open, from, to), Daylight: daylightAt(r.Site, from, to)}
			calendars = append(calendars, alike[key])
		}
		alike[key].Resources = append(alike[key].Resources, r.ID)
	}
	return calendars, nil
}

func closedBy(calendar *hours.Calendar, from, to int64) (closed [][2]int64) {
	if calendar == nil {
		return nil
	}
	for open := range calendar.Spans(from, to) {
		if open.Start > from {
			closed = append(closed, [2]int64{from, open.Start})
		}
		from = open.End
	}
	if from < to {
		closed = append(closed, [2]int64{from, to})
	}
	return closed
}
