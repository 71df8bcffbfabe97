package sky

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"reslot/internal/limits"
	"reslot/internal/sky/sgp4"
)

var kittPeak = Site{Lat: 31.96, Lon: -111.6, Elevation: 2100}

type rows []Position

func (r rows) Len() int           { return len(r) }
func (r rows) Row(i int) Position { return r[i] }

const tleEpoch = 1_799_064_000 // 2027-01-04T12:00:00Z

func elements(inclination, node, eccentricity, revolutions float64) *[2]string {
	second := fmt.Sprintf("2 99901 %8.4f %8.4f %07.0f  80.0000 280.0000 %11.8f  100", inclination, node, eccentricity*1e7, revolutions)
	return &[2]string{"1 99901U 27001A   27004.50000000  .00001000  00000-0  10000-3 0  9991", second + string(sgp4.Checksum(second))}
}

// The times are PyEphem's, without refraction.
func TestFirstWindowUnderEachLimit(t *testing.T) {
	orion := limited(83.82, -5.39, 10, 90, 0)
	with := func(change func(*Site)) Site {
		site := kittPeak
		change(&site)
		return site
	}
	hills := [][2]float64{{0, 20}, {60, 50}, {120, 35}, {240, 45}, {300, 20}}
	dark := Request{Dec: 88, MinAltitude: new(10.0), MinMoonDistance: new(0.0), MaxMoonIllumination: new(0.25)}
	for name, test := range map[string]struct {
		site       Site
		request    Request
		from, want string
	}{
		"hour angle": {with(func(s *Site) { s.MaxHourAngle = new(2.5) }), orion, "2027-01-04T20:00:00Z", "2027-01-05T03:34:59Z"},
		"horizon":    {with(func(s *Site) { s.Horizon = &hills }), orion, "2027-01-04T20:00:00Z", "2027-01-05T03:17:48Z"},
		"zenith":     {with(func(s *Site) { s.MaxAltitude = new(80.0) }), limited(100, 32, 30, 90, 0), "2027-01-05T07:09:32Z", "2027-01-05T07:56:36Z"},
		"twilight":   {kittPeak, Request{NoTarget: true, MinSunAltitude: new(-8.0), MaxSunAltitude: new(-3.0)}, "2027-01-04T20:00:00Z", "2027-01-05T00:46:49Z"},
		"dark time":  {kittPeak, dark, "2027-01-21T12:17:18Z", "2027-01-24T01:47:45Z"},
		"satellite":  {kittPeak, Request{TLE: elements(51.64, 120, 0.0004, 15.5)}, "2027-01-04T12:00:00Z", "2027-01-04T17:08:45Z"},
	} {
		from := unix(t, test.from)
		windows := NewObserver(test.site).Track(test.request).Windows(nil, from, from+4*day)
		if len(windows) == 0 || math.Abs(float64(windows[0].Start-unix(t, test.want))) > 10 {
			t.Errorf("%s: got %v, want a start at %d", name, windows, unix(t, test.want))
		}
	}
}

// wholeMargin is margin for every condition, with none left to its default.
func wholeMargin(site Site, r Request, t int64) float64 {
	zenith, sun, moon := site.zenith(t), sunDirection(t), site.moonDirection(t)
	altitude := func(v vector) float64 { return 90 - angleBetween(v, zenith)/degree }
	lit := 100 * (*r.MaxMoonIllumination - illumination(sun, moonPosition(t)))
	least := min(altitude(sun)-*r.MinSunAltitude, *r.MaxSunAltitude-altitude(sun), max(lit, -altitude(moon)))
	if r.NoTarget {
		return least
	}
	target, _ := NewPointing(r).ofDate(site, t)
	least = min(least, altitude(target)-*r.MinAltitude, angleBetween(target, sun)/degree-*r.MinSunDistance,
		max(angleBetween(target, moon)/degree-*r.MinMoonDistance, -altitude(moon)))
	hourAngle := math.Remainder(site.localAngle(t)-math.Atan2(target.y, target.x), 2*math.Pi)
	least = min(least, or(site.MaxAltitude, 99)-altitude(target), (or(site.MaxHourAngle, 99)*15-math.Abs(hourAngle)/degree)*math.Hypot(target.x, target.y))
	if site.Horizon != nil {
		lat := site.Lat * degree
		azimuth := 180 + math.Atan2(math.Sin(hourAngle), math.Cos(hourAngle)*math.Sin(lat)-math.Tan(math.Asin(target.z))*math.Cos(lat))/degree
		least = min(least, altitude(target)-(40-math.Abs(math.Remainder(azimuth-100, 360))/5))
	}
	return least
}

