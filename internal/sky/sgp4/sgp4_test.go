package sgp4

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"
)

var station = [2]string{
	"1 99901U 27001A   27004.50000000  .00001000  00000-0  10000-3 0  9991",
	"2 99901  51.6400 120.0000 0004000  80.0000 280.0000 15.50000000  1003",
}

func TestPublishedPositions(t *testing.T) {
	data, err := os.ReadFile("testdata/verification.txt")
	if err != nil {
		t.Fatal(err)
	}
	count, worst := 0, 0.0
	for _, block := range strings.Split(strings.TrimSpace(string(data)), "\n\n")[1:] {
		lines := strings.Split(block, "\n")
		orbit, err := read([2]string(lines)) // the made-up cases have wrong checksums
		if err != nil {
			t.Fatal(err)
		}
		for _, row := range lines[2:] {
			var minutes, x, y, z float64
			if _, err := fmt.Sscan(row, &minutes, &x, &y, &z); err != nil {
				t.Fatal(err)
			}
			got, ok := orbit.Position(orbit.Epoch + 60*minutes)
			metres := 1000 * math.Hypot(got[0]-x, math.Hypot(got[1]-y, got[2]-z))
			if !ok || metres > 0.1 {
				t.Errorf("%s at %v: %v m off, valid %v", lines[0][2:7], minutes, metres, ok)
			}
			count, worst = count+1, max(worst, metres)
		}
	}
	if t.Logf("%d positions, at most %.2g m off", count, worst); count < 600 {
		t.Error("cases are missing")
	}
}

func TestFallenSatelliteStaysDown(t *testing.T) {
	orbit, err := Parse([2]string{
		"1 29141U 85108AA  06170.26783845  .99999999  00000-0  13519-0 0   718",
		"2 29141  82.4288 273.4882 0015848 277.2124  83.9133 15.93343074  6828",
	})
	if err != nil {
		t.Fatal(err)
	}
	for hour := 9.0; hour < 365*24; hour++ {
		if position, ok := orbit.Position(orbit.Epoch + hour*3600); ok {
			t.Fatalf("after %v hours it is at %v", hour, position)
		}
	}
}

func signed(line string) string { return line[:68] + string(Checksum(line[:68])) }

func TestParseNamesTheFault(t *testing.T) {
	second := func(old, changed string) [2]string {
		return [2]string{station[0], signed(strings.Replace(station[1], old, changed, 1))}
	}
	for want, lines := range map[string][2]string{
		"line 1 has the checksum 2, but its digits give 1":      {station[0][:68] + "2", station[1]},
		`line 1 must begin with "1 "`:                           {station[1], station[0]},
		"line 2 has 66 characters":                              {station[0], strings.ReplaceAll(station[1], "  ", " ")},
		"not plain ASCII":                                       {station[0], strings.ReplaceAll(station[1], " ", "\u00a0")},
		`line 1 is of satellite "99901", and line 2 of "99902"`: second("99901", "99902"),
		`columns 9-16: "251.6400" is not an inclination`:        second(" 51.64", "251.64"),
		`"     NaN" is not a right ascension`:                   second("120.0000", "     NaN"),
		"is not a mean motion":                                  second("15.5", "00.0"),
		"no orbit above the ground":                             second("15.5", "19.5"),
	} {
		if _, err := Parse(lines); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(station[0], station[1])
	f.Add(station[0], "2 99901  64.1586 279.0717 6877146 264.7651  20.2257  2.00491383225656")
	f.Fuzz(func(t *testing.T, first, second string) {
		if len(first) == lineLength && len(second) == lineLength {
			first, second = signed(first), signed(second)
		}
		orbit, err := Parse([2]string{first, second})
		if err != nil {
			return
		}
		for _, days := range []float64{-365, 0, 1, 365} {
			if p, ok := orbit.Position(orbit.Epoch + days*86400); ok && math.IsNaN(p[0]+p[1]+p[2]) {
				t.Errorf("after %v days it is at %v", days, p)
			}
		}
	})
}

func BenchmarkPosition(b *testing.B) {
	orbit, err := Parse(station)
	if err != nil {
		b.Fatal(err)
	}
	for t := orbit.Epoch; b.Loop(); t++ {
		orbit.Position(t)
	}
}
