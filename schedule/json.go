package schedule

import (
	"strconv"
	"time"

	"github.com/go-json-experiment/json"

	"reslot/internal/document"
)

// unmarshal reads data strictly into a fresh value. Like encoding/json, it passes over null.
func unmarshal[T any](data []byte, into *T, read func(*reader, *T)) error {
	if string(data) == "null" {
		return nil
	}
	var zero T
	*into = zero
	return document.JSON(data).Read("", func(r *reader) { read(r, into) })
}

func (t Instant) appendJSON(b []byte) []byte {
	switch {
	case t.IsZero():
		return append(b, "null"...)
	case t.IsDate():
		return append(time.Unix(t.Unix(), 0).UTC().AppendFormat(append(b, '"'), time.RFC3339), '"')
	case t.pending():
		return strconv.AppendQuote(b, t.String())
	}
	return strconv.AppendInt(b, t.Unix(), 10)
}

// MarshalJSON writes an RFC 3339 string in UTC or an integer; the zero Instant is null.
func (t Instant) MarshalJSON() ([]byte, error) { return t.appendJSON(make([]byte, 0, 24)), nil }

// UnmarshalJSON reads an RFC 3339 string or an integer.
func (t *Instant) UnmarshalJSON(data []byte) error {
	return unmarshal(data, t, func(r *reader, t *Instant) { *t = readInstant(r) })
}

// UnmarshalJSON reads an integer of seconds, or a string such as "1h30m", "2d" or "PT20M".
func (d *Duration) UnmarshalJSON(data []byte) error {
	return unmarshal(data, d, func(r *reader, d *Duration) { *d = readDuration(r) })
}

// MarshalJSON writes [start, end], or an object if a side is open or there is a penalty.
func (w Window) MarshalJSON() ([]byte, error) {
	if w.Start.IsZero() || w.End.IsZero() || w.Penalty != 0 {
		return json.Marshal(struct {
			Start   Instant `json:"start,omitzero"`
			End     Instant `json:"end,omitzero"`
			Penalty int64   `json:"penalty,omitzero"`
		}(w))
	}
	b := w.Start.appendJSON(append(make([]byte, 0, 48), '['))
	return append(w.End.appendJSON(append(b, ',')), ']'), nil
}

// UnmarshalJSON reads [start, end] or {start, end, penalty}.
func (w *Window) UnmarshalJSON(data []byte) error { return unmarshal(data, w, readWindow) }

// MarshalJSON writes the shortest of "id", {resource, amount} and {any, amount}.
func (n Need) MarshalJSON() ([]byte, error) {
	var long struct {
		Resource string   `json:"resource,omitzero"`
		Any      []string `json:"any,omitzero"`
		Amount   int      `json:"amount,omitzero"`
	}
	if n.Amount != 1 {
		long.Amount = n.Amount
	}
	switch {
	case len(n.Any) != 1:
		long.Any = n.Any
	case long.Amount != 0:
		long.Resource = n.Any[0]
	default:
		return json.Marshal(n.Any[0])
	}
	return json.Marshal(&long)
}

// UnmarshalJSON reads "id", {resource, amount} or {any, amount}.
func (n *Need) UnmarshalJSON(data []byte) error { return unmarshal(data, n, readNeed) }

// gapsJSON is the part that a link and a cadence have in common.
type gapsJSON struct {
	MinGap Duration  `json:"min_gap,omitzero"`
	MaxGap *Duration `json:"max_gap,omitzero"`
	From   string    `json:"from,omitzero"`
	Lapse  *bool     `json:"lapse,omitzero"`
}

func newGapsJSON(minGap Duration, maxGap *Duration, fromStart bool, lapse *bool) gapsJSON {
	gaps := gapsJSON{MinGap: minGap, MaxGap: maxGap, Lapse: lapse}
	if fromStart {
		gaps.From = "start"
	}
	return gaps
}

// MarshalJSON writes "id", or {job, min_gap, max_gap, from, lapse} if there is more to say.
func (l Link) MarshalJSON() ([]byte, error) {
	if l == (Link{Job: l.Job}) {
		return json.Marshal(l.Job)
	}
	var lapse *bool
	if l.Lapse {
		lapse = new(true)
	}
	return json.Marshal(struct {
		Job string `json:"job"`
		gapsJSON
	}{l.Job, newGapsJSON(l.MinGap, l.MaxGap, l.FromStart, lapse)})
}

// UnmarshalJSON reads "id" or {job, min_gap, max_gap, from, lapse}.
func (l *Link) UnmarshalJSON(data []byte) error { return unmarshal(data, l, readLink) }

