package table

import (
	"cmp"
	"math"

	"reslot/internal/sky"
	"reslot/schedule"
	"reslot/schedule/formats/internal/cell"
)

func (r record) observation() (*schedule.Target, *schedule.Sky) {
	limits := schedule.Sky{
		MinAltitude:     r.degrees("min_altitude"),
		MaxAirmass:      r.number("max_airmass"),
		MaxSunAltitude:  r.degrees("max_sun_altitude"),
		MinMoonDistance: r.degrees("min_moon_distance"),
		AirmassPenalty:  orZero(whole[int64](r, "airmass_penalty")),
	}
	if target := r.target(); target != nil {
		return target, new(limits)
	}
	return nil, nil
}

func (r record) target() *schedule.Target {
	if text, style := r.raw("position"); text != "" {
		ra, dec, err := style.Position(text)
		r.check("position", err)
		return inJ2000(ra, dec, style.Equinox)
	}
	before := r.faultCount
	ra, dec := r.quantity("ra", cell.Style.RA), r.degrees("dec")
	if ra == nil || dec == nil {
		if (ra != nil || dec != nil) && r.faultCount == before {
			r.faultf("a target needs both ra and dec")
		}
		return nil
	}
	first, second := r.equinox("ra"), r.equinox("dec")
	if first != second && first != 0 && second != 0 {
		r.faultf("ra is for the equinox %v and dec for %v; choose the columns with --map ra=COLUMN --map dec=COLUMN", first, second)
	}
	return inJ2000(*ra, *dec, cmp.Or(first, second))
}

func (r record) equinox(field string) float64 {
	if columns := r.sources[field].columns; len(columns) > 0 {
		style, _ := columns[0].styleIn(r.row) // reading the value has reported any fault
		return style.Equinox
	}
	return 0
}

// inJ2000 leaves a direction that is out of range as it is, to be refused.
func inJ2000(ra, dec, equinox float64) *schedule.Target {
	if equinox != 0 && equinox != 2000 && ra >= 0 && ra <= 360 && math.Abs(dec) <= 90 {
		ra, dec = sky.ToJ2000(ra, dec, equinox)
	}
	return &schedule.Target{RA: ra, Dec: dec}
}
