package cell

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"reslot/internal/limits"
	"reslot/internal/notation"
	"reslot/schedule"
)

// Order is the order of a date's numbers where the year does not come first with four digits.
type Order string

// The orders.
const (
	DayFirst   Order = "dmy"
	MonthFirst Order = "mdy"
	YearFirst  Order = "ymd"
)

var orderNames = map[Order]string{DayFirst: "day first", MonthFirst: "month first", YearFirst: "year first"}

var (
	weekdayName = regexp.MustCompile(`^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]* *`)
	timeOfDay   = regexp.MustCompile(`(?:t|,? +(?:at +)?)(\d\d?)(?::(\d\d)(?::(\d\d)(?:[.,]\d+)?)? *([ap]\.?m\.?)?| *([ap]m))` +
		` *(z|utc?|gmt)? *(?:([-+])(\d\d?):?(\d\d)?)?$`)
	dateParts  = regexp.MustCompile(`^(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?([-/., ]+)(\d\d?|[a-z]{3,9})(?:st|nd|rd|th)?[-/., ]+(\d{1,4})\.?$`)
	atMidnight = regexp.MustCompile(`[T ]00?:00(:00)?$`)
	dateDigits = regexp.MustCompile(`^(\d{4})(\d\d)(\d\d)( |$)`)
	shortISO   = regexp.MustCompile(`^\d\d-\d\d-\d\d(\D|$)`)
	clockOnly  = regexp.MustCompile(`(?i)^\d\d?(:\d\d(:\d\d(\.\d+)?)? *([ap]m)?| *[ap]m)$`)
)

// IsTimeOfDay reports whether s is a time with no date.
func IsTimeOfDay(s string) bool { return clockOnly.MatchString(s) }

// split returns a date's parts as dateParts matches them, and its time as timeOfDay does. Either may be nil.
func split(s string) (date, clock []string) {
	s = weekdayName.ReplaceAllString(strings.ToLower(asTyped(s)), "")
	if clock = timeOfDay.FindStringSubmatch(s); clock != nil {
		s = strings.TrimSuffix(s, clock[0])
	}
	return dateParts.FindStringSubmatch(s), clock
}

// OrderOf returns the order that a date shows its writer to use, by a day past the 12th, or else "".
func OrderOf(s string) Order {
	if _, err := strconv.Atoi(s[:min(len(s), 4)]); err == nil { // ticks, or the year first
		return ""
	}
	date, _ := split(s)
	if date == nil || len(date[1]) > 2 || len(date[3]) > 2 || shortISO.MatchString(s) {
		return ""
	}
	switch {
	case atoi(date[1]) > 12:
		return DayFirst
	case atoi(date[3]) > 12:
		return MonthFirst
	}
	return ""
}

// Instant reads a date, or a number of ticks. A date with no time is the start of its day, or the end
// if closing is set: "due 8 January" includes the 8th.
func (style Style) Instant(s string, closing bool) (schedule.Instant, error) {
	if t, err := time.Parse(time.RFC3339, s); err == nil {
		return schedule.Date(t), nil
	}
	if style.origin == digitsOfDate {
		s, style.origin = dateDigits.ReplaceAllString(s, "$1-$2-$3$4"), nil
	}
	date, clock := split(s)
	if date == nil {
		return style.undated(s)
	}
	wall, err := style.day(s, date)
	if err != nil {
		return schedule.Instant{}, err
	}
	zone := style.Zone
	if clock != nil && clock[6]+clock[7] != "" {
		zone = time.FixedZone("", atoi(clock[7]+clock[8])*3600+atoi(clock[7]+clock[9])*60)
	}
	switch {
	case zone == nil:
		return schedule.Instant{}, NoZone(s)
	case clock == nil && closing:
		return schedule.Date(startOfDay(wall.AddDate(0, 0, 1), zone)), nil
	case clock == nil:
		return schedule.Date(startOfDay(wall, zone)), nil
	}
	since, ok := sinceMidnight(clock[1], clock[2], clock[3], clock[4]+clock[5])
	if !ok {
		return schedule.Instant{}, fmt.Errorf("%s has no valid time of day", notation.Quote(s))
	}
	t, err := notation.Date(wall.Add(since).Format("2006-01-02T15:04:05"), zone)
	return schedule.Date(t), err
}

// IsDateAlone reports whether s is a date with no time of day.
func IsDateAlone(s string) bool {
	date, clock := split(s)
	return date != nil && clock == nil
}

// DayOf returns a date without the midnight that a spreadsheet may have given it.
func DayOf(date string) string { return atMidnight.ReplaceAllString(date, "") }

// On returns a time of day on a date.
func On(date, clock string) string { return DayOf(date) + " " + clock }

// NoZone is the error for a time that needs a zone and has none.
func NoZone(s string) error {
	return fmt.Errorf("%s has no time zone; give it with --timezone, as in --timezone UTC or --timezone Europe/Berlin", notation.Quote(s))
}

