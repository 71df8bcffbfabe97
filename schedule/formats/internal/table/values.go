package table

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"reslot/internal/notation"
	"reslot/schedule"
	"reslot/schedule/formats/internal/cell"
)

func (r record) number(field string) *float64 { return r.quantity(field, cell.Style.Quantity) }

func (r record) degrees(field string) *float64 { return r.quantity(field, cell.Style.Degrees) }

// whole reads a count. A formula's result is rounded.
func whole[N int | int64](r record, field string) *N {
	return rounded[N](r.quantity(field, func(style cell.Style, s string) (float64, error) {
		if n, ok := priorityWords[strings.ToLower(s)]; ok && field == "priority" {
			return n, nil
		}
		n, err := style.Number(s)
		if err == nil && n != math.Trunc(n) {
			err = fmt.Errorf("%s is not a whole number; scale the column, as in --map '%s%s=COLUMN*100'", notation.Quote(s), r.schema.prefix, field)
		}
		return n, err
	}))
}

var priorityWords = map[string]float64{"low": 1, "normal": 10, "medium": 10, "high": 100, "urgent": 1000, "critical": 1000}

func rounded[N ~int | ~int64](value *float64) *N {
	if value == nil {
		return nil
	}
	return new(N(math.Round(*value)))
}

// duration rounds to whole seconds, but never to none, which would make a milestone.
func (r record) duration(field string) *schedule.Duration {
	seconds := r.seconds(field)
	if seconds != nil && *seconds != 0 && math.Abs(*seconds) < 1 {
		*seconds = math.Copysign(1, *seconds)
	}
	return rounded[schedule.Duration](seconds)
}

func (r record) seconds(field string) *float64 {
	s := r.sources[field]
	return r.quantity(field, func(style cell.Style, text string) (float64, error) {
		seconds, bare, err := style.Seconds(text)
		if err != nil || !bare || seconds == 0 || r.cells(s) == "" || style.Unit.Size != 0 && style.Unknown == "" {
			return seconds, err
		}
		// Only astronomers count fractions of a second, and they call it an exposure.
		in := s.columns[0]
		if seconds != math.Trunc(seconds) && !strings.Contains(in.label, "exp") || len(in.bracketed) > 0 || in.by != nil {
			return 0, fmt.Errorf("%s has no known unit; put s, min, h or d in the header or the cell, or scale it, as in --map '%s%s=[%s]*1h'",
				notation.Quote(text), r.schema.prefix, field, in.label)
		}
		r.unitless = cmp.Or(r.unitless, in.header)
		return seconds, nil
	})
}

func (r record) flag(field string, fallback bool) bool {
	text := r.text(field)
	if text == "" {
		return fallback
	}
	yes, err := cell.Bool(text)
	r.check(field, err)
	return yes
}

// The two ends of a span. They differ in what a date with no time means.
const (
	opening = false
	closing = true
)

func (r record) instant(field string, side bool) schedule.Instant {
	text, style := r.raw(field)
	return r.parseInstant(field, text, style, side)
}

// firstUnixTime is early in 1973. Among dates, a smaller number was not meant as Unix time.
const firstUnixTime = 100_000_000

func (r record) parseInstant(field, text string, style cell.Style, side bool) schedule.Instant {
	if text == "" {
		return schedule.Instant{}
	}
	t, err := style.Instant(text, side)
	if !r.check(field, err) {
		return schedule.Instant{}
	}
	if t.IsDate() {
		r.dated = true
		return t
	}
	if t.Unix() < firstUnixTime && r.firstTick == "" {
		r.firstTick = fmt.Sprintf("%s%s%s is %s", r.at(r.row.Line), r.schema.prefix, field, notation.Quote(text))
	}
	if style.Unit.Size != 0 || !cell.LooksLikeDate(t.Unix()) {
		return t
	}
	const advice = "looks like a date written as a number; format the column as dates, or put (MJD), (JD) or (yyyymmdd) in its header, or (s) if it counts seconds"
	if columns := r.sources[field].columns; style.Zone != nil || len(columns) > 0 && strings.Contains(columns[0].label, "date") {
		r.check(field, fmt.Errorf("%s %s", notation.Quote(text), advice))
	} else if !r.topics["number"] {
		r.guessf("number", "%s%s%s is read as seconds, but %s %s", r.at(r.row.Line), r.schema.prefix, field, notation.Quote(text), advice)
	}
	return t
}
