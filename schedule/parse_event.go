package schedule

import (
	"bytes"
	"fmt"

	"reslot/internal/document"
	"reslot/internal/limits"
)

// ParseEvent reads one event from JSON, plain or as a structured CloudEvent. It makes every check
// that needs no schedule, and replaces each added job that has a cadence by its visits. With an
// error it still returns the event's ID, if one can be found, so that the sender can be answered.
func ParseEvent(data []byte) (Event, error) {
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	e, err := parseEvent(data)
	if err != nil {
		return Event{ID: salvageID(data)}, oneLine(err)
	}
	return e, nil
}

func parseEvent(data []byte) (e Event, err error) {
	switch {
	case len(data) > limits.EventBytes:
		return e, fmt.Errorf("the event has %d bytes; the limit is %d", len(data), limits.EventBytes)
	case isCloudEvent(data):
		e, err = readCloudEvent(data)
	default:
		err = e.readJSON(data)
	}
	if err != nil {
		return e, err
	}
	v := validator{inEvent: true}
	e.NewJobs = v.event(&e)
	return e, v.Err("")
}

func (e *Event) readJSON(data []byte) error {
	doc := document.JSON(data)
	doc.Event = true
	err := doc.Read("", func(r *reader) { eventFields.Read(r, e) })
	if err == nil && len(e.NewJobs) == 1 && (e.Type == JobAmended || e.Type == "") { // a CloudEvent's type may lie outside
		err = e.readCleared(data)
	}
	return err
}

var eventFields = document.Fields[Event]{
	"id":   func(r *reader, e *Event) { e.ID = r.Text() },
	"type": func(r *reader, e *Event) { e.Type = EventType(r.Name()) },
	"at":   func(r *reader, e *Event) { e.At = readInstant(r) },
	"resource": func(r *reader, e *Event) {
		if r.Kind() == document.ObjectKind {
			e.NewResource = readNew(r, readResource)
		} else {
			e.Resource = r.Name()
		}
	},
	"job": func(r *reader, e *Event) {
		if r.Kind() == document.ObjectKind {
			e.carry(r, []Job{*readNew(r, readJob)})
		} else {
			e.Job = r.Text()
		}
	},
	"jobs":     readEventJobs,
	"note":     func(r *reader, e *Event) { e.Note = r.Text() },
	"event":    func(r *reader, e *Event) { e.Event = r.Text() },
	"duration": func(r *reader, e *Event) { e.Duration = new(readDuration(r)) },
	"expected": func(r *reader, e *Event) { e.Expected = new(readDuration(r)) },
	"mode":     func(r *reader, e *Event) { e.Mode = new(readCount(r)) },
	"start":    func(r *reader, e *Event) { e.Start = readInstant(r) },
	"end":      func(r *reader, e *Event) { e.End = readInstant(r) },
	"amount":   func(r *reader, e *Event) { e.Amount = new(readCount(r)) },
	"outage": func(r *reader, e *Event) {
		// Taken as left out, an empty name would restore every outage.
		mark := r.Len()
		if e.Outage = r.Text(); e.Outage == "" && r.Len() == mark {
			r.Failf("an id must not be empty")
		}
	},
	"resources": func(r *reader, e *Event) { e.Resources = readNames(r, limits.Needs) },
	"budget":    func(r *reader, e *Event) { e.Budget = readBudget(r) },
}

// readEventJobs takes a list of whole jobs, or of their ids.
func readEventJobs(r *reader, e *Event) {
	jobs := document.List(r, limits.EventJobs, func(r *reader, j *Job) {
		if r.Kind() == document.TextKind {
			e.Jobs = append(e.Jobs, r.Text())
		} else {
			readJob(r, j)
		}
	})
	switch {
	case e.Jobs == nil:
		e.carry(r, jobs)
	case len(e.Jobs) < len(jobs):
		r.Failf("give either ids or whole jobs, not some of each")
	}
}

func (e *Event) carry(r *reader, jobs []Job) {
	if e.NewJobs != nil {
		r.Failf(`give "job" or "jobs", not both`)
	}
	e.NewJobs = jobs
}

// salvageID finds the id of an event that is otherwise unreadable, if it comes before the damage.
func salvageID(data []byte) (id string) {
	_ = document.JSON(data).Read("", func(r *reader) { // the faults are known already
		r.Members(func(name []byte) {
			switch kind := r.Kind(); {
			case string(name) != "id" || id != "":
				r.Raw()
			case kind == document.NumberKind:
				id = string(r.Raw())
			default:
				id = r.Text()
			}
		})
	})
	if len(id) > limits.IDBytes {
		return ""
	}
	return id
}