func randomLimits(random *rand.Rand) (Site, Request) {
	pick := func(values ...float64) *float64 { return &values[random.IntN(len(values))] }
	site := Site{Lat: *pick(-75, -30, 0, 32, 66), Lon: random.Float64()*540 - 180, Elevation: 2000}
	if random.IntN(2) == 0 {
		site.MaxAltitude, site.MaxHourAngle = pick(50, 85), pick(2.5, 9, 12)
	}
	if random.IntN(2) == 0 {
		site.Horizon = &[][2]float64{{100, 40}, {280, 4}}
	}
	r := Request{
		RA: random.Float64() * 360, Dec: site.Lat + random.Float64()*28 - 14, MinAltitude: pick(-90, 0, 10),
		MinSunAltitude: pick(-90, -90, -30), MaxSunAltitude: pick(90, 90, -3), MinSunDistance: pick(0, 0, 60),
		MinMoonDistance: pick(0, 0, 70), MaxMoonIllumination: pick(1, 1, 0.5), AirmassPenalty: int64(*pick(0, 100)),
	}
	switch random.IntN(6) {
	case 0:
		r.NoTarget = true
	case 1:
		r.Ephemeris = rows{{tleEpoch - day, 340, r.Dec}, {tleEpoch + 3*day, 20, 0}, {tleEpoch + 40*day, 150, -r.Dec}}
	case 2:
		r.TLE = elements(*pick(51.6, 98), r.RA, 0.001, *pick(14, 15.6))
	case 3:
		r.TLE = [...]*[2]string{elements(63.4, r.RA, 0.72, 2.006), elements(0.05, r.RA, 0, 1.0027), elements(55, r.RA, 0.01, 2.0056)}[random.IntN(3)]
	}
	return site, r
}

func TestEveryLimitAgreesWithDirectComputation(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	var inside, outside int
	for range 200 {
		site, request := randomLimits(random)
		from := tleEpoch + random.Int64N(30*day)
		track := NewObserver(site).Track(request)
		windows := track.Windows(nil, from, from+day)
		for at := from; at < from+day; at += 211 {
			// An edge is rounded inward, by up to two seconds in all.
			least, most := math.Inf(1), math.Inf(-1)
			for _, near := range []int64{at - 2, at + 3} {
				m := wholeMargin(site, request, near)
				least, most = min(least, m), max(most, m)
			}
			switch open := penaltyAt(windows, at) >= 0; {
			case open && most < -0.05, !open && least > 0.05:
				t.Fatalf("%+v, %+v at %d: the margin is %.3f°, but the windows are %v", site, request, at, least, windows)
			case open:
				inside++
			default:
				outside++
			}
		}
	}
	if inside < 5000 || outside < 5000 {
		t.Errorf("the cases are one-sided: %d moments inside, %d outside", inside, outside)
	}
}

