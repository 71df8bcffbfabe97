package cell

import (
	"fmt"
	"regexp"
	"strings"
	"time"

	"reslot/internal/notation"
)

// zoneHours has the abbreviations that mean one offset wherever they are used. CST, IST and BST do not.
var zoneHours = map[string]float64{
	"HST": -10, "AKST": -9, "AKDT": -8, "PST": -8, "PDT": -7, "MST": -7, "MDT": -6, "EST": -5, "EDT": -4,
	"CLT": -4, "CLST": -3, "WET": 0, "WEST": 1, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3, "SAST": 2,
	"AWST": 8, "HKT": 8, "SGT": 8, "JST": 9, "KST": 9, "ACST": 9.5, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13,
}

var (
	zoneOffset = regexp.MustCompile(`^(?:UTC?|GMT)? ?([-+]) ?(0?\d|1[0-4])(?::?([0-5]\d))?$`)
	zonePlace  = regexp.MustCompile(`^[A-Z][A-Za-z]+(/[A-Z][-+\w]+){1,2}$`)
	zoneLike   = regexp.MustCompile(`\b[A-Z]{2,5}\b|\b[a-z]{1,3}[sd]t\b|/|[-+]\d|(?i:time|zone|eastern|central|mountain|pacific)`)
)

// zoneNamed returns the zone of an abbreviation, an offset or an IANA name, or else nil.
func zoneNamed(name string) *time.Location {
	upper := strings.ToUpper(asTyped(name))
	if hours, ok := zoneHours[upper]; ok {
		return time.FixedZone(fmt.Sprintf("%s (UTC%+g)", upper, hours), int(hours*3600))
	}
	switch offset := zoneOffset.FindStringSubmatch(upper); {
	case upper == "UTC" || upper == "UT" || upper == "GMT" || upper == "Z":
		return time.UTC
	case offset != nil:
		return time.FixedZone(upper, atoi(offset[1]+offset[2])*3600+atoi(offset[1]+offset[3])*60)
	case zonePlace.MatchString(name):
		zone, _ := notation.Zone(name) // nil if there is none
		return zone
	}
	return nil
}

// MayBeZone reports whether words that were not understood could name a zone or a time scale.
func MayBeZone(words string) bool { return zoneLike.MatchString(words) }

// startOfDay returns the first moment of a date in a zone, where midnight may be skipped or come twice.
func startOfDay(date time.Time, zone *time.Location) time.Time {
	t := time.Date(date.Year(), date.Month(), date.Day(), 12, 0, 0, 0, zone)
	for range 2 { // the clocks change at most once before noon
		since, _ := t.ZoneBounds()
		_, offset := t.Zone()
		midnight := date.Add(-time.Duration(offset) * time.Second)
		if midnight.After(since) || since.IsZero() {
			return midnight
		}
		if t = since.Add(-time.Second); t.Day() != date.Day() {
			return since
		}
	}
	return t
}
