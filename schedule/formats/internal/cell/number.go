package cell

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"reslot/internal/notation"
)

var (
	digitRun     = regexp.MustCompile(`\d+(?:[.,]\d+)+`)
	eitherMark   = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)
	commaGroups  = regexp.MustCompile(`^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`)
	pointGroups  = regexp.MustCompile(`^[1-9]\d{0,2}(\.\d{3})+(,\d+)?$`)
	spacedGroups = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(?:[ '’]\d{3})+\b`)
	plainMarks   = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2009", " ", "−", "-", "–", "-")
	noSpaces     = strings.NewReplacer(" ", "", "'", "", "’", "")
	clockLength  = regexp.MustCompile(`^(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?$`)
	oneTerm      = regexp.MustCompile(`^(\d*\.?\d+) *(e?)([a-z]+)$`)
	daysAndClock = regexp.MustCompile(`^(\d{1,9}) days?,? (\d+:\d\d:.*)$`)
)

// asTyped undoes what word processors and East Asian keyboards make of digits, dashes and spaces.
func asTyped(s string) string { return plainMarks.Replace(width.Fold.String(s)) }

// DecimalOf returns the decimal mark that a value shows its writer to use, or 0 if it shows none.
func DecimalOf(s string) byte {
	if !strings.ContainsAny(s, ".,") {
		return 0
	}
	switch run := digitRun.FindString(s); {
	case run == "" || eitherMark.MatchString(run):
		return 0
	case commaGroups.MatchString(run):
		return '.'
	case pointGroups.MatchString(run):
		return ','
	case strings.Count(run, ".")+strings.Count(run, ",") == 1:
		return run[strings.IndexAny(run, ".,")]
	}
	return 0
}

// plain rewrites the numbers in s with a decimal point and no thousands separators.
func (style Style) plain(s string) (string, error) {
	var err error
	rewritten := spacedGroups.ReplaceAllStringFunc(asTyped(s), noSpaces.Replace)
	rewritten = digitRun.ReplaceAllStringFunc(rewritten, func(run string) string {
		decimal := DecimalOf(run)
		if eitherMark.MatchString(run) {
			if decimal = style.Decimal; decimal == 0 {
				err = fmt.Errorf("%s has either decimals or thousands; say which with --decimal point or --decimal comma", notation.Quote(s))
			}
		}
		switch decimal {
		case '.':
			return strings.ReplaceAll(run, ",", "")
		case ',':
			return strings.ReplaceAll(strings.ReplaceAll(run, ".", ""), ",", ".")
		}
		return run
	})
	return rewritten, err
}

// Number reads a decimal number.
func (style Style) Number(s string) (float64, error) {
	if n, err := strconv.Atoi(s); err == nil {
		return float64(n), nil
	}
	plain, err := style.plain(s)
	if err != nil {
		return 0, err
	}
	n, ok := notation.Number(plain)
	if !ok {
		return 0, fmt.Errorf("%s is not a number", notation.Quote(s))
	}
	return n, nil
}

// Quantity reads a number of the column's unit. A fraction may have its own per cent sign.
func (style Style) Quantity(s string) (float64, error) {
	if number, ok := strings.CutSuffix(s, "%"); ok {
		s, style.Unit = strings.TrimSpace(number), units[Fraction]["%"]
	}
	n, err := style.Number(s)
	return style.Unit.of(n), err
}

// Seconds reads a length of time: "1h30m", "1,5 h", "1:30", "PT90M", "2 wks", or a bare number of the column's unit.
func (style Style) Seconds(s string) (seconds float64, bare bool, err error) {
	if n, err := style.Number(s); err == nil {
		return style.working(style.Unit).of(n), true, nil
	}
	if match := daysAndClock.FindStringSubmatch(s); match != nil {
		days, _ := strconv.ParseFloat(match[1], 64)
		seconds, _, err = style.Seconds(match[2])
		return days*day + seconds, false, err
	}
	if match := clockLength.FindStringSubmatch(s); match != nil {
		seconds, err = style.clock(match)
		return seconds, false, err
	}
	plain, err := style.plain(s)
	if err != nil {
		return 0, false, err
	}
	plain = strings.TrimRight(plain, ".?") // MS Project marks an estimate with a question mark
	if match := oneTerm.FindStringSubmatch(strings.ToLower(plain)); match != nil && timeUnits[match[3]].Size != 0 {
		n, _ := strconv.ParseFloat(match[1], 64) // too many digits give infinity, which is past every limit
		if elapsed := match[2] != ""; elapsed {
			return timeUnits[match[3]].of(n), false, nil
		}
		return style.working(timeUnits[match[3]]).of(n), false, nil
	}
	seconds, err = notation.Seconds(plain)
	return seconds, false, err
}

func (style Style) clock(match []string) (seconds float64, err error) {
	parts := match[1:]
	switch {
	case match[3] != "":
	case style.fields == "ms":
		parts = parts[:2]
	case style.Unit.Size != 0 && style.Unit.Size < 3600:
		return 0, fmt.Errorf("%s could be hours and minutes, or minutes and seconds; write it as h:mm:ss", notation.Quote(match[0]))
	}
	for _, part := range parts {
		n, _ := strconv.ParseFloat(strings.Replace(part, ",", ".", 1), 64) // seconds left out are 0
		seconds = seconds*60 + n
	}
	return seconds, nil
}

// working shortens a day or a week to the work that it holds.
func (style Style) working(unit Unit) Unit {
	if style.Workday != 0 && unit.Size >= day {
		unit.Size = min(unit.Size/day, 5) * style.Workday
	}
	return unit
}

// CountsDays reports whether a length is in days or weeks, which planners count in working hours.
func (style Style) CountsDays(s string) bool {
	whole, _, _ := style.Seconds(s)
	style.Workday = 1
	working, _, _ := style.Seconds(s)
	return whole != working
}

// Bool reads yes or no.
func Bool(s string) (bool, error) {
	switch strings.ToLower(s) {
	case "true", "yes", "y", "t", "1", "1.0", "1,0", "x", "on", "✓", "wahr", "ja", "vrai", "oui", "verdadero", "sí":
		return true, nil
	case "false", "no", "n", "f", "0", "0.0", "0,0", "off", "falsch", "nein", "faux", "non", "falso":
		return false, nil
	}
	return false, fmt.Errorf("%s is neither yes nor no", notation.Quote(s))
}

// Missing reports whether s is one of the ways to write that there is no value.
func Missing(s string) bool {
	if len(s) > len("null") {
		return false
	}
	switch strings.ToLower(s) {
	case "", "-", "--", "---", "~", "–", "—", "n/a", "#n/a", "na", "nan", "nat", "null", "none", `\n`:
		return true
	}
	return false
}
