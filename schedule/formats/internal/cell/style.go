// Package cell reads the values of a table's cells as people and spreadsheets write them. What could
// mean two things is refused, with the flag that settles it.
package cell

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"
)

// Kind is what a column's cells hold.
type Kind int

// The kinds.
const (
	Text Kind = iota
	Number
	Fraction
	Height
	Rate // of turning
	Length
	Instant
	Angle
	HourAngle
	RA
	Dec
	Position // a right ascension and a declination
	Latitude
	Longitude
)

// IsAngle reports whether the kind's values are angles.
func (k Kind) IsAngle() bool { return k >= Angle }

// Style is how one column writes its values. The zero Style knows nothing.
type Style struct {
	// Decimal is '.' or ','.
	Decimal byte
	Order   Order
	Zone    *time.Location
	// Unit is what a bare number counts.
	Unit Unit
	// Workday, if set, is the seconds of work in a day, of which a week has five.
	Workday float64
	// Equinox is the year to which coordinates refer, or 0 if nothing says.
	Equinox float64
	// Unknown is what a header says of the values and With did not understand.
	Unknown string

	origin   *origin // of times that are written as numbers
	fields   string  // what a sexagesimal value counts, if the header says: "hms", "dms" or "ms"
	reversed bool    // south or west is positive
}

// With returns the style with what a header says of values of that kind: a unit, a zone, an
// equinox, a direction or a layout, or several of them.
func (style Style) With(qualifier string, kind Kind) Style {
	if style.take(qualifier, kind) {
		return style
	}
	for _, part := range strings.FieldsFunc(qualifier, func(r rune) bool { return r == ',' || r == ';' }) {
		if style.take(part, kind) {
			continue
		}
		for _, word := range strings.FieldsFunc(part, func(r rune) bool { return r == '/' || r == '_' || unicode.IsSpace(r) }) {
			if !style.take(word, kind) {
				style.Unknown = cmp.Or(style.Unknown, strings.TrimSpace(part))
			}
		}
	}
	return style
}

// Qualifies reports whether a word says how values of that kind are written.
func Qualifies(word string, kind Kind) bool {
	var style Style
	return style.take(word, kind) && (style != Style{} || slices.Contains(defaults[kind], spelling(word)))
}

// fillers may stand in any header, and say nothing of how its values are written.
var fillers = strings.Fields("in of decimal float sexagesimal positive + = time date approx est estimated planned optional required " +
	"working work business calendar elapsed total")

// defaults say what would be assumed anyway.
var defaults = map[Kind][]string{
	Number:    {"n", "no", "#", "count", "units", "pcs", "int"},
	Instant:   {"local", "iso", "isot", "iso8601", "yyyy-mm-dd", "yyyy/mm/dd", "hh:mm", "hh:mm:ss", "24h"},
	Length:    {"hh:mm", "h:mm", "hh:mm:ss", "h:mm:ss", "h:m:s", "hms"},
	Latitude:  {"n", "north", "+n", "wgs84"},
	Longitude: {"e", "east", "+e", "wgs84"},
	Height:    {"asl"},
}

var (
	valueRange = regexp.MustCompile(`^\d+ ?(-|\.\.|to) ?\d+$`)
	dateLayout = regexp.MustCompile(`^(dd?|mm?|yy|yyyy)[-/.]?(?:dd?|mmm?)[-/.]?(?:dd?|yy|yyyy)$`)
	angleForm  = regexp.MustCompile(`^[-+±s]?([hd])[hd]?[: ]?mm?(?:[: ]?ss?)?(?:\.[sm]+)?$`)
)

func spelling(word string) string {
	return strings.ToLower(strings.Trim(asTyped(word), ` ".`))
}

