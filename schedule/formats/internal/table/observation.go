package table

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strings"

	"reslot/internal/notation"
	"reslot/internal/sky"
	"reslot/schedule"
	"reslot/schedule/formats/internal/cell"
)

// observation reads a target and its limits. With no target, only the Sun, the Moon's light and a phase can bind.
func (r record) observation() (*schedule.Target, *schedule.Sky) {
	limits := schedule.Sky{
		MinSunAltitude:      r.degrees("min_sun_altitude"),
		MaxSunAltitude:      r.degrees("max_sun_altitude"),
		MaxMoonIllumination: r.number("max_moon_illumination"),
		Phase:               r.phase(),
	}
	target := r.target()
	if target == nil && limits == (schedule.Sky{}) {
		return nil, nil
	}
	if target != nil {
		limits.MinAltitude, limits.MaxAirmass = r.degrees("min_altitude"), r.number("max_airmass")
		limits.MinSunDistance, limits.MinMoonDistance = r.degrees("min_sun_distance"), r.degrees("min_moon_distance")
		limits.AirmassPenalty = orZero(whole[int64](r, "airmass_penalty"))
	}
	return target, new(limits)
}

// phase reads nothing from a row with no period, so that --set can give the others' from and to.
func (r record) phase() *schedule.Phase {
	period := r.seconds("phase_period")
	if period == nil {
		return nil
	}
	epoch, from, to := r.instant("phase_epoch", opening), r.number("phase_from"), r.number("phase_to")
	if r.text("phase_epoch") == "" || from == nil || to == nil {
		r.faultf("a phase needs phase_epoch, phase_period, phase_from and phase_to")
	}
	return &schedule.Phase{Epoch: epoch, Period: *period, From: orZero(from), To: orZero(to)}
}

func (r record) target() *schedule.Target {
	if text := strings.TrimSpace(r.text("tle") + "\n" + r.text("tle2")); text != "" {
		lines := strings.Split(text, "\n")
		if len(lines) < 2 || len(lines) > 3 { // the first of three is the satellite's name
			r.faultf("a TLE has two lines, in one cell or in the columns tle1 and tle2")
			return nil
		}
		return &schedule.Target{TLE: &[2]string{strings.TrimSpace(lines[len(lines)-2]), strings.TrimSpace(lines[len(lines)-1])}}
	}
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

func (r record) site() *schedule.Site {
	lat, lon := r.degrees("lat"), r.degrees("lon")
	if lat == nil || lon == nil {
		if (r.text("lat") == "") != (r.text("lon") == "") {
			r.faultf("a site needs both lat and lon")
		}
		return nil
	}
	return &schedule.Site{
		Lat: *lat, Lon: *lon, Elevation: orZero(r.number("elevation")), Horizon: r.skyline(),
		MaxAltitude: r.degrees("max_altitude"), MaxHourAngle: r.quantity("max_hour_angle", cell.Style.HourAngle),
	}
}

var (
	skylineText   = regexp.MustCompile(`^(?:[\[(\s]*-?[\d.]+\s*[:,\s]\s*-?[\d.]+(?:[\])\s,;|]+|$))+$`)
	skylineNumber = regexp.MustCompile(`-?[\d.]+`)
)

// skyline reads pairs of azimuth and altitude: "0:10; 90:25".
func (r record) skyline() *[][2]float64 {
	text := r.text("horizon")
	if text == "" {
		return nil
	}
	numbers, valid := skylineNumber.FindAllString(text, -1), skylineText.MatchString(text)
	points := make([][2]float64, len(numbers)/2)
	for i := range 2 * len(points) {
		n, ok := notation.Number(numbers[i])
		points[i/2][i%2], valid = n, valid && ok
	}
	if !valid || len(numbers)%2 != 0 {
		r.check("horizon", fmt.Errorf(`%s is not pairs of azimuth and altitude, as in "0:10; 90:25"`, notation.Quote(text)))
	}
	return &points
}
