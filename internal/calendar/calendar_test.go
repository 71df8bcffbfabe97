package calendar

import (
	"strings"
	"testing"
	"time"
	_ "time/tzdata"
)

func TestRunsAcrossAChangeOfSummerTime(t *testing.T) {
	for _, c := range []struct{ spec, from, want string }{
		{"CRON_TZ=Europe/Paris 30 2 * * *", "2027-03-27T12:00:00Z", "28 01:00, 29 00:30"},
		{"CRON_TZ=Europe/Paris 30 2 * * *", "2027-10-30T12:00:00Z", "31 01:30, 01 01:30"},
		{"CRON_TZ=America/New_York 30 2 * * *", "2027-03-13T12:00:00Z", "14 07:00, 15 06:30"},
		{"CRON_TZ=America/New_York 30 1 * * *", "2027-11-06T12:00:00Z", "07 05:30, 08 06:30"},
		{"CRON_TZ=America/New_York 0,30 2,3 * * *", "2027-03-13T12:00:00Z", "14 07:00, 14 07:30, 15 06:00"},
		{"CRON_TZ=America/Santiago @daily", "2027-09-04T12:00:00Z", "05 04:00, 06 03:00"},
		{"CRON_TZ=Europe/Paris 30 * * * *", "2027-10-31T00:00:00Z", "31 00:30, 31 01:30, 31 02:30"},
	} {
		times, err := Parse(c.spec)
		if err != nil {
			t.Fatal(err)
		}
		at, _ := time.Parse(time.RFC3339, c.from)
		var runs []string
		for range strings.Count(c.want, ",") + 1 {
			at = times.Next(at)
			runs = append(runs, at.UTC().Format("02 15:04"))
		}
		if got := strings.Join(runs, ", "); got != c.want {
			t.Errorf("%s runs after %s at %s UTC, not %s", c.spec, c.from, got, c.want)
		}
	}
}

func TestAPeriodMustBePositive(t *testing.T) {
	for spec, valid := range map[string]bool{"@every -5m": false, "@every 0s": false, "CRON_TZ=UTC @every 0": false, "@every 1s": true} {
		if _, err := Parse(spec); (err == nil) != valid {
			t.Errorf("%s got %v", spec, err)
		}
	}
}
