package cell

import (
	"maps"
	"math"
	"strings"
)

// Unit is a measure. Its size is in seconds, degrees, degrees a second or metres.
type Unit struct {
	Name string
	Size float64
}

// of returns a number of the unit in the standard measure. The zero Unit is that measure.
func (u Unit) of(n float64) float64 {
	if u.Size == 0 {
		return n
	}
	return n * u.Size
}

const day = 86400

// spelt maps each spelling to its unit, whose name is the first of them.
func spelt(sizes map[string]float64) map[string]Unit {
	units := map[string]Unit{}
	for spellings, size := range sizes {
		words := strings.Fields(spellings)
		for _, word := range words {
			units[word] = Unit{words[0], size}
		}
	}
	return units
}

func merged(a, b map[string]Unit) map[string]Unit {
	both := maps.Clone(a)
	maps.Copy(both, b)
	return both
}

var (
	timeUnits = spelt(map[string]float64{
		"milliseconds millisecond millis msec ms": 1e-3,
		"seconds second secs sec s":               1,
		"kiloseconds ksec ks":                     1e3,
		"minutes minute mins min m":               60,
		"hours hour hrs hr h":                     3600,
		"days day dys dy d":                       day,
		"weeks week wks wk w":                     7 * day,
	})
	angleUnits = spelt(map[string]float64{
		"degrees degree degs deg d °": 1,
		"radians radian rad":          180 / math.Pi,
		"arcminutes arcmin":           1.0 / 60,
		"arcseconds arcsec":           1.0 / 3600,
	})
	hourUnits = merged(angleUnits, spelt(map[string]float64{"hours hour hourangle hrs hr h": 15}))

	units = map[Kind]map[string]Unit{
		Length: timeUnits, Instant: timeUnits,
		Angle: angleUnits, Dec: angleUnits, Position: angleUnits, Latitude: angleUnits, Longitude: angleUnits,
		RA: hourUnits, HourAngle: hourUnits,
		Fraction: spelt(map[string]float64{"percent pct %": 0.01}),
		Height:   spelt(map[string]float64{"metres meters masl m": 1, "kilometres km": 1000, "feet ft": 0.3048}),
		Rate: spelt(map[string]float64{
			"degrees/second deg/s deg/sec °/s": 1,
			"degrees/minute deg/min °/min":     1.0 / 60,
			"arcmin/s":                         1.0 / 60,
			"arcsec/s":                         1.0 / 3600,
			"rad/s":                            180 / math.Pi,
		}),
	}

	// assumed is what a bare number counts where nothing gives its unit.
	assumed = map[Kind]string{
		Length: "seconds", Instant: "seconds", Height: "metres", Rate: "degrees a second", HourAngle: "hours",
		Angle: "degrees", RA: "degrees", Dec: "degrees", Latitude: "degrees", Longitude: "degrees",
	}
)

// origin is the moment from which a number counts, in Unix seconds, and what it counts by default.
type origin struct {
	name string
	at   float64
	unit Unit
}

var (
	unixTime = &origin{"Unix time", 0, timeUnits["s"]}
	origins  = map[string]*origin{
		"mjd":  {"modified Julian dates", -40587 * day, timeUnits["d"]},
		"jd":   {"Julian dates", -2440587.5 * day, timeUnits["d"]},
		"unix": unixTime, "posix": unixTime,
	}
	// digitsOfDate stands for numbers such as 20270104, which count nothing.
	digitsOfDate = &origin{name: "year, month and day"}
)
