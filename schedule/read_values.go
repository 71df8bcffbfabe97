package schedule

import (
	"math"
	"strings"
	"time"

	"reslot/internal/document"
	"reslot/internal/limits"
	"reslot/internal/notation"
)

type reader = document.Reader

func readInstant(r *reader) Instant {
	var t Instant
	switch r.Kind() {
	case document.NumberKind:
		t = Tick(r.Int())
	case document.TextKind:
		t = parseInstant(r, r.Text())
	case document.NullKind:
		r.Raw()
	default:
		r.Refuse("an RFC 3339 time or an integer")
	}
	return t
}

func parseInstant(r *reader, text string) Instant {
	date, err := notation.Date(text, r.Zone)
	if err == nil {
		return Date(date)
	}
	length, relative := strings.CutPrefix(strings.TrimSpace(text), "+")
	local, isLocal := notation.Local(text)
	switch {
	case isLocal && r.Event:
		return newInstant(local.Unix(), localForm)
	case relative && r.Event:
		var seconds float64
		if seconds, err = notation.Seconds(length); err == nil && seconds >= 0 {
			return newInstant(int64(wholeSeconds(r, seconds)), relativeForm)
		}
		r.Failf(`%s is not a time after the event's; write it as in "+2h" or "+1h30m"`, notation.Quote(text))
	case relative:
		r.Failf(`%s counts from an event's time, and means nothing in a problem; write RFC 3339, or an integer`, notation.Quote(text))
	default:
		r.Failf("%v", err)
	}
	return Instant{}
}

// readSeconds takes a length of time that may have a fraction.
func readSeconds(r *reader) float64 {
	switch r.Kind() {
	case document.NumberKind:
		return r.Float()
	case document.TextKind:
		seconds, err := notation.Seconds(r.Text())
		if err != nil {
			r.Failf("%v", err)
		}
		return seconds
	default:
		r.Refuse(`seconds, or a duration such as "1h30m"`)
		return 0
	}
}

func readDuration(r *reader) Duration { return wholeSeconds(r, readSeconds(r)) }

func wholeSeconds(r *reader, seconds float64) Duration {
	whole := math.Round(seconds)
	switch {
	case math.Abs(whole) > limits.Duration:
		r.Failf("%g seconds is too long; the limit is %d", seconds, int64(limits.Duration))
	case math.Abs(seconds-whole) > 1e-6: // "1.1h" is whole, though its float is not
		r.Failf("time is counted in whole seconds, and this is %g", seconds)
	default:
		return Duration(whole)
	}
	return 0
}

func readBudget(r *reader) time.Duration {
	seconds := readSeconds(r)
	if seconds < 0 || seconds > limits.Budget.Seconds() {
		r.Failf("must be from 0 to %v, not %g seconds", limits.Budget, seconds)
		return 0
	}
	return time.Duration(math.Round(seconds * float64(time.Second)))
}

// readAngle takes degrees, or text for parse to turn into them.
func readAngle(r *reader, parse func(string) (float64, error)) float64 {
	if r.Kind() != document.TextKind {
		return r.Float()
	}
	degrees, err := parse(r.Text())
	if err != nil {
		r.Failf("%v", err)
	}
	return degrees
}

// readCount saturates where int has 32 bits, so that validation still sees a number past its limit.
func readCount(r *reader) int { return int(max(math.MinInt, min(r.Int(), math.MaxInt))) }

func readNames(r *reader, limit int) []string {
	return document.List(r, limit, func(r *reader, name *string) { *name = r.Name() })
}

// readTuple takes a list of a fixed length, calling read with each index. shape shows what is wanted.
func readTuple(r *reader, shape string, length int, read func(i int)) {
	if r.Kind() != document.ListKind {
		r.Refuse(shape)
		return
	}
	found := r.Tuple(func(i int) {
		if i < length {
			read(i)
		} else {
			r.Raw()
		}
	})
	if found != length {
		r.Failf("want the %d values %s, found %d", length, shape, found)
	}
}

var windowFields = document.Fields[Window]{
	"start":   func(r *reader, w *Window) { w.Start = readInstant(r) },
	"end":     func(r *reader, w *Window) { w.End = readInstant(r) },
	"penalty": func(r *reader, w *Window) { w.Penalty = r.Int() },
}

func readWindow(r *reader, w *Window) {
	switch r.Kind() {
	case document.ObjectKind:
		windowFields.Read(r, w)
	case document.ListKind:
		readTuple(r, "[start, end]", 2, func(i int) {
			if t := readInstant(r); i == 0 {
				w.Start = t
			} else {
				w.End = t
			}
		})
	default:
		r.Refuse("a window, as [start, end] or {start, end, penalty}")
	}
}

var needFields = document.Fields[Need]{
	"resource": func(r *reader, n *Need) { n.choose(r, []string{r.Name()}) },
	"any":      func(r *reader, n *Need) { n.choose(r, readNames(r, limits.Choices)) },
	"amount": func(r *reader, n *Need) {
		mark := r.Len()
		if n.Amount = readCount(r); n.Amount == 0 && r.Len() == mark {
			r.Failf("must be at least 1; leave out a need for nothing")
		}
	},
}

func (n *Need) choose(r *reader, resources []string) {
	if n.Any != nil {
		r.Failf(`give "resource" or "any", not both`)
	}
	n.Any = resources
}

func readNeed(r *reader, n *Need) {
	switch r.Kind() {
	case document.ObjectKind:
		needFields.Read(r, n)
	case document.ListKind:
		r.Refuse(`a resource's id, or {"any": [ids]} for a choice`)
	default:
		n.Any = []string{r.Name()}
	}
}

var linkFields = document.Fields[Link]{
	"job":     func(r *reader, l *Link) { l.Job = r.Text() },
	"min_gap": func(r *reader, l *Link) { l.MinGap = readDuration(r) },
	"max_gap": func(r *reader, l *Link) { l.MaxGap = new(readDuration(r)) },
	"from":    func(r *reader, l *Link) { l.FromStart = readFromStart(r) },
	"lapse":   func(r *reader, l *Link) { l.Lapse = r.Bool() },
}

func readLink(r *reader, l *Link) {
	if r.Kind() == document.ObjectKind {
		linkFields.Read(r, l)
	} else {
		l.Job = r.Text()
	}
}

func readFromStart(r *reader) bool {
	mark := r.Len()
	from := r.Name()
	if from != "start" && from != "end" && r.Len() == mark {
		r.Failf(`want "start" or "end", found %s`, notation.Quote(from))
	}
	return from == "start"
}

// readNew takes a value into a new T.
func readNew[T any](r *reader, read func(*reader, *T)) *T {
	value := new(T)
	read(r, value)
	return value
}
