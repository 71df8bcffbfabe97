package sgp4

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

const lineLength = 69

var (
	decimal = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)$`)
	// packed is a number whose leading point and whose "e" are left out: "-11606-4" is -0.11606e-4.
	packed = regexp.MustCompile(`^([-+]?)(\d{1,5})([-+ ]\d)$`)
)

// Parse reads a two-line element set. An error names the line, and the columns at fault.
func Parse(lines [2]string) (*Orbit, error) {
	for i, line := range lines {
		if err := checkLine(line, i+1); err != nil {
			return nil, err
		}
	}
	if first, second := lines[0][2:7], lines[1][2:7]; strings.TrimLeft(first, " 0") != strings.TrimLeft(second, " 0") {
		return nil, fmt.Errorf("line 1 is of satellite %q, and line 2 of %q", first, second)
	}
	orbit, err := read(lines)
	if err != nil {
		return nil, err
	}
	if _, ok := orbit.Position(orbit.Epoch); !ok {
		return nil, errors.New("the elements describe no orbit above the ground")
	}
	return orbit, nil
}

func checkLine(line string, number int) error {
	switch {
	case strings.ContainsFunc(line, func(c rune) bool { return c < ' ' || c > '~' }):
		return fmt.Errorf("line %d has a character that is not plain ASCII, such as a tab or a no-break space", number)
	case !strings.HasPrefix(line, strconv.Itoa(number)+" "):
		return fmt.Errorf(`line %d must begin with "%d "`, number, number)
	case len(line) != lineLength:
		return fmt.Errorf("line %d has %d characters, not %d; its spaces count", number, len(line), lineLength)
	case line[lineLength-1] != Checksum(line[:lineLength-1]):
		return fmt.Errorf("line %d has the checksum %c, but its digits give %c", number, line[lineLength-1], Checksum(line[:lineLength-1]))
	}
	return nil
}

// Checksum returns the digit that ends a line with these 68 characters.
func Checksum(line string) byte {
	var sum byte
	for _, c := range []byte(line) {
		if '0' <= c && c <= '9' {
			sum = (sum + c - '0') % 10
		} else if c == '-' {
			sum = (sum + 1) % 10
		}
	}
	return '0' + sum
}

// column is a number's place in a TLE, counted from 1, and its range.
type column struct {
	name              string
	line, first, last int
	least, most       float64
	// expand, if set, writes the number out in full.
	expand func(string) string
}

func (c column) read(lines [2]string) (float64, error) {
	written := lines[c.line-1][c.first-1 : c.last]
	text := strings.TrimSpace(written)
	valid := decimal.MatchString(text)
	if c.expand != nil {
		text, valid = c.expand(written), true
	}
	n, err := strconv.ParseFloat(text, 64)
	if err != nil || !valid || n < c.least || n > c.most {
		return 0, fmt.Errorf("line %d, columns %d-%d: %q is not %s", c.line, c.first, c.last, written, c.name)
	}
	return n, nil
}

func expandFraction(text string) string { return "0." + strings.ReplaceAll(text, " ", "0") }

func expandPacked(text string) string {
	parts := packed.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil {
		return ""
	}
	return parts[1] + "0." + strings.Repeat("0", 5-len(parts[2])) + parts[2] + "e" + strings.TrimSpace(parts[3])
}

func read(lines [2]string) (*Orbit, error) {
	var fault error
	number := func(c column) float64 {
		n, err := c.read(lines)
		if fault == nil {
			fault = err
		}
		return n
	}
	year := int(number(column{"a year", 1, 19, 20, 0, 99, nil}))
	dayOfYear := number(column{"a day of the year", 1, 21, 32, 0, 367, nil})
	bStar := number(column{"a drag term", 1, 54, 61, -1e3, 1e3, expandPacked})
	mean := elements{
		inclination:  number(column{"an inclination", 2, 9, 16, 0, 180, nil}) * degree,
		node:         number(column{"a right ascension", 2, 18, 25, 0, 360, nil}) * degree,
		eccentricity: number(column{"an eccentricity", 2, 27, 33, 0, 0.9999999, expandFraction}),
		perigee:      number(column{"an argument of perigee", 2, 35, 42, 0, 360, nil}) * degree,
		anomaly:      number(column{"a mean anomaly", 2, 44, 51, 0, 360, nil}) * degree,
		motion:       number(column{"a mean motion", 2, 53, 63, 1e-8, 20, nil}) * 2 * math.Pi / minutesADay,
	}
	if fault != nil {
		return nil, fault
	}
	const firstYear = 1957
	newYear := time.Date(firstYear+(year+100-firstYear%100)%100, 1, 1, 0, 0, 0, 0, time.UTC)
	return newOrbit(float64(newYear.Unix())+(dayOfYear-1)*86400, mean, bStar), nil
}