// take applies one qualifier, and reports whether it is understood and agrees with those before it.
func (style *Style) take(text string, kind Kind) bool {
	word := spelling(text)
	if unit, ok := units[kind][word]; ok {
		return agree(&style.Unit, unit)
	}
	switch {
	case word == "" || kind == Text || slices.Contains(fillers, word) || slices.Contains(defaults[kind], word):
		return true
	case kind == Number || kind == Fraction:
		return valueRange.MatchString(word)
	case kind == Length:
		return (word == "mm:ss" || word == "m:ss") && agree(&style.fields, "ms")
	case kind == Instant:
		return style.takeTime(strings.TrimSpace(text), word)
	case kind.IsAngle():
		return style.takeAngle(word, kind)
	}
	return false
}

func (style *Style) takeTime(text, word string) bool {
	if origin := origins[word]; origin != nil {
		return agree(&style.origin, origin)
	}
	if layout := dateLayout.FindStringSubmatch(word); layout != nil {
		style.Order = map[byte]Order{'d': DayFirst, 'm': MonthFirst, 'y': YearFirst}[layout[1][0]]
		return word != "yyyymmdd" || agree(&style.origin, digitsOfDate)
	}
	zone := zoneNamed(text)
	style.Zone = cmp.Or(zone, style.Zone)
	return zone != nil
}

func (style *Style) takeAngle(word string, kind Kind) bool {
	word = strings.TrimPrefix(word, "°")
	switch form := angleForm.FindStringSubmatch(word); {
	case form != nil:
		return kind == Position || agree(&style.fields, form[1]+"ms")
	case slices.Contains(defaults[kind], word):
		return true
	case kind == Latitude && slices.Contains([]string{"s", "south", "+s"}, word),
		kind == Longitude && slices.Contains([]string{"w", "west", "+w"}, word):
		style.reversed = true
		return true
	case kind == RA || kind == Dec || kind == Position:
		year := equinoxNamed(word)
		if year == 0 {
			return word == "fk5" || word == "equinox"
		}
		return agree(&style.Equinox, year)
	}
	return false
}

// agree sets what is not yet known, and reports whether it then has the given value.
func agree[T comparable](known *T, given T) bool {
	*known = cmp.Or(*known, given)
	return *known == given
}

// Describe says how the style reads a value such as sample, where there is more than one way.
func (style Style) Describe(kind Kind, sample string) string {
	var parts []string
	say := func(when bool, text string) {
		if when {
			parts = append(parts, text)
		}
	}
	_, err := style.Number(sample)
	bare := err == nil
	switch {
	case kind == Instant && bare && style.origin != nil:
		say(true, style.origin.name)
	case bare && style.Unit.Name != "":
		say(true, style.Unit.Name)
	case bare && assumed[kind] != "":
		say(true, assumed[kind]+", as no unit is given")
	case kind == Length && style.fields == "ms":
		say(true, "minutes and seconds")
	case kind == Length:
		say(clockLength.MatchString(sample), "hours and minutes")
		say(!clockLength.MatchString(sample), "with the unit in each cell")
	case kind == Instant:
		date, clock := split(sample)
		say(style.Zone != nil && (clock == nil || clock[6]+clock[7] == ""), "in "+style.Zone.String())
		if date != nil && len(date[1]) <= 2 && monthNamed(date[3]) == 0 {
			say(true, orderNames[cmp.Or(style.Order, DayFirst)])
		}
	case kind == RA && style.fields != "dms" && !strings.ContainsAny(sample, "d°"):
		say(true, "hours, minutes and seconds")
	case kind.IsAngle() && kind != Position && kind != HourAngle:
		say(true, "degrees, minutes and seconds")
	}
	say(style.Workday != 0, fmt.Sprintf("a day is %v hours", style.Workday/3600))
	say(style.Decimal == ',' && kind != Text && kind != Instant, "decimal comma")
	say(style.reversed && kind == Latitude, "south positive")
	say(style.reversed && kind == Longitude, "west positive")
	say(style.Equinox != 0 && style.Equinox != 2000, fmt.Sprintf("precessed from %v to J2000", style.Equinox))
	return strings.Join(parts, ", ")
}
