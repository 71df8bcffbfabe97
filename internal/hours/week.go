package hours

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"reslot/internal/notation"
)

const (
	day  = 86400
	week = 7 * day
	// firstMonday is 1970-01-05, from which weeks are counted.
	firstMonday = 4 * day

	example = `"Mon-Fri 08:00-12:00, 13:00-17:00; Sat 22:00-06:00"`
)

const clock = `(\d\d?)(?:[:.](\d\d)(?::(\d\d))?)? *([ap]m)?`

var (
	dayNames  = []string{"mondays", "tuesdays", "wednesdays", "thursdays", "fridays", "saturdays", "sundays"}
	dayRange  = regexp.MustCompile(`^(\pL+)\.?(?:(?: *- *| +to +)(\pL+)\.?)? *:?`)
	timeRange = regexp.MustCompile(`^` + clock + ` *(?:-|to) *` + clock + `\b`)
	plain     = strings.NewReplacer("–", "-", "—", "-", "−", "-", "\u00a0", " ", "\u202f", " ", "\t", " ", "\r", ";", "\n", ";",
		"24/7", "mon-sun", "daily", "mon-sun", "weekdays", "mon-fri", "weekends", "sat-sun")
)

// rule opens at the same times on each of some days. No days is every day, and no times is all day.
type rule struct {
	days  []int // Monday is 0
	times []Span
}

// parseWeek returns the open spans of one week, in seconds from Monday's midnight.
func parseWeek(text string) ([]Span, error) {
	var spans []Span
	for part := range strings.SplitSeq(plain.Replace(strings.ToLower(text)), ";") {
		rules, err := parseRules(part)
		if err != nil {
			return nil, fmt.Errorf("%w; write hours as in %s", err, example)
		}
		for _, r := range rules {
			spans = r.appendSpans(spans)
		}
	}
	if len(spans) == 0 {
		return nil, errors.New("no days and no times; write hours as in " + example)
	}
	return union(spans), nil
}

// parseRules reads days and times. A day that follows a time begins another rule.
func parseRules(text string) ([]rule, error) {
	var rules []rule
	for text = strings.TrimLeft(text, " ,"); text != ""; text = strings.TrimLeft(text, " ,") {
		days, times := dayRange.FindStringSubmatch(text), timeRange.FindStringSubmatch(text)
		if len(rules) == 0 || days != nil && len(rules[len(rules)-1].times) > 0 {
			rules = append(rules, rule{})
		}
		var err error
		switch r := &rules[len(rules)-1]; {
		case days != nil:
			err, text = r.addDays(days[1], cmp.Or(days[2], days[1])), text[len(days[0]):]
		case times != nil:
			err, text = r.addTimes(times[0], times[1:5], times[5:]), text[len(times[0]):]
		default:
			err = fmt.Errorf("%s is neither days nor a range of times", notation.Quote(text))
		}
		if err != nil {
			return nil, err
		}
	}
	// "08:00-17:00 Mon-Fri" would otherwise be open all day, five days a week.
	if n := len(rules); n > 1 && (len(rules[0].days) == 0 || len(rules[n-1].times) == 0) {
		return nil, errors.New(`days come before their times, and ";" before whole days`)
	}
	return rules, nil
}

func (r *rule) addDays(first, last string) error {
	from, err := weekday(first)
	if err != nil {
		return err
	}
	to, err := weekday(last)
	if err != nil {
		return err
	}
	for i := range (to-from+7)%7 + 1 {
		r.days = append(r.days, (from+i)%7)
	}
	return nil
}

func weekday(word string) (int, error) {
	i := slices.IndexFunc(dayNames, func(name string) bool { return strings.HasPrefix(name, word) })
	if i < 0 || len(word) < 2 {
		return 0, fmt.Errorf("%s is not a day of the week", notation.Quote(word))
	}
	return i, nil
}

// addTimes takes the hour, minute, second and half of the day at which a range opens and closes.
func (r *rule) addTimes(text string, opens, closes []string) error {
	start, startOK := timeOfDay(opens)
	end, endOK := timeOfDay(closes)
	// "9-5" and "1-5pm" mean a day's work, and would be read as most of a night.
	colloquial := 0 < end && end < start && start < 13*3600 && closes[3] == "" && len(closes[0]) == 1
	switch {
	case !startOK || !endOK || start == day && end == 0:
		return fmt.Errorf("%q is not a range of times of day", strings.TrimSpace(text))
	case colloquial || (opens[3] == "") != (closes[3] == ""):
		return fmt.Errorf("%q could be morning or evening", strings.TrimSpace(text))
	case end <= start:
		end += day
	}
	r.times = append(r.times, Span{start, end})
	return nil
}

func timeOfDay(parts []string) (seconds int64, ok bool) {
	number := func(digits string) int64 {
		n, _ := strconv.ParseInt(digits, 10, 64) // a part that is left out is 0
		return n
	}
	hour, minute, second, half := number(parts[0]), number(parts[1]), number(parts[2]), parts[3]
	ok = minute < 60 && second < 60 && (half == "" || 1 <= hour && hour <= 12)
	if half != "" {
		hour %= 12
	}
	if half == "pm" {
		hour += 12
	}
	seconds = hour*3600 + minute*60 + second
	return seconds, ok && seconds <= day
}

func (r *rule) appendSpans(spans []Span) []Span {
	times := union(r.times)
	if len(times) == 0 {
		times = []Span{{0, day}}
	}
	for d := range 7 {
		if len(r.days) > 0 && !slices.Contains(r.days, d) {
			continue
		}
		for _, t := range times {
			start, end := int64(d)*day+t.Start, int64(d)*day+t.End
			if start < week {
				spans = append(spans, Span{start, min(end, week)})
			}
			if end > week { // Sunday night runs into Monday
				spans = append(spans, Span{0, end - week})
			}
		}
	}
	return spans
}

// union sorts spans in place, and joins those that touch.
func union(spans []Span) []Span {
	slices.SortFunc(spans, func(a, b Span) int { return cmp.Compare(a.Start, b.Start) })
	joined := spans[:0]
	for _, s := range spans {
		if last := len(joined) - 1; last >= 0 && s.Start <= joined[last].End {
			joined[last].End = max(joined[last].End, s.End)
		} else {
			joined = append(joined, s)
		}
	}
	return joined
}

// CheckWeek says what is wrong with the text of a week's hours, if anything is.
func CheckWeek(text string) error {
	_, err := parseWeek(text)
	return err
}

func parseDate(text string) (Span, error) {
	date, err := time.Parse(time.DateOnly, text)
	if err != nil {
		return Span{}, fmt.Errorf(`%s is not a date; write it as in "2027-12-25"`, notation.Quote(text))
	}
	return Span{date.Unix(), date.Unix() + day}, nil
}

// CheckDate says what is wrong with the text of a closed date, if anything is.
func CheckDate(text string) error {
	_, err := parseDate(text)
	return err
}
