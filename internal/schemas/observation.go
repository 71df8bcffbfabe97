package schemas

import "reslot/internal/limits"

func angle(least, most float64) schema { return anyOf(number(least, most), typed("string")) }

func site() schema {
	return object(members{
		"lat":       angle(-90, 90).says("Degrees north."),
		"lon":       angle(-180, 360).says("Degrees east."),
		"elevation": typed("number").says("Metres."),
		"horizon": list(tuple(number(0, 360), number(-90, 90)), limits.HorizonPoints).
			says("The skyline, as [azimuth, altitude] from north through east, joined by straight lines."),
		"max_altitude":   number(0, 90).says("Degrees."),
		"max_hour_angle": number(0, 12).says("Hours either side of the meridian."),
	}).requires("lat", "lon")
}

func target() schema {
	return object(members{
		"ra":  angle(0, 360).says(`J2000 degrees, or hours as in "00:42:44.3".`),
		"dec": angle(-90, 90).says(`J2000 degrees, or as in "+41:16:09".`),
		"ephemeris": list(tuple(ref("instant"), angle(0, 360), angle(-90, 90)), limits.Positions).with("minItems", 2).
			says("[instant, ra, dec] in order of time. The target is not visible outside the table."),
		"tle": anyOf(list(typed("string"), 3).with("minItems", 2), typed("string")).says("A satellite's two lines of elements."),
	}).with("oneOf", []schema{schema{}.requires("ra", "dec"), schema{}.requires("ephemeris"), schema{}.requires("tle")})
}

func sky() schema {
	return object(members{
		"min_altitude":          number(-90, 90).says("Degrees. Default: 30, or 10 for a satellite, unless max_airmass is given."),
		"max_airmass":           number(1, 1000),
		"min_sun_altitude":      number(-90, 90).says("Degrees."),
		"max_sun_altitude":      number(-90, 90).says("Degrees. 90 is no limit. Default: -12; none for a satellite, or beside a min_sun_altitude of -12 or more."),
		"min_sun_distance":      number(0, 180).says("Degrees, by night too."),
		"min_moon_distance":     number(0, 180).says("Degrees, while the Moon is up. 0 is no limit. Default: 20; none for a satellite."),
		"max_moon_illumination": number(0, 1).says("The lit share of its disc, while the Moon is up."),
		"phase": object(members{
			"epoch":  ref("instant").says("A time of phase 0."),
			"period": anyOf(number(limits.MinPeriod, limits.Duration), typed("string")).says("Seconds, which may have a fraction."),
			"from":   number(0, 1),
			"to":     number(0, 1).says("Below from, the window wraps round."),
		}).requires("epoch", "period", "from", "to"),
		"airmass_penalty": integer(0, limits.AirmassPenalty).says("For each unit of airmass above the target's best."),
	}).says("Narrows its windows at each resource that has a site. With no target, it binds by Sun, Moon and phase alone.")
}
