package schedule

import (
	"reslot/internal/limits"
	"reslot/internal/sky/sgp4"
)

const oneKindOfTarget = `give "ra" and "dec", or "ephemeris", or "tle", and only one of these`

func (v *validator) site(s *Site) {
	between(v, "lat", &s.Lat, -90, 90)
	between(v, "lon", &s.Lon, -180, 360)
	between(v, "elevation", &s.Elevation, -12_000, 100_000)
	between(v, "max_altitude", s.MaxAltitude, 0, 90)
	if s.MaxHourAngle != nil && !(0 <= *s.MaxHourAngle && *s.MaxHourAngle <= 12) { // refuses NaN too
		v.Faultf("max_hour_angle", "must be from 0 to 12 hours, not %v", *s.MaxHourAngle)
	}
	last := 0.0
	each(v, "horizon", or(s.Horizon, nil), limits.HorizonPoints, func(point *[2]float64) {
		between(v, "azimuth", &point[0], 0, 360)
		between(v, "altitude", &point[1], -90, 90)
		if 0 <= point[0] && point[0] < last {
			v.Faultf("", "azimuth %v comes after %v; list the points from north through east", point[0], last)
		}
		last = point[0]
	})
}

func (v *validator) observation(j *Job) {
	if j.Target != nil {
		v.within("target", func() { v.target(j.Target) })
	}
	if j.Sky != nil {
		v.within("sky", func() { v.sky(j.Sky) })
	}
}

func (v *validator) target(t *Target) {
	between(v, "ra", &t.RA, 0, 360)
	between(v, "dec", &t.Dec, -90, 90)
	switch {
	case t.Ephemeris != nil && t.TLE != nil, t.Moves() && (t.RA != 0 || t.Dec != 0):
		v.Faultf("", oneKindOfTarget)
	case t.Ephemeris != nil:
		v.ephemeris(*t.Ephemeris)
	case t.TLE != nil:
		if _, err := sgp4.Parse(*t.TLE); err != nil {
			v.Faultf("tle", "%v", err)
		}
	}
}

func (v *validator) ephemeris(table []Position) {
	if len(table) < 2 {
		v.Faultf("ephemeris", "needs at least 2 positions to interpolate between, and has %d", len(table))
	}
	var last Instant
	each(v, "ephemeris", table, limits.Positions, func(p *Position) {
		v.require("instant", !p.At.IsZero())
		v.instant("", p.At)
		between(v, "ra", &p.RA, 0, 360)
		between(v, "dec", &p.Dec, -90, 90)
		if p.At.comparableTo(last) && p.At.Unix() <= last.Unix() {
			v.Faultf("", "%v does not come after %v; list the positions in order of time", p.At, last)
		}
		last = p.At
	})
}

func (v *validator) sky(s *Sky) {
	between(v, "min_altitude", s.MinAltitude, -90, 90)
	between(v, "max_airmass", s.MaxAirmass, 1, 1000)
	between(v, "min_sun_altitude", s.MinSunAltitude, -90, 90)
	between(v, "max_sun_altitude", s.MaxSunAltitude, -90, 90)
	between(v, "min_sun_distance", s.MinSunDistance, 0, 180)
	between(v, "min_moon_distance", s.MinMoonDistance, 0, 180)
	between(v, "max_moon_illumination", s.MaxMoonIllumination, 0, 1)
	between(v, "airmass_penalty", &s.AirmassPenalty, 0, limits.AirmassPenalty)
	if s.MinSunAltitude != nil && s.MaxSunAltitude != nil && *s.MinSunAltitude >= *s.MaxSunAltitude {
		v.Faultf("min_sun_altitude", "%v is not below max_sun_altitude, %v", *s.MinSunAltitude, *s.MaxSunAltitude)
	}
	if s.Phase != nil {
		v.within("phase", func() { v.phase(s.Phase) })
	}
}

func (v *validator) phase(p *Phase) {
	v.require("epoch", !p.Epoch.IsZero())
	v.instant("epoch", p.Epoch)
	if !(limits.MinPeriod <= p.Period && p.Period <= limits.Duration) { // refuses NaN too
		v.Faultf("period", "must be from %d to %d seconds, not %v", limits.MinPeriod, int64(limits.Duration), p.Period)
	}
	between(v, "from", &p.From, 0, 1)
	between(v, "to", &p.To, 0, 1)
	if p.From == p.To || p.From == 1 && p.To == 0 {
		v.Faultf("", "from %v to %v leaves no time", p.From, p.To)
	}
}
