package schedule

import (
	"maps"
	"slices"
	"strings"

	"reslot/internal/limits"
	"reslot/internal/notation"
	"reslot/internal/suggest"
)

// eventShape says which fields an event type takes, besides id, type, at and note.
type eventShape struct {
	fields   []string
	required []string
	// defines is true if "job" or "resource" is a whole object, and false if it is an id.
	defines bool
}

var eventShapes = map[EventType]*eventShape{
	ResourceFailed:    {fields: []string{"resource", "start", "end", "duration", "expected", "amount", "outage"}, required: []string{"resource"}},
	ResourceRestored:  {fields: []string{"resource", "outage"}, required: []string{"resource"}},
	ResourceAdded:     {fields: []string{"resource"}, required: []string{"resource"}, defines: true},
	ResourceUpdated:   {fields: []string{"resource"}, required: []string{"resource"}, defines: true},
	JobAdded:          {fields: []string{"job", "jobs"}, defines: true},
	JobUpdated:        {fields: []string{"job"}, required: []string{"job"}, defines: true},
	JobAmended:        {fields: []string{"job"}, required: []string{"job"}, defines: true},
	JobCancelled:      {fields: []string{"job", "jobs"}},
	JobStarted:        {fields: []string{"job", "start", "resources", "mode"}, required: []string{"job"}},
	JobDelayed:        {fields: []string{"job", "end"}, required: []string{"job", "end"}},
	JobFinished:       {fields: []string{"job", "end", "start", "resources", "mode"}, required: []string{"job"}},
	JobFailed:         {fields: []string{"job"}, required: []string{"job"}},
	JobPinned:         {fields: []string{"job", "start", "resources"}, required: []string{"job"}},
	JobUnpinned:       {fields: []string{"job"}, required: []string{"job"}},
	EventWithdrawn:    {fields: []string{"event"}, required: []string{"event"}},
	StockDelivered:    {fields: []string{"resource", "amount", "start"}, required: []string{"resource", "amount"}},
	StockCounted:      {fields: []string{"resource", "amount", "start"}, required: []string{"resource", "amount"}},
	ClockAdvanced:     {required: []string{"at"}},
	OptimizeRequested: {fields: []string{"budget"}},
}

// Validate makes the checks of ParseEvent on an event built in Go. It does not change the event.
func (e *Event) Validate() error {
	v := validator{inEvent: true}
	v.event(e)
	return v.Err("")
}

// event returns the event's jobs with their cadences expanded.
func (v *validator) event(e *Event) []Job {
	v.text("id", e.ID, limits.IDBytes)
	if v.shape(e); v.Len() > 0 {
		return nil
	}
	v.instant("at", e.At)
	v.span(e.Start, e.End)
	v.text("resource", e.Resource, limits.IDBytes)
	v.text("job", e.Job, limits.IDBytes)
	v.text("outage", e.Outage, limits.IDBytes)
	v.text("note", e.Note, limits.NoteBytes)
	v.text("event", e.Event, limits.IDBytes)
	v.ids("jobs", e.Jobs, limits.EventJobs)
	between(v, "mode", e.Mode, 0, limits.Modes-1)
	between(v, "budget", &e.Budget, 0, limits.Budget)
	if e.Type == JobPinned && e.Resources != nil {
		v.pin(&Pin{Start: e.Start, Resources: e.Resources})
	} else {
		v.ids("resources", e.Resources, limits.Needs)
	}
	if e.NewResource != nil {
		v.within("resource", func() { v.resource(e.NewResource) })
	}
	switch e.Type {
	case JobAdded, JobUpdated:
		return v.newJobs(e)
	case JobAmended:
		v.within("job", func() { v.amendment(&e.NewJobs[0], e.Cleared) })
	case JobCancelled:
		if (e.Job == "") == (len(e.Jobs) == 0) {
			v.Faultf("", `give either a "job", or at least one in "jobs"`)
		}
	case ResourceFailed:
		v.failure(e)
	case StockDelivered, StockCounted:
		between(v, "amount", new(int64(*e.Amount)), 0, limits.Stock)
	case EventWithdrawn:
		if e.Event == e.ID {
			v.Faultf("event", "an event cannot withdraw itself")
		}
	default:
	}
	return e.NewJobs
}

