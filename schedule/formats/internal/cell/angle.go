package cell

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"reslot/internal/notation"
)

var (
	angleMarks = strings.NewReplacer(",", ".", "ʰ", "h", "ᵐ", "m", "ˢ", "s")
	// packedAngle is hhmmss or ddmmss. No angle in degrees has so many digits.
	packedAngle = regexp.MustCompile(`^([-+]?\d\d)(\d\d)(\d\d(?:\.\d*)?)$`)
	// markedPoint has the mark of the seconds above the decimal point, as journals print it: 17s.3.
	markedPoint = regexp.MustCompile(`([s"″])(\.\d+)$`)
	compass     = regexp.MustCompile(`^([NSEW]) ?(\d.*)$|^(\d[^M]*?) ?([NSEW])$`)
	equinoxYear = regexp.MustCompile(`^[jb]?((?:18|19|20)\d\d(?:\.\d*)?)$`)
	declination = regexp.MustCompile(`^J?(\d.*?)[ ,;/]*([-+] ?\d.*)$`)
)

func plainAngle(s string) string {
	s = angleMarks.Replace(asTyped(s))
	if _, bare := notation.Number(s); bare && strings.IndexByte(s+".", '.') < len("hhmmss") {
		return s
	}
	return packedAngle.ReplaceAllString(markedPoint.ReplaceAllString(s, "$2$1"), "$1:$2:$3")
}

// Degrees reads an angle, decimal or sexagesimal, as degrees north or east. It may have N, S, E or W for a sign.
func (style Style) Degrees(s string) (float64, error) {
	s = plainAngle(s)
	negative := style.reversed
	if match := compass.FindStringSubmatch(s); match != nil {
		s, negative = match[2]+match[3], strings.ContainsAny(match[1]+match[4], "SW")
	}
	degrees, err := notation.Degrees(s)
	if _, bare := notation.Number(s); bare {
		degrees = style.Unit.of(degrees)
	}
	if negative {
		degrees = -degrees
	}
	return degrees, err
}

// RA reads a right ascension as degrees. A bare number is degrees and a sexagesimal one is hours,
// unless the header says otherwise.
func (style Style) RA(s string) (float64, error) {
	s = plainAngle(s)
	n, bare := notation.Number(s)
	switch {
	case bare && style.fields != "" && style.Unit.Size == 0:
		return 0, fmt.Errorf("%s is a plain number, and its header promises minutes and seconds", notation.Quote(s))
	case bare:
		return style.Unit.of(n), nil
	case style.fields == "dms":
		return notation.Degrees(s)
	case style.Unit.Size == 1 && style.fields == "" && !strings.ContainsAny(s, "hd°"):
		return 0, fmt.Errorf("%s looks like hours, and its header says degrees; put (h:m:s) or (d:m:s) there", notation.Quote(s))
	}
	return notation.RA(s)
}

// HourAngle reads hours from the meridian.
func (style Style) HourAngle(s string) (float64, error) {
	if style.Unit.Size == 0 {
		style.Unit = hourUnits["h"]
	}
	degrees, err := style.RA(s)
	return degrees / 15, err
}

// Position reads a right ascension and a declination from one cell.
func (style Style) Position(s string) (ra, dec float64, err error) {
	first, second, err := splitPosition(s)
	if err != nil {
		return 0, 0, err
	}
	if ra, err = style.RA(first); err != nil {
		return 0, 0, err
	}
	if dec, err = style.Degrees(second); err == nil && (ra < 0 || ra > 360 || math.Abs(dec) > 90) {
		err = fmt.Errorf("%s is no position in the sky", notation.Quote(s))
	}
	return ra, dec, err
}

// splitPosition parts the right ascension and the declination of one cell: at the sign, or else in the middle.
func splitPosition(s string) (ra, dec string, err error) {
	plain := strings.Trim(asTyped(s), "()[] ")
	if match := declination.FindStringSubmatch(plain); match != nil {
		return match[1], match[2], nil
	}
	words := strings.Fields(strings.NewReplacer(", ", " ", ";", " ", "/", " ").Replace(plain))
	if len(words) == 1 {
		words = strings.Split(words[0], ",")
	}
	if half := len(words) / 2; half > 0 && len(words)%2 == 0 {
		return strings.Join(words[:half], " "), strings.Join(words[half:], " "), nil
	}
	return "", "", fmt.Errorf(`%s is not a right ascension and a declination; write them as in "05 35 17.3 -05 23 28"`, notation.Quote(s))
}

// equinoxNamed returns the year of "j2000", "b1950", "1950.0" or "icrs", or else 0.
func equinoxNamed(word string) float64 {
	switch word {
	case "icrs":
		return 2000
	case "fk4":
		return 1950
	}
	match := equinoxYear.FindStringSubmatch(word)
	if match == nil {
		return 0
	}
	year, _ := strconv.ParseFloat(match[1], 64) // the pattern is that of a number
	return year
}
