// Package outage edits a resource's list of outages.
//
// Definitions share their lists, so no function here changes one that it is given.
package outage

import (
	"slices"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/timeline"
	"reslot/schedule"
)

// A Key names an outage of one resource, whatever becomes of its end.
type Key struct {
	ID    string `json:"id,omitzero"`
	Start int64  `json:"start"`
}

// KeyOf returns an outage's key.
func KeyOf(o schedule.Outage) Key { return Key{o.ID, o.Start.Unix()} }

// End returns when an outage ends, or forever.
func End(o schedule.Outage) int64 { return o.End.Or(timeline.Forever) }

// Restore ends the named outage at a time, or drops it if it has not begun. With no name it ends those in effect.
func Restore(list []schedule.Outage, name string, at schedule.Instant) []schedule.Outage {
	now, kept := at.Unix(), make([]schedule.Outage, 0, len(list))
	for _, o := range list {
		begin, named := o.Start.Unix(), name != ""
		if End(o) > now && (named && o.ID == name || !named && begin <= now) {
			if begin >= now {
				continue
			}
			o.End, o.Expected = at, 0
		}
		kept = append(kept, o)
	}
	return kept
}

// NextGuess returns the earliest end that is only expected, or forever.
func NextGuess(list []schedule.Outage) int64 {
	next := timeline.Forever
	for i := range list {
		if list[i].Expected > 0 {
			next = min(next, End(list[i]))
		}
	}
	return next
}

// Grow lengthens each outage whose expected end has come, by as much again until it ends after now.
// One that would end after last is left open.
func Grow(list []schedule.Outage, now, last int64) []schedule.Outage {
	grown := slices.Clone(list)
	for i, o := range list {
		step, end := int64(o.Expected), End(o)
		if step == 0 || end > now {
			continue
		}
		until := end + ((now-end)/step+1)*step
		grown[i].End = o.Start.At(until)
		if until > last {
			grown[i].End, grown[i].Expected = schedule.Instant{}, 0
		}
	}
	return grown
}

// A Span is a stretch of time.
type Span struct{ Begin, End int64 }

// Uncovered returns the time of each outage of a list that goes beyond its own in the other, if it is there.
func Uncovered(list, other []schedule.Outage) (spans []Span) {
	type kind struct {
		Key
		amount int
	}
	kindOf := func(o schedule.Outage) kind { return kind{KeyOf(o), basic.ValueOr(o.Amount, -1)} }
	ends := make(map[kind]int64, len(other))
	for _, o := range other {
		ends[kindOf(o)] = End(o)
	}
	for _, o := range list {
		span := Span{o.Start.Unix(), End(o)}
		if end, known := ends[kindOf(o)]; known {
			span.Begin = end
		}
		if span.Begin < span.End {
			spans = append(spans, span)
		}
	}
	return spans
}

type identity struct {
	Key
	end, expected int64
	amount        int
}

func identify(o schedule.Outage) identity {
	return identity{KeyOf(o), End(o), int64(o.Expected), basic.ValueOr(o.Amount, -1)}
}

// Without returns the outages of a list, less one for each of the others.
func Without(list, others []schedule.Outage) []schedule.Outage {
	// Events change the end of a list, which grows long.
	for len(list) > 0 && len(others) > 0 && identify(list[0]) == identify(others[0]) {
		list, others = list[1:], others[1:]
	}
	count := make(map[identity]int, len(others))
	for _, o := range others {
		count[identify(o)]++
	}
	var left []schedule.Outage
	for _, o := range list {
		count[identify(o)]--
		if count[identify(o)] < 0 {
			left = append(left, o)
		}
	}
	return left
}
