package schedule

import (
	"errors"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"reslot/internal/document"
)

// jobFieldIndexes finds a field of Job by the name that it is written under.
var jobFieldIndexes = func() map[string][]int {
	indexes := map[string][]int{}
	for _, field := range reflect.VisibleFields(reflect.TypeFor[Job]()) {
		if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); name != "" {
			indexes[name] = field.Index
		}
	}
	return indexes
}()

func (j *Job) field(name string) reflect.Value {
	return reflect.ValueOf(j).Elem().FieldByIndex(jobFieldIndexes[name])
}

// Amend returns job as a resolved JobAmended event leaves it: each field given replaces the job's own
// whole, each that is Cleared takes its default, and the rest stay. The result is checked as
// Job.Validate does, and shares the job's lists.
func (e *Event) Amend(job Job) (Job, error) {
	if e.Type != JobAmended || len(e.NewJobs) != 1 {
		return job, errors.New("the event amends no job")
	}
	for name := range jobFieldIndexes {
		given := e.NewJobs[0].field(name)
		if name != "id" && (!given.IsZero() || slices.Contains(e.Cleared, name)) {
			job.field(name).Set(given)
		}
	}
	var v validator
	v.within("job", func() { v.job(&job) })
	return job, oneLine(v.Err(""))
}

// readCleared notes the fields of an amendment that were written, but left nothing in its job: those
// that are null, false or "".
func (e *Event) readCleared(data []byte) error {
	readFields := func(r *reader) {
		r.Members(func(raw []byte) {
			if name := string(raw); e.NewJobs[0].field(name).IsZero() {
				e.Cleared = append(e.Cleared, name)
			}
			r.Raw()
		})
	}
	return document.JSON(data).Read("", func(r *reader) {
		r.Members(func(member []byte) {
			switch name, kind := string(member), r.Kind(); {
			case name == "job" && kind == document.ObjectKind:
				readFields(r)
			case name == "jobs" && kind == document.ListKind && e.Jobs == nil: // a list of one reads as that one
				r.Tuple(func(int) { readFields(r) })
			default:
				r.Raw()
			}
		})
		slices.Sort(e.Cleared)
		e.Cleared = slices.Compact(e.Cleared)
	})
}

// amendment writes a job with a null for each field that is cleared.
type amendment struct {
	job     *Job
	cleared []string
}

func (a amendment) MarshalJSON() ([]byte, error) {
	text, err := json.Marshal(a.job, json.Deterministic(true))
	if err != nil {
		return nil, err
	}
	var given map[string]jsontext.Value
	if err := json.Unmarshal(text, &given); err != nil {
		return nil, err
	}
	members := map[string]jsontext.Value{}
	for _, name := range a.cleared {
		members[name] = jsontext.Value("null")
	}
	maps.Copy(members, given)
	return json.Marshal(members, json.Deterministic(true))
}
