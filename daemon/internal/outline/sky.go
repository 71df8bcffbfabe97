package outline

import (
	"math"

	"reslot/internal/observe"
	"reslot/internal/sky"
	"reslot/schedule"
)

// Altitudes are those of a target and of the Sun, in degrees, from Start on and Step seconds apart.
type Altitudes struct {
	Start int64 `json:"start"`
	Step  int64 `json:"step"`
	// Target has nil where the target's place is not known.
	Target []*float64 `json:"target"`
	Sun    []float64  `json:"sun"`
}

// AltitudesOf samples a range finely enough for a curve.
func AltitudesOf(target *schedule.Target, site *schedule.Site, from, to int64) Altitudes {
	const samples = 288
	curve := Altitudes{Start: from, Step: (to - from + samples - 1) / samples}
	pointing, here := sky.NewPointing(observe.Target(target)), placeOf(site)
	for t := from; t <= to; t += curve.Step {
		var sample *float64
		if altitude, known := pointing.Altitude(here, t); known {
			sample = new(tenths(altitude))
		}
		curve.Target = append(curve.Target, sample)
		curve.Sun = append(curve.Sun, tenths(here.SunAltitude(t)))
	}
	return curve
}

func tenths(degrees float64) float64 { return math.Round(10*degrees) / 10 }

func placeOf(site *schedule.Site) sky.Site {
	return sky.Site{Lat: site.Lat, Lon: site.Lon, Elevation: site.Elevation}
}

// daylightAt returns the spans in which the Sun's centre is above the horizon, to a few minutes.
func daylightAt(site *schedule.Site, from, to int64) (daylight [][2]int64) {
	if site == nil {
		return nil
	}
	const step = 3600
	here := placeOf(site)
	before := here.SunAltitude(from)
	if before > 0 {
		daylight = append(daylight, [2]int64{from, to})
	}
	for t := from; t < to; t += step {
		after := here.SunAltitude(t + step)
		if (before > 0) != (after > 0) {
			crossing := min(to, t+int64(step*before/(before-after)))
			if after > 0 {
				daylight = append(daylight, [2]int64{crossing, to})
			} else {
				daylight[len(daylight)-1][1] = crossing
			}
		}
		before = after
	}
	return daylight
}