// undated reads what is not three parts of a date: a number, or ISO 8601 without separators.
func (style Style) undated(s string) (schedule.Instant, error) {
	if IsTimeOfDay(s) {
		return schedule.Instant{}, fmt.Errorf("%s is a time with no date; if another column has the date, join them with --map FIELD=DATE+TIME",
			notation.Quote(s))
	}
	if _, err := notation.Date(s, time.UTC); err == nil {
		t, err := notation.Date(s, style.Zone)
		if err != nil && style.Zone == nil {
			err = NoZone(s)
		}
		return schedule.Date(t), err
	}
	if _, err := style.plain(s); err != nil {
		return schedule.Instant{}, err
	}
	if style.origin != nil {
		style.Unit = cmp.Or(style.Unit, style.origin.unit)
	}
	ticks, bare, err := style.Seconds(s)
	dated := bare && style.origin != nil
	if dated {
		ticks += style.origin.at
	}
	switch {
	case err != nil:
		return schedule.Instant{}, fmt.Errorf(`%s is not a date; write it as in "2027-01-04 20:00" or "4 Jan 2027"`, notation.Quote(s))
	case dated && (ticks < limits.FirstSkyInstant || ticks > limits.LastSkyInstant):
		return schedule.Instant{}, fmt.Errorf("%s is not between the years 1900 and 2200, read as %s", notation.Quote(s), style.origin.name)
	case dated:
		return schedule.Date(time.Unix(int64(math.Round(ticks)), 0)), nil
	case math.Abs(ticks) > limits.LastInstant:
		return schedule.Instant{}, fmt.Errorf("%s is too far off; if it counts milliseconds, put (Unix ms) in the header", notation.Quote(s))
	case bare && style.Unit.Size == 0 && ticks != math.Trunc(ticks):
		return schedule.Instant{}, fmt.Errorf("%s is neither a date nor whole ticks; put (MJD) or (JD) in the header, "+
			"or if it is a spreadsheet's day number, format the column as a date", notation.Quote(s))
	}
	return schedule.Tick(int64(math.Round(ticks))), nil
}

// day returns midnight of a date, as if in UTC.
func (style Style) day(s string, date []string) (time.Time, error) {
	first, separator, second, third := date[1], date[2], date[3], date[4]
	order := style.Order
	switch {
	case monthNamed(first) != 0:
		order = MonthFirst
	case len(first) == 4:
		order = YearFirst
	case monthNamed(second) != 0:
		order = DayFirst
	case order == "" && shortISO.MatchString(s):
		return time.Time{}, fmt.Errorf("%s could have the day, the month or the year first; say which with --dates dmy, mdy or ymd", notation.Quote(s))
	case order == "" && (separator[0] == '.' || atoi(first) == atoi(second)):
		order = DayFirst
	case order == "":
		order = OrderOf(s)
	}
	year, month, day := third, second, first
	switch order {
	case MonthFirst:
		month, day = first, second
	case YearFirst:
		year, day = first, third
	case "":
		return time.Time{}, fmt.Errorf("%s could have the day or the month first; say which with --dates dmy or --dates mdy", notation.Quote(s))
	}
	if len(year) == 2 {
		year = "20" + year
	}
	t, err := time.Parse("2006-1-2", fmt.Sprintf("%s-%d-%s", year, cmp.Or(monthNamed(month), atoi(month)), day))
	if err != nil {
		return t, fmt.Errorf("%s is not a date of the calendar, read in the order %s", notation.Quote(s), order)
	}
	return t, nil
}

func monthNamed(word string) int {
	for month := time.January; month <= time.December && len(word) >= 3; month++ {
		if strings.HasPrefix(strings.ToLower(month.String()), word) {
			return int(month)
		}
	}
	return 0
}

// sinceMidnight takes 24:00 as the end of the day. half is "am", "pm" or "".
func sinceMidnight(hours, minutes, seconds, half string) (time.Duration, bool) {
	h, m, s := atoi(hours), atoi(minutes), atoi(seconds)
	if half != "" {
		if h > 12 {
			return 0, false
		}
		if h %= 12; half[0] == 'p' {
			h += 12
		}
	}
	since := time.Duration(h*3600+m*60+s) * time.Second
	return since, m < 60 && s < 60 && since <= 24*time.Hour
}

// atoi returns 0 for what is no number, such as a part left out.
func atoi(s string) int {
	n, _ := strconv.Atoi(s)
	return n
}

// DayAfter returns the same time on the clock one day later.
func (style Style) DayAfter(t schedule.Instant) schedule.Instant {
	return schedule.Date(time.Unix(t.Unix(), 0).In(cmp.Or(style.Zone, time.UTC)).AddDate(0, 0, 1))
}

// LooksLikeDate reports whether a count of seconds could be a spreadsheet's day number, a Julian date, modified or not, or 20270104.
func LooksLikeDate(n int64) bool {
	return 40_000 <= n && n < 70_000 || 2_450_000 <= n && n < 2_470_000 || 2000_01_01 <= n && n <= 2099_12_31
}
