package web

import (
	"net/http"
	"slices"
	"strconv"

	"reslot/daemon/internal/outline"
	"reslot/internal/notation"
	"reslot/schedule"
)

const maxRange = 4000 * 86400

func rangeOf(r *http.Request) (from, to int64, err error) {
	const farthest = 1 << 38 // some thousands of years
	from, errFrom := strconv.ParseInt(r.URL.Query().Get("from"), 10, 64)
	to, errTo := strconv.ParseInt(r.URL.Query().Get("to"), 10, 64)
	if errFrom != nil || errTo != nil || from < -farthest || to > farthest || to <= from || to-from > maxRange {
		return 0, 0, refusef(http.StatusBadRequest, "from, to: want Unix seconds in order, at most %d days apart", maxRange/86400)
	}
	return from, to, nil
}

// calendars lays out the resources' hours and daylight, which have no end, over a range.
func (s *server) calendars(r *http.Request, name string) (any, error) {
	from, to, err := rangeOf(r)
	if err != nil {
		return nil, err
	}
	zone, err := notation.Zone(r.URL.Query().Get("timezone")) // the page has it, and only a whole snapshot would tell
	if err != nil {
		return nil, refusef(http.StatusBadRequest, "timezone: %v", err)
	}
	resources, err := s.Client.Resources(r.Context(), name)
	if err != nil {
		return nil, err
	}
	return outline.Calendars(resources, zone, from, to)
}

// altitudes follows a job's target across the sky of a resource.
func (s *server) altitudes(r *http.Request, name string) (any, error) {
	from, to, err := rangeOf(r)
	if err != nil {
		return nil, err
	}
	explanation, err := s.Client.Explain(r.Context(), name, r.URL.Query().Get("job"))
	if err != nil {
		return nil, err
	}
	resources, err := s.Client.Resources(r.Context(), name)
	if err != nil {
		return nil, err
	}
	id := r.URL.Query().Get("resource")
	i := slices.IndexFunc(resources, func(resource schedule.Resource) bool { return resource.ID == id })
	if i < 0 || resources[i].Site == nil || explanation.Job.Target == nil {
		return nil, refusef(http.StatusBadRequest, "an altitude needs a job with a target, and a resource with a site")
	}
	return outline.AltitudesOf(explanation.Job.Target, resources[i].Site, from, to), nil
}