func TestPhaseWrapsRound(t *testing.T) {
	track := NewObserver(kittPeak).Track(Request{NoTarget: true, MaxSunAltitude: new(90.0), Phase: Phase{10 * day, 2 * day, 0.95, 0.05}})
	want := []Window{{0, 8640, 0}, {2*day - 8640, 2*day + 8640, 0}, {4*day - 8640, 4 * day, 0}}
	if got := track.Windows(nil, 0, 4*day); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestMovingTargetsAreSeenOnlyWhileKnown(t *testing.T) {
	observer := NewObserver(Site{Lon: 10})
	comet := Request{Ephemeris: rows{{100, 359, 0}, {3 * day, 1, 0}}, NoDefaults: true}
	if got, want := observer.Track(comet).Windows(nil, -day, 9*day), []Window{{100, 3 * day, 0}}; !slices.Equal(got, want) {
		t.Errorf("the comet has %v, want %v", got, want)
	}
	always := observer.Track(Request{TLE: elements(55, 0, 0.01, 3), MinAltitude: new(-90.0)})
	const last = tleEpoch + limits.TLEAge
	if got, want := always.Windows(nil, last-3*day, last+3*day), []Window{{last - 3*day, last, 0}}; !slices.Equal(got, want) {
		t.Errorf("the satellite has %v, want %v", got, want)
	}
}

func TestCircumpolarTargetAboveSkylineHasOneWindow(t *testing.T) {
	site := Site{Lat: 60, Horizon: &[][2]float64{{0, 5}, {90, 5}, {90, 20}, {360, 5}}}
	if got := NewObserver(site).Track(Request{Dec: 80, NoDefaults: true}).Windows(nil, 0, 9*day); !slices.Equal(got, []Window{{0, 9 * day, 0}}) {
		t.Errorf("got %v", got)
	}
}

func TestJobsShareASatellitesPasses(t *testing.T) {
	observer := NewObserver(kittPeak)
	request := func(altitude float64) Request { return Request{TLE: elements(98, 0, 0, 15), MinAltitude: &altitude} }
	if first := observer.Track(request(5)); first != observer.Track(request(5)) || first == observer.Track(request(6)) {
		t.Error("want one track for equal requests, and another for a different one")
	}
}

func TestPointingFollowsMovingTargets(t *testing.T) {
	comet, star := Request{Ephemeris: rows{{0, 350, 0}, {100, 30, 0}}}, Request{RA: 40}
	for at, want := range map[int64]float64{-5: 50, 25: 40, 100: 10} {
		if got := Slew(comet, star, at); math.Abs(got-want) > 1e-9 {
			t.Errorf("at %d the slew is %v°, want %v°", at, got, want)
		}
	}
	satellite, rise := Request{TLE: elements(51.64, 120, 0.0004, 15.5)}, unix(t, "2027-01-04T17:08:45Z")
	if altitude, known := NewPointing(satellite).Altitude(kittPeak, rise); !known || math.Abs(altitude-10) > 0.2 {
		t.Errorf("the satellite rises at %v°", altitude)
	}
	if got := Slew(satellite, star, rise); got != 180 {
		t.Errorf("the slew from a satellite is %v°", got)
	}
}

func TestMastIsNotSteppedOver(t *testing.T) {
	site := kittPeak
	site.Horizon = &[][2]float64{{0, 0}, {200, 0}, {200, 80}, {201, 80}, {201, 0}}
	for dec := -40.0; dec < 20; dec += 7 {
		windows := NewObserver(site).Track(Request{RA: 100, Dec: dec, NoDefaults: true}).Windows(nil, tleEpoch+day/4, tleEpoch+day)
		if len(windows) != 2 || windows[1].Start-windows[0].End > 600 {
			t.Errorf("at %v° want two windows and a short gap, got %v", dec, windows)
		}
	}
}

// BenchmarkPasses finds a week of one low satellite's passes over 20 stations.
func BenchmarkPasses(b *testing.B) {
	for name, horizon := range map[string]*[][2]float64{"flat": nil, "hills": {{0, 5}, {40, 5}, {41, 30}, {45, 30}, {46, 12}, {200, 15}}} {
		b.Run(name, func(b *testing.B) {
			var observers []*Observer
			for i := range 20 {
				observers = append(observers, NewObserver(Site{Lat: float64(i*7 - 65), Lon: float64(i * 53 % 360), Horizon: horizon}))
			}
			var windows []Window
			for node := 0.0; b.Loop(); node += 0.01 {
				request := Request{TLE: elements(98, node, 0.001, 15)}
				for _, observer := range observers {
					windows = observer.Track(request).Windows(windows[:0], tleEpoch, tleEpoch+7*day)
				}
			}
		})
	}
}