// MarshalJSON writes {visits, min_gap, max_gap, from, lapse}.
func (c Cadence) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		Visits int `json:"visits"`
		gapsJSON
	}{c.Visits, newGapsJSON(c.MinGap, c.MaxGap, c.FromStart, c.Lapse)})
}

// UnmarshalJSON reads {visits, min_gap, max_gap, from, lapse}.
func (c *Cadence) UnmarshalJSON(data []byte) error { return unmarshal(data, c, readCadence) }

// MarshalJSON writes {ra, dec}, {ephemeris} or {tle}.
func (t Target) MarshalJSON() ([]byte, error) {
	if t.Moves() {
		return json.Marshal(struct {
			Ephemeris *[]Position `json:"ephemeris,omitzero"`
			TLE       *[2]string  `json:"tle,omitzero"`
		}{t.Ephemeris, t.TLE})
	}
	type plain Target
	return json.Marshal(plain(t))
}

// MarshalJSON writes [instant, ra, dec].
func (p Position) MarshalJSON() ([]byte, error) { return json.Marshal([...]any{p.At, p.RA, p.Dec}) }

// UnmarshalJSON reads [instant, ra, dec].
func (p *Position) UnmarshalJSON(data []byte) error { return unmarshal(data, p, readPosition) }

// UnmarshalJSON reads {ra, dec}, each in degrees or as sexagesimal text, or {ephemeris} or {tle}.
func (t *Target) UnmarshalJSON(data []byte) error { return unmarshal(data, t, readTarget) }

// UnmarshalJSON reads a job and refuses unknown fields. It does not validate.
func (j *Job) UnmarshalJSON(data []byte) error { return unmarshal(data, j, readJob) }

// MarshalJSON writes the placement with a list of resources, even if it holds none.
func (p Placement) MarshalJSON() ([]byte, error) {
	type plain Placement
	return json.Marshal(plain(p))
}

// MarshalJSON writes the event as a sender would.
func (e Event) MarshalJSON() ([]byte, error) {
	wire := struct {
		ID        string    `json:"id,omitzero"`
		Type      EventType `json:"type"`
		At        Instant   `json:"at,omitzero"`
		Resource  any       `json:"resource,omitzero"`
		Job       any       `json:"job,omitzero"`
		Jobs      any       `json:"jobs,omitzero"`
		Event     string    `json:"event,omitzero"`
		Start     Instant   `json:"start,omitzero"`
		End       Instant   `json:"end,omitzero"`
		Duration  *Duration `json:"duration,omitzero"`
		Expected  *Duration `json:"expected,omitzero"`
		Amount    *int      `json:"amount,omitzero"`
		Outage    string    `json:"outage,omitzero"`
		Resources []string  `json:"resources,omitzero"`
		Mode      *int      `json:"mode,omitzero"`
		Budget    any       `json:"budget,omitzero"`
		Note      string    `json:"note,omitzero"`
	}{
		ID: e.ID, Type: e.Type, At: e.At, Event: e.Event, Start: e.Start, End: e.End, Duration: e.Duration, Expected: e.Expected,
		Amount: e.Amount, Outage: e.Outage, Resources: e.Resources, Mode: e.Mode, Note: e.Note,
	}
	wire.Job, wire.Jobs = e.jobsJSON()
	switch {
	case e.NewResource != nil:
		wire.Resource = e.NewResource
	case e.Resource != "":
		wire.Resource = e.Resource
	}
	switch {
	case e.Budget%time.Second != 0:
		wire.Budget = e.Budget.String()
	case e.Budget != 0:
		wire.Budget = int64(e.Budget / time.Second)
	}
	return json.Marshal(&wire, json.Deterministic(true))
}

// jobsJSON returns what is written as "job" and as "jobs".
func (e *Event) jobsJSON() (job, jobs any) {
	if e.Job != "" {
		job = e.Job
	}
	if e.Jobs != nil {
		jobs = e.Jobs
	}
	switch single := len(e.NewJobs) == 1 && job == nil; {
	case single && len(e.Cleared) > 0:
		job = amendment{&e.NewJobs[0], e.Cleared}
	case single:
		job = &e.NewJobs[0]
	case e.NewJobs != nil:
		jobs = e.NewJobs
	}
	return job, jobs
}

// UnmarshalJSON reads an event and refuses unknown fields. Unlike ParseEvent it does not validate.
func (e *Event) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	*e = Event{}
	return e.readJSON(data)
}
