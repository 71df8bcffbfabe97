package sky

import "math"

// ToJ2000 turns a right ascension and a declination for the equinox of a year into those for J2000.
// For B1950 it leaves out the corrections from FK4 to FK5, which are about a second of arc.
func ToJ2000(ra, dec, year float64) (ra2000, dec2000 float64) {
	m, v := precession(j2000+int64((year-2000)/100*century)), direction(ra*degree, dec*degree)
	back := m[0].times(v.x).minus(m[1].times(-v.y)).minus(m[2].times(-v.z)) // a rotation's inverse is its transpose
	return math.Mod(math.Atan2(back.y, back.x)/degree+360, 360), math.Atan2(back.z, math.Hypot(back.x, back.y)) / degree
}
