package schedule

import (
	"testing"
	"time"
)

func TestTimezoneReadsTimesWrittenBeforeIt(t *testing.T) {
	p, err := ParseInZone([]byte("start: 2027-07-04 20:00\ntimezone: Europe/Berlin\njobs: [{id: a, duration: 1, labels: {note: }}]"), "p", time.UTC)
	if err != nil || p.Start.String() != "2027-07-04T18:00:00Z" {
		t.Errorf("got %+v, %v", p, err)
	}
}

func TestRefusalsNameTheirCause(t *testing.T) {
	resource := func(fields string) string { return `{start: 0, timezone: UTC, resources: [{id: r, ` + fields + `}]}` }
	job := func(fields string) string {
		return `{start: 0, resources: [{id: r}], jobs: [{id: a, duration: 9, ` + fields + `}]}`
	}
	const second = `"2 99901  51.6400 120.0000 0004000  80.0000 280.0000 15.50000000  1003"`
	for text, want := range map[string]string{
		"start: 2027-01-04 08:00\ntimezone: Berlin":                                 `p:2: timezone: unknown time zone "Berlin"`,
		`{start: 0, timezone: Local}`:                                               `unknown time zone "Local"`,
		`{start: 0, grace: 0}`:                                                      `grace: must be from 1`,
		`{start: "2027-01-04T00:00:00Z", end: 20270108}`:                            `end: the number 20270108 counts seconds from 1970`,
		`{start: 0, owners: [{id: o, quota: 1h, floor: 2h}]}`:                       `owners[0].floor (owner "o"): 7200 seconds is above the quota, 3600`,
		`{start: 0, owners: [{id: o}, {id: o}]}`:                                    `owners[1].id: duplicate id "o"`,
		`{start: 0, owners: [{id: esa}], jobs: [{id: a, duration: 1, owner: ESA}]}`: `no owner "ESA"; did you mean "esa"?`,
		`{start: 0, resources: [{id: r, closed: [2027-01-04]}]}`:                    `need the problem to have a "timezone"`,
		resource(`hours: Mon-Fry 8-17`):                                             `resources[0].hours (resource "r"): "fry" is not a day`,
		resource(`closed: [25.12.2027]`):                                            `closed[0] (resource "r"): "25.12.2027" is not a date`,
		resource(`stock: {level: 5, max: 4}`):                                       `stock.level (resource "r"): 5 is above the max, 4`,
		resource(`stock: {deliveries: [{at: 5}]}`):                                  `"amount" is missing`,
		resource(`site: {lat: 0, lon: 0, max_hour_angle: 45}`):                      `from 0 to 12 hours`,
		resource(`site: {lat: 0, lon: 0, horizon: [[90, 5], [10, 5]]}`):             `horizon[1] (resource "r"): azimuth 10 comes after 90`,
		resource(`site: {lat: 0, lon: 0, horizon: [0, 5]}`):                         `want [azimuth, altitude], found 0`,
		job(`due: +2h`):                                              `counts from an event's time`,
		job(`asap: true, due: 5`):                                    `give one of the two`,
		job(`takes: {r: 1}`):                                         `takes (job "a"): resource "r" has no "stock"`,
		job(`gives: {s: -1}`):                                        `gives.s (job "a"): must be from 0`,
		job(`split: {pieces: 3}`):                                    `"min" is missing`,
		job(`split: {min: 1, pieces: 101}`):                          `must be from 1 to 100`,
		job(`split: {min: 1}, pause: true`):                          `not both`,
		job(`sky: {min_sun_altitude: -3, max_sun_altitude: -8}`):     `is not below max_sun_altitude`,
		job(`sky: {phase: {epoch: 0, period: 1.5, from: 0, to: 1}}`): `period (job "a"): must be from 60`,
		job(`target: {ephemeris: [[5, 0, 0]]}`):                      `at least 2 positions`,
		job(`target: {ephemeris: [[5, 0, 0], [5, 1, 1]]}`):           `ephemeris[1] (job "a"): 5 does not come after 5`,
		job(`target: {ra: 0, dec: 0, ephemeris: []}`):                `only one of these`,
		job(`target: {tle: [` + second + `]}`):                       `want the 2 lines of a TLE, found 1`,
		job(`target: {tle: ["1 99901U 27001A   27004.50000000  .00001000  00000-0  10000-3 0  9992", ` + second + `]}`): `target.tle (job "a"): line 1 has the checksum 2, but its digits give 1`,
		`{start: 0, jobs: [{id: a, duration: 1}], placements: {a: {start: 0, end: 9, pieces: [{start: 0, end: 1}]}}}`:   `its pieces run from 0 to 1`,
	} {
		_, err := Parse([]byte(text), "p")
		wantError(t, err, want)
	}
	for members, want := range map[string]string{
		`"resource.failed","resource":"r","end":5,"expected":5`: `only one of "end", "duration" and "expected"`,
		`"resource.failed","resource":"r","end":"+soon"`:        `is not a time after the event's`,
		`"job.cancelled"`:                            `give either a "job", or at least one in "jobs"`,
		`"job.cancelled","jobs":["a",{"id":"b"}]`:    `not some of each`,
		`"job.added","jobs":["a"]`:                   `takes the whole job as an object`,
		`"job.amended","job":{"priority":2}`:         `"id" is missing`,
		`"job.amended","job":{"id":"a","dew":null}`:  `unknown field "dew"`,
		`"event.withdrawn","id":"e","event":"e"`:     `cannot withdraw itself`,
		`"stock.counted","resource":"r","amount":-1`: `amount: must be from 0`,
	} {
		_, err := ParseEvent([]byte(`{"type":` + members + `}`))
		wantError(t, err, want)
	}
}
