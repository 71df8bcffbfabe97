package web_test

import (
	"testing"
	"time"

	"github.com/go-json-experiment/json"
)

func unix(text string) int { return int(must(time.Parse(time.RFC3339, text)).Unix()) }

func TestPageReadsTimesAndLengthsAsPeopleTypeThem(t *testing.T) {
	// It is Saturday 27 March 2027, 14:00 in Berlin, and the clocks go forward tonight.
	cases := map[string]string{
		"time now": "2027-03-27T13:00:00Z", "time 2h": "2027-03-27T15:00:00Z", "time +1h 30": "2027-03-27T14:30:00Z",
		"time in 2 hours": "2027-03-27T15:00:00Z", "time 10m ago": "2027-03-27T12:50:00Z", "time -10 min": "2027-03-27T12:50:00Z",
		"time 11:00": "2027-03-27T10:00:00Z", "next 11:00": "2027-03-28T09:00:00Z", "next 14:00": "2027-03-27T13:00:00Z",
		"next 2:30 PM": "2027-03-27T13:30:00Z", "next 12am": "2027-03-27T23:00:00Z", "next 24:00": "2027-03-27T23:00:00Z",
		"next 2:30": "2027-03-28T01:30:00Z", "next tomorrow 8:00": "2027-03-28T06:00:00Z", "next Monday 8am": "2027-03-29T06:00:00Z",
		"time fri 17:00": "2027-03-26T16:00:00Z", "next 2027-04-01": "2027-04-01T22:00:00Z", "time 2027-04-01": "2027-03-31T22:00:00Z",
		"next 2 Jan 9:00": "2028-01-02T08:00:00Z", "time Apr 2, 2027 9:00": "2027-04-02T07:00:00Z",
		"time Fri 2 Apr 9:00": "2027-04-02T07:00:00Z", "time 2027-10-31 02:30": "2027-10-31T00:30:00Z",
		"time 2027-04-01T11:00:00Z": "2027-04-01T11:00:00Z", "time 2027-04-01T11:00-10:00": "2027-04-01T21:00:00Z",
		"time 11": "refused", "time 25:00": "refused", "time 11:60": "refused", "time 13pm": "refused", "time 03/04/2027": "refused",
		"time 2027-02-30 11:00": "refused", "time 31 Foo": "refused", "time 2h x": "refused", "time 2 months": "refused", "time +": "refused",
		"length 1h30m": "5400", "length 1,5 h": "5400", "length 1:30": "5400", "length 90 Minutes": "5400", "length 1d 2h": "93600",
		"length 0": "0", "length 90": "refused", "length -1h": "refused", "length 1,500h": "refused", "length h": "refused",
	}
	b := openTab(t, newSite(t).URL+"/")
	evaluate[bool](b, `Promise.all(["typed", "calendar", "zone"].map((name) => import("/page/model/" + name + ".js"))).then((modules) => {
		const { readTime, readLength, Unreadable, Dates, Zone } = Object.assign({}, ...modules);
		const [dates, now] = [new Dates(new Zone("Europe/Berlin")), %d];
		window.read = (line) => {
			const [, kind, text] = /(\w+) (.*)/.exec(line);
			try {
				const ahead = kind === "next";
				return kind === "length" ? String(readLength(text, dates)) : dates.instant(readTime(text, dates, { now, ahead, closing: ahead }));
			} catch (error) {
				return error instanceof Unreadable ? "refused" : String(error);
			}
		};
	}) && true`, unix("2027-03-27T13:00:00Z"))
	b.await("window.read")
	read := evaluate[map[string]string](b, "Object.fromEntries(Object.keys(%s).map((line) => [line, read(line)]))", must(json.Marshal(cases)))
	for line, want := range cases {
		if read[line] != want {
			t.Errorf("%s: %s, want %s", line, read[line], want)
		}
	}
}
