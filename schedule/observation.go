package schedule

// Site is where on Earth a resource stands, and what it can point at. Like Target and Sky, it holds
// its lists behind pointers so that it stays comparable.
type Site struct {
	Lat       float64 `json:"lat"`                // degrees north
	Lon       float64 `json:"lon"`                // degrees east
	Elevation float64 `json:"elevation,omitzero"` // metres
	// Horizon is the skyline, as points of azimuth east of north and altitude, joined by straight lines.
	Horizon *[][2]float64 `json:"horizon,omitzero"`
	// MaxAltitude is in degrees, and MaxHourAngle in hours either side of the meridian.
	MaxAltitude  *float64 `json:"max_altitude,omitzero"`
	MaxHourAngle *float64 `json:"max_hour_angle,omitzero"`
}

// Target is a direction in the sky, in J2000 degrees, or else a moving body.
type Target struct {
	RA  float64 `json:"ra"`
	Dec float64 `json:"dec"`
	// Ephemeris gives the places of a comet or a planet in order of time. Outside it there is nothing to see.
	Ephemeris *[]Position `json:"ephemeris,omitzero"`
	// TLE is the two lines of a satellite's orbital elements.
	TLE *[2]string `json:"tle,omitzero"`
}

// Moves reports whether the target has an Ephemeris or a TLE in place of RA and Dec.
func (t *Target) Moves() bool { return t.Ephemeris != nil || t.TLE != nil }

// Position is where a moving body is at one time, in J2000 degrees.
type Position struct {
	At      Instant
	RA, Dec float64
}

// Sky narrows a job's windows at each resource that has a site. Angles are degrees. With no target it
// binds by Sun, Moon and Phase alone.
type Sky struct {
	MinAltitude     *float64 `json:"min_altitude,omitzero"`
	MaxAirmass      *float64 `json:"max_airmass,omitzero"`
	MinSunAltitude  *float64 `json:"min_sun_altitude,omitzero"`
	MaxSunAltitude  *float64 `json:"max_sun_altitude,omitzero"`
	MinSunDistance  *float64 `json:"min_sun_distance,omitzero"`
	MinMoonDistance *float64 `json:"min_moon_distance,omitzero"`
	// MaxMoonIllumination, from 0 to 1, does not apply while the Moon is down.
	MaxMoonIllumination *float64 `json:"max_moon_illumination,omitzero"`
	Phase               *Phase   `json:"phase,omitzero"`
	// AirmassPenalty is the penalty for each unit of airmass above the target's best. Default 0.
	AirmassPenalty int64 `json:"airmass_penalty,omitzero"`
}

// Phase is a part of each cycle of something periodic, such as a transit.
type Phase struct {
	// Epoch is a time of phase 0.
	Epoch  Instant `json:"epoch"`
	Period float64 `json:"period"` // seconds
	// From and To lie from 0 to 1. From above To wraps round.
	From float64 `json:"from"`
	To   float64 `json:"to"`
}
