package sky

import "math"

// The formulas are the leading terms of those in Jean Meeus's Astronomical Algorithms. They leave out
// nutation, the aberration of starlight and UT1 − UTC, which together stay under a minute of arc.

const (
	degree  = math.Pi / 180
	arcsec  = degree / 3600
	day     = 86400
	century = 36525 * day
	j2000   = 946_728_000 // 2000-01-01T12:00:00Z
	// terrestrialLead is TT − UTC in seconds. The Moon moves half a second of arc for each second that it is off.
	terrestrialLead = 69
	// spin is the turn of the Earth against the equinox, in radians a second.
	spin        = 360.98564736629 * degree / day
	earthRadius = 6378.137 // km
	flattening  = 1 / 298.257
)

// vector has x towards the equinox and z towards the north celestial pole.
type vector struct{ x, y, z float64 }

func direction(longitude, latitude float64) vector {
	sinLon, cosLon := math.Sincos(longitude)
	sinLat, cosLat := math.Sincos(latitude)
	return vector{cosLat * cosLon, cosLat * sinLon, sinLat}
}

func (a vector) dot(b vector) float64   { return a.x*b.x + a.y*b.y + a.z*b.z }
func (a vector) plus(b vector) vector   { return vector{a.x + b.x, a.y + b.y, a.z + b.z} }
func (a vector) minus(b vector) vector  { return vector{a.x - b.x, a.y - b.y, a.z - b.z} }
func (a vector) times(k float64) vector { return vector{a.x * k, a.y * k, a.z * k} }
func (a vector) unit() vector           { return a.times(1 / a.length()) }
func (a vector) length() float64        { return math.Sqrt(a.dot(a)) }

// towards returns the point a share of the way from a to b.
func (a vector) towards(b vector, share float64) vector { return a.plus(b.minus(a).times(share)) }

// turned returns a in a frame that is turned eastwards about the pole by an angle.
func (a vector) turned(angle float64) vector {
	sin, cos := math.Sincos(angle)
	return vector{a.x*cos + a.y*sin, a.y*cos - a.x*sin, a.z}
}

type rotation [3]vector

func (m *rotation) apply(v vector) vector { return vector{m[0].dot(v), m[1].dot(v), m[2].dot(v)} }

// centuries counts Julian centuries of terrestrial time from J2000 to a Unix time.
func centuries(t int64) float64 { return float64(t-j2000+terrestrialLead) / century }

// siderealAngle is the mean sidereal time at Greenwich, in radians.
func siderealAngle(t int64) float64 {
	c := centuries(t)
	return math.Mod((280.46061837+0.000387933*c*c)*degree+spin*float64(t-j2000), 2*math.Pi)
}

// precession turns J2000 directions into those of the mean equator and equinox at t (IAU 1976).
func precession(t int64) rotation {
	c := centuries(t)
	sinZeta, cosZeta := math.Sincos((2306.2181 + (0.30188+0.017998*c)*c) * c * arcsec)
	sinZ, cosZ := math.Sincos((2306.2181 + (1.09468+0.018203*c)*c) * c * arcsec)
	sinTheta, cosTheta := math.Sincos((2004.3109 - (0.42665+0.041833*c)*c) * c * arcsec)
	return rotation{
		{cosZeta*cosTheta*cosZ - sinZeta*sinZ, -sinZeta*cosTheta*cosZ - cosZeta*sinZ, -sinTheta * cosZ},
		{cosZeta*cosTheta*sinZ + sinZeta*cosZ, -sinZeta*cosTheta*sinZ + cosZeta*cosZ, -sinTheta * sinZ},
		{cosZeta * sinTheta, -sinZeta * sinTheta, cosTheta},
	}
}

// fromEcliptic returns the direction of an ecliptic longitude and latitude of date, given in degrees.
func fromEcliptic(longitude, latitude, c float64) vector {
	v := direction(longitude*degree, latitude*degree)
	sin, cos := math.Sincos((23.4392911 - 0.0130042*c) * degree)
	return vector{v.x, v.y*cos - v.z*sin, v.y*sin + v.z*cos}
}

func sunAnomaly(c float64) float64 { return (357.52911 + 35999.05029*c) * degree }