func (v *validator) failure(e *Event) {
	between(v, "amount", e.Amount, 1, limits.Capacity)
	v.duration("duration", e.Duration)
	between(v, "expected", e.Expected, 1, limits.Duration)
	if e.Duration != nil && e.Expected != nil || !e.End.IsZero() && (e.Duration != nil || e.Expected != nil) {
		v.Faultf("", `give only one of "end", "duration" and "expected"`)
	}
}

func (v *validator) amendment(j *Job, cleared []string) {
	v.partial = true
	v.job(j)
	v.partial = false
	if j.Cadence != nil {
		v.Faultf("cadence", "job.amended changes one job; amend each visit by its own id")
	}
	for _, name := range cleared {
		if jobFieldIndexes[name] == nil {
			v.Faultf("", "unknown field %s%s", notation.Quote(name), suggest.Hint(name, maps.Keys(jobFieldIndexes)))
		}
	}
}

// shape checks that the event has the fields of its type, and no others.
func (v *validator) shape(e *Event) {
	shape := eventShapes[e.Type]
	if shape == nil {
		if v.require("type", e.Type != "") {
			v.Faultf("type", "unknown event type %s%s", notation.Quote(string(e.Type)), suggest.Hint(string(e.Type), eventTypeNames))
		}
		return
	}
	for _, field := range e.presence() {
		switch {
		case slices.Contains(shape.required, field.name):
			v.require(field.name, field.given)
		case field.given && field.name != "at" && !slices.Contains(shape.fields, field.name):
			v.Faultf(field.name, "%s does not take this field; it takes %s", e.Type,
				strings.Join(append([]string{"id", "at", "note"}, shape.fields...), ", "))
		}
	}
	kind, _, _ := strings.Cut(string(e.Type), ".")
	switch {
	case v.Len() > 0:
	case shape.defines && (e.Job != "" || e.Jobs != nil || e.Resource != ""):
		v.Faultf(kind, "%s takes the whole %s as an object, not an id", e.Type, kind)
	case !shape.defines && (len(e.NewJobs) > 0 || e.NewResource != nil):
		v.Faultf(kind, "%s takes the %s's id, not an object", e.Type, kind)
	}
}

func eventTypeNames(yield func(string) bool) {
	for known := range eventShapes {
		if !yield(string(known)) {
			return
		}
	}
}

type fieldPresence struct {
	name  string
	given bool
}

func (e *Event) presence() [14]fieldPresence {
	return [...]fieldPresence{
		{"at", !e.At.IsZero()},
		{"resource", e.Resource != "" || e.NewResource != nil},
		{"job", e.Job != "" || len(e.NewJobs) == 1},
		{"jobs", e.Jobs != nil || e.NewJobs != nil && len(e.NewJobs) != 1},
		{"start", !e.Start.IsZero()},
		{"end", !e.End.IsZero()},
		{"amount", e.Amount != nil},
		{"outage", e.Outage != ""},
		{"resources", e.Resources != nil},
		{"duration", e.Duration != nil},
		{"expected", e.Expected != nil},
		{"mode", e.Mode != nil},
		{"event", e.Event != ""},
		{"budget", e.Budget != 0},
	}
}

func (v *validator) newJobs(e *Event) []Job {
	switch len(e.NewJobs) {
	case 0:
		v.Faultf("", `give a "job", or at least one in "jobs"`)
	case 1:
		v.within("job", func() {
			v.job(&e.NewJobs[0])
			if e.Type == JobUpdated && e.NewJobs[0].visits() > 1 {
				v.Faultf("cadence", "job.updated replaces one job; update each visit by its own id, such as %s",
					notation.Quote(e.NewJobs[0].visitID(1)))
			}
		})
	default:
		each(v, "jobs", e.NewJobs, limits.EventJobs, v.job)
	}
	if v.Len() == 0 {
		v.size("", e.NewJobs, limits.EventJobs, limits.EventParts)
	}
	if v.Len() > 0 {
		return nil
	}
	jobs := v.expandCadences(e.NewJobs)
	if len(jobs) > 1 {
		v.cycles(jobs, v.indexJobs(jobs))
	}
	return jobs
}
