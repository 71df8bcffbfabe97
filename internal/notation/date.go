package notation

import (
	"fmt"
	"strings"
	"time"
)

var (
	localLayouts = []string{"2006-01-02T15:04:05", "2006-01-02T15:04", "20060102T150405", "2006-01-02"}
	zoneLayouts  = []string{"Z07:00", "Z0700", "Z07"}
	respell      = strings.NewReplacer(" UTC", "Z", "UTC", "Z", " GMT", "Z", " Z", "Z", " +", "+", " -", "-", " ", "T")
)

// Date reads RFC 3339 and its near spellings: a space for the T, no seconds, "+0100", "UTC". A time
// without an offset is read in zone, and refused if zone is nil or its clocks skip or repeat that time.
func Date(s string, zone *time.Location) (time.Time, error) {
	if t, err := time.Parse(time.RFC3339, s); err == nil {
		return t, nil
	}
	clean := respell.Replace(strings.ToUpper(strings.TrimSpace(s)))
	for _, local := range localLayouts {
		if t, err := time.Parse(local, clean); err == nil {
			return inZone(s, t, zone)
		}
		for _, offset := range zoneLayouts {
			if t, err := time.Parse(local+offset, clean); err == nil && strings.Contains(local, "T") {
				return t, nil
			}
		}
	}
	return time.Time{}, fmt.Errorf(`%s is not a valid time; write RFC 3339, as in "2027-01-04T20:00:00Z", or an integer`, Quote(s))
}

// Local reads a time that names no zone, and returns the moment at which a clock in UTC shows it.
func Local(s string) (time.Time, bool) {
	clean := respell.Replace(strings.ToUpper(strings.TrimSpace(s)))
	for _, layout := range localLayouts {
		if t, err := time.Parse(layout, clean); err == nil {
			return t, true
		}
	}
	return time.Time{}, false
}

// inZone finds the one moment at which the clocks of zone show what wall shows in UTC.
func inZone(s string, wall time.Time, zone *time.Location) (time.Time, error) {
	if zone == nil {
		return time.Time{}, fmt.Errorf("%s has no time zone; write %q for UTC, or give its offset, or give the problem a \"timezone\"", Quote(s), wall.Format(time.RFC3339))
	}
	var found time.Time
	for _, days := range []int{-1, 1} {
		_, offset := wall.AddDate(0, 0, days).In(zone).Zone()
		t := wall.Add(-time.Duration(offset) * time.Second)
		if _, actual := t.In(zone).Zone(); actual != offset {
			continue
		}
		if !found.IsZero() && !found.Equal(t) {
			return time.Time{}, fmt.Errorf("%s comes twice in %s, as the clocks go back; give its offset", Quote(s), zone)
		}
		found = t
	}
	if found.IsZero() {
		return found, fmt.Errorf("%s does not exist in %s, as the clocks go forward", Quote(s), zone)
	}
	return found, nil
}
