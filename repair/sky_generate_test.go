package repair

// The runs last a few minutes of 1 January 1970, when the meridian of Greenwich is at 100° of right ascension.

func (g *generator) addSite(resource object) {
	if !g.beyondTheReferee("sites") {
		return
	}
	site := object{"lat": 40, "lon": 0}
	if g.with("mount limits") {
		site["max_hour_angle"], site["horizon"] = 6+g.IntN(5), [][2]int{{0, -30}, {180, 10}}
	}
	resource["site"] = site
}

func (g *generator) addSky(job object, now int) {
	if job["target"] != nil && g.beyondTheReferee("ephemeris") {
		ra, first := g.IntN(300), now-g.IntN(20)
		fast := g.IntN(2) * g.IntN(50) // degrees in a second, which may outrun a mount
		job["target"] = object{"ephemeris": [][3]int{{first, ra, 40}, {first + 40, ra + 60, 70}, {first + 41, ra + 60, 70 - fast}, {first + g.horizon, 100, 50}}}
	}
	if g.beyondTheReferee("phase") { // it shuts half a minute
		phase := object{"epoch": now + g.IntN(g.horizon), "period": 20_000.5, "from": 0.001, "to": 0.9995}
		job["sky"] = object{"min_altitude": -20, "min_moon_distance": 0, "phase": phase, "airmass_penalty": 100 * g.IntN(2)}
	}
}
