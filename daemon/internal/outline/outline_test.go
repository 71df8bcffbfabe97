package outline

import (
	"math"
	"slices"
	"testing"
	"time"

	"reslot/schedule"
)

var maunaKea = &schedule.Site{Lat: 19.826, Lon: -155.4747}

func march(day, hour, minute int) int64 {
	return time.Date(2027, 3, day, hour, minute, 0, 0, time.UTC).Unix()
}

func TestResourcesWithTheSameHoursShareACalendarThatFollowsSummerTime(t *testing.T) {
	berlin, err := time.LoadLocation("Europe/Berlin")
	if err != nil {
		t.Fatal(err)
	}
	const hours = "Mon-Fri 08:00-16:00"
	resources := []schedule.Resource{{ID: "saw", Hours: hours}, {ID: "oven"}, {ID: "mill", Hours: hours}}
	calendars, err := Calendars(resources, berlin, march(26, 10, 0), march(29, 20, 0))
	if err != nil || len(calendars) != 1 || !slices.Equal(calendars[0].Resources, []string{"saw", "mill"}) {
		t.Fatalf("calendars %+v: %v", calendars, err)
	}
	want := [][2]int64{{march(26, 15, 0), march(29, 6, 0)}, {march(29, 14, 0), march(29, 20, 0)}}
	if got := calendars[0].Closed; !slices.Equal(got, want) {
		t.Errorf("closed %v, want %v", got, want)
	}
}

func TestDaylightAtAnEquinoxIsHalfADayAboutLocalNoon(t *testing.T) {
	daylight := daylightAt(maunaKea, march(20, 0, 0), march(21, 12, 0))
	if len(daylight) != 2 || daylight[0][0] != march(20, 0, 0) {
		t.Fatalf("daylight %v, want the rest of one day and all of the next", daylight)
	}
	// The longitude puts noon at 22:22 UTC, and the Sun runs 7 minutes behind the clock in late March.
	for i, want := range []int64{march(20, 16, 29), march(21, 4, 29)} {
		if off := daylight[1][i] - want; off < -180 || off > 180 {
			t.Errorf("edge %d is %d s off", i, off)
		}
	}
}

func TestATargetCulminatesAtTheAltitudeThatItsDeclinationGives(t *testing.T) {
	curve := AltitudesOf(&schedule.Target{RA: 90, Dec: -10}, maunaKea, march(20, 0, 0), march(21, 0, 0))
	peak := -90.0
	for _, altitude := range curve.Target {
		peak = max(peak, *altitude)
	}
	if want := 90 - maunaKea.Lat - 10; math.Abs(peak-want) > 0.2 || len(curve.Sun) != len(curve.Target) {
		t.Errorf("the peak is %v of %d samples, want %v", peak, len(curve.Target), want)
	}
}