// sunDirection is the apparent direction of the Sun from the centre of the Earth.
func sunDirection(t int64) vector {
	const aberration = 0.00569
	c := centuries(t)
	m := sunAnomaly(c)
	centre := (1.914602-0.004817*c)*math.Sin(m) + 0.019993*math.Sin(2*m) + 0.000289*math.Sin(3*m)
	return fromEcliptic(280.46646+36000.76983*c+centre-aberration, 0, c)
}

// lunarTerm is one periodic term: the multiples of the Moon's elongation, the Sun's anomaly, the Moon's
// anomaly and its argument of latitude, then the amplitudes in degrees and in kilometres.
type lunarTerm struct{ d, m, a, f, degrees, km float64 }

var lunarLongitude = [...]lunarTerm{
	{0, 0, 1, 0, 6.288774, -20905.355},
	{2, 0, -1, 0, 1.274027, -3699.111},
	{2, 0, 0, 0, 0.658314, -2955.968},
	{0, 0, 2, 0, 0.213618, -569.925},
	{0, 1, 0, 0, -0.185116, 48.888},
	{0, 0, 0, 2, -0.114332, -3.149},
	{2, 0, -2, 0, 0.058793, 246.158},
	{2, -1, -1, 0, 0.057066, -152.138},
	{2, 0, 1, 0, 0.053322, -170.733},
	{2, -1, 0, 0, 0.045758, -204.586},
	{0, 1, -1, 0, -0.040923, -129.620},
	{1, 0, 0, 0, -0.034720, 108.743},
	{0, 1, 1, 0, -0.030383, 104.755},
	{2, 0, 0, -2, 0.015327, 10.321},
	{0, 0, 1, 2, -0.012528, 0},
	{0, 0, 1, -2, 0.010980, 79.661},
	{4, 0, -1, 0, 0.010675, -34.782},
	{0, 0, 3, 0, 0.010034, -23.210},
}

var lunarLatitude = [...]lunarTerm{
	{0, 0, 0, 1, 5.128122, 0},
	{0, 0, 1, 1, 0.280602, 0},
	{0, 0, 1, -1, 0.277693, 0},
	{2, 0, 0, -1, 0.173237, 0},
	{2, 0, -1, 1, 0.055413, 0},
	{2, 0, -1, -1, 0.046271, 0},
	{2, 0, 0, 1, 0.032573, 0},
	{0, 0, 2, 1, 0.017198, 0},
}

// moonPosition is where the Moon is from the centre of the Earth, in kilometres.
func moonPosition(t int64) vector {
	c := centuries(t)
	d, m := (297.8501921+445267.1114034*c)*degree, sunAnomaly(c)
	a, f := (134.9633964+477198.8675055*c)*degree, (93.2720950+483202.0175233*c)*degree
	longitude, latitude, distance := 218.3164477+481267.88123421*c, 0.0, 385000.56
	for _, term := range &lunarLongitude {
		sin, cos := math.Sincos(term.d*d + term.m*m + term.a*a + term.f*f)
		longitude += term.degrees * sin
		distance += term.km * cos
	}
	for _, term := range &lunarLatitude {
		latitude += term.degrees * math.Sin(term.d*d+term.m*m+term.a*a+term.f*f)
	}
	return fromEcliptic(longitude, latitude, c).times(distance)
}

// localAngle is the site's sidereal time, in radians.
func (s Site) localAngle(t int64) float64 { return siderealAngle(t) + s.Lon*degree }

func (s Site) zenith(t int64) vector { return direction(s.localAngle(t), s.Lat*degree) }

// position is where the site is from the centre of the Earth, in kilometres, when its zenith is up.
func (s Site) position(up vector) vector {
	const squash = (1 - flattening) * (1 - flattening)
	normal := earthRadius / math.Sqrt(1-(1-squash)*up.z*up.z)
	here := up.times(normal + s.Elevation/1000)
	here.z -= (1 - squash) * normal * up.z
	return here
}

// moonDirection is the direction of the Moon from the site, which is up to a degree from the geocentric one.
func (s Site) moonDirection(t int64) vector {
	return moonPosition(t).minus(s.position(s.zenith(t))).unit()
}

// illumination is the lit share of the Moon's disc, as almanacs give it: from the centre of the Earth.
func illumination(sun, moon vector) float64 {
	const sunDistance = 149_597_871 // km
	return (1 - sun.times(sunDistance).minus(moon).unit().dot(moon.unit())) / 2
}
