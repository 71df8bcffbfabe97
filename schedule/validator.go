package schedule

import (
	"unicode/utf8"

	"reslot/internal/document"
	"reslot/internal/limits"
)

// validator gathers faults, each with the path at which a file would hold it. In its methods, field
// names a member of the place that the validator has entered, or is "" for that place itself.
type validator struct {
	document.Report
	// origins maps the index of a job to its index before cadences were expanded. Nil means the same.
	origins []int
	// inEvent allows instants that wait for Event.Resolve, and partial a job that lacks fields: an amendment.
	inEvent, partial bool
	// start is that of the schedule, where its times were written by a user.
	start Instant
}

// within runs check inside a member.
func (v *validator) within(field string, check func()) {
	v.Enter(field)
	check()
	v.Leave()
}

// each runs check inside each element of a list of at most limit.
func each[T any](v *validator, field string, list []T, limit int, check func(*T)) {
	if !v.count(field, len(list), limit) {
		return
	}
	v.Enter(field)
	for i := 0; i < len(list) && !v.Full(); i++ {
		v.EnterIndex(i)
		check(&list[i])
		v.Leave()
	}
	v.Leave()
}

func (v *validator) count(field string, count, limit int) bool {
	if count > limit {
		v.Faultf(field, "more than %d entries, which is the limit", limit)
	}
	return count <= limit
}

func (v *validator) require(field string, given bool) bool {
	if !given {
		v.Faultf("", "%q is missing", field)
	}
	return given
}

// between also refuses NaN. It passes nil, which is a value left out.
func between[N ~int | ~int64 | ~float64](v *validator, field string, n *N, least, most N) {
	if n != nil && !(least <= *n && *n <= most) { //nolint:staticcheck // De Morgan's form would let NaN through
		v.Faultf(field, "must be from %v to %v, not %v", least, most, *n)
	}
}

func (v *validator) duration(field string, d *Duration) {
	if d != nil && *d < 0 {
		v.Faultf(field, "must not be negative, and is %d seconds", *d)
	} else {
		between(v, field, d, 0, limits.Duration)
	}
}

func (v *validator) instant(field string, t Instant) {
	if t.pending() && !v.inEvent {
		v.Faultf(field, "%q means something only in an event", t)
	}
	if t.misreadBeside(v.start) {
		v.Faultf(field, "the number %v counts seconds from 1970, and so is %v; write a date, as the start is", t, v.start.At(t.Unix()))
	}
	if s := t.Unix(); s < limits.FirstInstant || s > limits.LastInstant {
		v.Faultf(field, "%d is outside the years 1 to 9999; times count seconds, not milliseconds", s)
	}
}

// span checks a start and an end, either of which may be left out.
func (v *validator) span(start, end Instant) {
	v.instant("start", start)
	v.instant("end", end)
	if start.comparableTo(end) && end.Unix() < start.Unix() {
		v.Faultf("", "it ends at %v, before it starts at %v", end, start)
	}
}

func (v *validator) text(field, s string, limit int) {
	switch {
	case len(s) > limit:
		v.Faultf(field, "has %d bytes; the limit is %d", len(s), limit)
	case !utf8.ValidString(s):
		v.Faultf(field, "is not UTF-8")
	}
}

func (v *validator) id(field, id string) {
	if id == "" && field == "" {
		v.Faultf("", "an id must not be empty")
	} else if v.require(field, id != "") {
		v.text(field, id, limits.IDBytes)
	}
}

func (v *validator) ids(field string, ids []string, limit int) {
	each(v, field, ids, limit, func(id *string) { v.id("", *id) })
}
