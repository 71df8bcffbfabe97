package lookup

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"reslot/internal/limits"

	"reslot/internal/suggest"
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// An Index is one schedule's names.
type Index struct {
	Board     *board.View
	Jobs      map[string]model.JobID
	Resources map[string]model.ResourceID
}

// ErrNoJob is the error for an id that no job has.
var ErrNoJob = errors.New("no job")

// Job finds a job.
func (x Index) Job(name string) (model.JobID, error) {
	if j, ok := x.Jobs[name]; ok {
		return j, nil
	}
	if _, ok := x.Jobs[name+"#1"]; ok {
		return 0, fmt.Errorf("%w %q; the visits of a cadence have ids of their own, such as %q", ErrNoJob, name, name+"#1")
	}
	// Looking for a near name reads them all, which an event on a large schedule cannot afford.
	const mostNames = 5000
	if len(x.Jobs) > mostNames {
		return 0, fmt.Errorf("%w %q%s", ErrNoJob, name, suggest.Hint(name, oneEditAway(name, x.Jobs)))
	}
	return 0, fmt.Errorf("%w %q%s", ErrNoJob, name, suggest.Hint(name, maps.Keys(x.Jobs)))
}

// JobOrVisits returns the job with an id, or else what is left of the cadence that had it.
func (x Index) JobOrVisits(name string) (jobs []model.JobID) {
	if j, ok := x.Jobs[name]; ok {
		return []model.JobID{j}
	}
	prefix := slices.Grow([]byte(name+"#"), len(strconv.Itoa(limits.Visits)))
	for n := int64(1); n <= limits.Visits; n++ {
		if j, ok := x.Jobs[string(strconv.AppendInt(prefix, n, 10))]; ok {
			jobs = append(jobs, j)
		}
	}
	return jobs
}

// Resource finds a resource.
func (x Index) Resource(name string) (model.ResourceID, error) {
	if r, ok := x.Resources[name]; ok {
		return r, nil
	}
	return 0, fmt.Errorf("no resource %q%s", name, suggest.Hint(name, maps.Keys(x.Resources)))
}

// Stock finds a resource that has a stock.
func (x Index) Stock(name string) (model.ResourceID, error) {
	id, err := x.Resource(name)
	if err == nil && x.Board.Resources[id].Def.Spec.Stock == nil {
		err = fmt.Errorf(`resource %q has no "stock"`, name)
	}
	return id, err
}
