package schedule

import (
	"strings"

	"reslot/internal/document"
	"reslot/internal/limits"
	"reslot/internal/notation"
)

var siteFields = document.Fields[Site]{
	"lat":            func(r *reader, s *Site) { s.Lat = readAngle(r, notation.Degrees) },
	"lon":            func(r *reader, s *Site) { s.Lon = readAngle(r, notation.Degrees) },
	"elevation":      func(r *reader, s *Site) { s.Elevation = r.Float() },
	"horizon":        func(r *reader, s *Site) { s.Horizon = new(document.List(r, limits.HorizonPoints, readHorizonPoint)) },
	"max_altitude":   func(r *reader, s *Site) { s.MaxAltitude = new(r.Float()) },
	"max_hour_angle": func(r *reader, s *Site) { s.MaxHourAngle = new(r.Float()) },
}

func readSite(r *reader, s *Site) { siteFields.ReadRequiring(r, s, "lat", "lon") }

func readHorizonPoint(r *reader, point *[2]float64) {
	readTuple(r, "[azimuth, altitude]", len(point), func(i int) { point[i] = r.Float() })
}

var targetFields = document.Fields[Target]{
	"ra":        func(r *reader, t *Target) { t.RA = readAngle(r, notation.RA) },
	"dec":       func(r *reader, t *Target) { t.Dec = readAngle(r, notation.Degrees) },
	"ephemeris": func(r *reader, t *Target) { t.Ephemeris = new(document.List(r, limits.Positions, readPosition)) },
	"tle":       func(r *reader, t *Target) { t.TLE = readTLE(r) },
}

func readTarget(r *reader, t *Target) {
	const unsaid = 1e300 // since 0 is a coordinate like any other
	mark := r.Len()
	t.RA, t.Dec = unsaid, unsaid
	targetFields.Read(r, t)
	hasRA, hasDec := t.RA != unsaid, t.Dec != unsaid
	switch {
	case r.Len() > mark: // a member that was misspelt is not also missing
	case t.Moves() && (hasRA || hasDec):
		r.Failf(oneKindOfTarget)
	case t.Moves():
		t.RA, t.Dec = 0, 0
	case !hasRA:
		r.Failf(`"ra" is missing`)
	case !hasDec:
		r.Failf(`"dec" is missing`)
	}
}

func readPosition(r *reader, p *Position) {
	readTuple(r, "[instant, ra, dec]", 3, func(i int) {
		switch i {
		case 0:
			p.At = readInstant(r)
		case 1:
			p.RA = readAngle(r, notation.RA)
		default:
			p.Dec = readAngle(r, notation.Degrees)
		}
	})
}

// readTLE takes the two lines as a list or as one text. Catalogues put the satellite's name before them.
func readTLE(r *reader) *[2]string {
	const withName = 3
	mark := r.Len()
	var lines []string
	if r.Kind() == document.TextKind {
		lines = strings.FieldsFunc(r.Text(), func(c rune) bool { return c == '\n' || c == '\r' })
	} else {
		lines = readNames(r, withName)
	}
	if len(lines) == withName {
		lines = lines[1:]
	}
	if len(lines) == 2 {
		return &[2]string{strings.TrimSpace(lines[0]), strings.TrimSpace(lines[1])}
	}
	if r.Len() == mark {
		r.Failf("want the 2 lines of a TLE, found %d", len(lines))
	}
	return nil
}

var skyFields = document.Fields[Sky]{
	"min_altitude":          func(r *reader, s *Sky) { s.MinAltitude = new(r.Float()) },
	"max_airmass":           func(r *reader, s *Sky) { s.MaxAirmass = new(r.Float()) },
	"min_sun_altitude":      func(r *reader, s *Sky) { s.MinSunAltitude = new(r.Float()) },
	"max_sun_altitude":      func(r *reader, s *Sky) { s.MaxSunAltitude = new(r.Float()) },
	"min_sun_distance":      func(r *reader, s *Sky) { s.MinSunDistance = new(r.Float()) },
	"min_moon_distance":     func(r *reader, s *Sky) { s.MinMoonDistance = new(r.Float()) },
	"max_moon_illumination": func(r *reader, s *Sky) { s.MaxMoonIllumination = new(r.Float()) },
	"phase":                 func(r *reader, s *Sky) { s.Phase = readNew(r, readPhase) },
	"airmass_penalty":       func(r *reader, s *Sky) { s.AirmassPenalty = r.Int() },
}

var phaseFields = document.Fields[Phase]{
	"epoch":  func(r *reader, p *Phase) { p.Epoch = readInstant(r) },
	"period": func(r *reader, p *Phase) { p.Period = readSeconds(r) },
	"from":   func(r *reader, p *Phase) { p.From = r.Float() },
	"to":     func(r *reader, p *Phase) { p.To = r.Float() },
}

func readPhase(r *reader, p *Phase) { phaseFields.ReadRequiring(r, p, "epoch", "period", "from", "to") }
