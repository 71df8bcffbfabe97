package formats_test

import (
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"reslot/schedule"
	"reslot/schedule/formats"
)

func TestColumnsForPiecesStockAndOwners(t *testing.T) {
	options := withResources(`id,closed,stock,max stock,delivery at,delivery amount
saw,"2027-12-24..2027-12-26, May 1, 2027",,,,
steel,,10,50,2027-01-05,20
steel,,,,2027-01-06,5
frames,,0,,,`)
	options.Set = pairs("problem.start=2027-01-04", "problem.grace=5m")
	wantProblem(t, read(t, `id,duration,asap,pause,split (h),max pieces,takes,gives,owner,owner quota,owner floor
a,9h,yes,no,2,3,Steel*4,frames,Acme,20h,
b,1h,,yes,,,steel: 1 + frames,,ACME,,5h
c,1h,,,,,,,Bolt,,`, options), `
start: 2027-01-04T00:00:00Z
timezone: UTC
grace: 5m
owners: [{id: Acme, quota: 20h, floor: 5h}, {id: Bolt}]
resources:
- {id: saw, closed: ["2027-05-01", "2027-12-24", "2027-12-25", "2027-12-26"]}
- {id: steel, stock: {level: 10, max: 50, deliveries: [{at: 2027-01-05T00:00:00Z, amount: 20}, {at: 2027-01-06T00:00:00Z, amount: 5}]}}
- {id: frames, stock: {level: 0}}
jobs:
- {id: a, duration: 9h, needs: [saw], asap: true, split: {min: 2h, pieces: 3}, takes: {steel: 4}, gives: {frames: 1}, owner: Acme}
- {id: b, duration: 1h, needs: [saw], pause: true, takes: {steel: 1, frames: 1}, owner: Acme}
- {id: c, duration: 1h, needs: [saw], owner: Bolt}`)

	wantProblem(t, read(t, "id,duration,gives,Split,Pause\na,1h,dough*2,train,30 min\nb,1h,,,", utc), `
start: 0
resources: [{id: resource}, {id: dough, stock: {level: 0}}]
jobs:
- {id: a, duration: 1h, needs: [resource], gives: {dough: 2}, labels: {split: train, pause: 30 min}}
- {id: b, duration: 1h, needs: [resource]}`)
	wantRefusal(t, "duration,owner,owner_quota\n1h,x,1h\n1h,x,2h", utc, "f:3: an earlier row gives this owner another owner_quota")
	wantRefusal(t, "duration,gives\n1h,steel*1.5", utc, "no whole amount")
	wantRefusal(t, "id,duration\na,1h", withResources("id,closed\nsaw,2027-01-04 12:00"), "neither a date nor a range")
}

const (
	tleFirst  = "1 25544U 98067A   08264.51782528 -.00002182  00000-0 -11606-4 0  2927"
	tleSecond = "2 25544  51.6416 247.4627 0006703 130.5360 325.0288 15.72125391563537"
)

func TestColumnsForTheSky(t *testing.T) {
	options := withResources("id,lat,lon,horizon,max altitude,max hour angle\ndish,1,2,0:10; 90:25.5,85,4:30")
	options.Set = pairs("problem.start=2008-09-20", "duration=10m")
	wantProblem(t, read(t, `id,ra,dec,tle1,tle2,min sun altitude,min sun distance,max moon illumination (%),phase epoch (MJD),phase period (d),phase from,phase to
star,100,2,,,,30,25,54729.5,1.5,0.9,0.1
flats,,,,,-12,,,,,,
iss,,,`+tleFirst+","+tleSecond, options), `
start: 2008-09-20T00:00:00Z
resources: [{id: dish, site: {lat: 1, lon: 2, horizon: [[0, 10], [90, 25.5]], max_altitude: 85, max_hour_angle: 4.5}}]
jobs:
- id: star
  duration: 10m
  target: {ra: 100, dec: 2}
  sky: {min_sun_distance: 30, max_moon_illumination: 0.25, phase: {epoch: 2008-09-20T12:00:00Z, period: 129600, from: 0.9, to: 0.1}}
- {id: flats, duration: 10m, needs: [dish], sky: {min_sun_altitude: -12}}
- {id: iss, duration: 10m, target: {tle: ["`+tleFirst+`", "`+tleSecond+`"]}}`)
	wantRefusal(t, "id,tle\niss,"+tleFirst, options, "a TLE has two lines")
}

// inPieces runs over the night in which Berlin's clocks go forward.
const inPieces = `{
  "name": "shop",
  "start": "2027-03-27T07:00:00Z",
  "grace": 60,
  "timezone": "Europe/Berlin",
  "owners": [
    {"id":"acme","quota":36000,"floor":60}
  ],
  "resources": [
    {"id":"saw","hours":"08:00-12:00","closed":["2027-12-25"]},
    {"id":"mill"},
    {"id":"steel","stock":{"level":4,"max":9,"deliveries":[{"at":"2027-03-28T07:00:00Z","amount":20}]}}
  ],
  "jobs": [
    {"id":"cut","duration":21600,"needs":["saw"],"pause":true,"takes":{"steel":4},"owner":"acme"},
    {"id":"trim","duration":7200,"needs":[{"any":["saw","mill"]}],"split":{"min":3600}}
  ],
  "placements": {
    "cut": {"start":"2027-03-27T07:00:00Z","end":"2027-03-28T08:00:00Z","resources":["saw"],"pieces":[` +
	`{"start":"2027-03-27T07:00:00Z","end":"2027-03-27T11:00:00Z","resources":["saw"]},` +
	`{"start":"2027-03-28T06:00:00Z","end":"2027-03-28T08:00:00Z","resources":["saw"]}]},
    "trim": {"start":"2027-03-27T08:00:00Z","end":"2027-03-28T09:00:00Z","resources":["mill"],"pieces":[` +
	`{"start":"2027-03-27T08:00:00Z","end":"2027-03-27T09:00:00Z","resources":["mill"]},` +
	`{"start":"2027-03-28T08:00:00Z","end":"2027-03-28T09:00:00Z","resources":["saw"]}]}
  }
}
`

func TestJSONKeepsPiecesStockAndOwners(t *testing.T) {
	if got := asJSON(t, read(t, inPieces, utc)); got != inPieces {
		t.Errorf("got %s", got)
	}
}

func TestCSVHasARowForEachPieceAndNamesItsZone(t *testing.T) {
	p := read(t, inPieces, utc)
	const want = `job,status,start,end,duration,resources,priority,due,group,family,reason,owner,piece,timezone
cut,scheduled,2027-03-27T08:00:00+01:00,2027-03-27T12:00:00+01:00,14400,saw,1,,,,,acme,1 of 2,Europe/Berlin
trim,scheduled,2027-03-27T09:00:00+01:00,2027-03-27T10:00:00+01:00,3600,mill,1,,,,,,1 of 2,Europe/Berlin
cut,scheduled,2027-03-28T08:00:00+02:00,2027-03-28T10:00:00+02:00,7200,saw,1,,,,,acme,2 of 2,Europe/Berlin
trim,scheduled,2027-03-28T10:00:00+02:00,2027-03-28T11:00:00+02:00,3600,saw,1,,,,,,2 of 2,Europe/Berlin
`
	if got := written(t, formats.WriteCSV, p); got != want {
		t.Errorf("got %s", got)
	}
	inHawaii := func(w io.Writer, p *schedule.Problem) error {
		return formats.WriteCSVIn(w, p, time.FixedZone("", -10*3600))
	}
	if got := written(t, inHawaii, p); !strings.Contains(got, "2027-03-26T21:00:00-10:00") || !strings.HasSuffix(got, ",UTC-10:00\n") {
		t.Errorf("got %s", got)
	}
}

func TestCalendarOfOneResource(t *testing.T) {
	p := read(t, inPieces, utc)
	ofSaw := func(w io.Writer, p *schedule.Problem) error { return formats.WriteResourceCalendar(w, p, "saw") }
	values := func(property string) []string {
		return regexp.MustCompile(property+":[^\r]*").FindAllString(written(t, ofSaw, p), -1)
	}
	if got, want := values("SUMMARY"), []string{"SUMMARY:cut (1 of 2)", "SUMMARY:cut (2 of 2)", "SUMMARY:trim (2 of 2)"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	before := values("UID")
	cut := p.Placements["cut"].Pieces[0]
	p.Placements["cut"], p.Revision = cut, p.Revision+1
	if after := values("UID"); before[0] == before[1] || !slices.Equal(after, []string{before[0], before[2]}) || values("SEQUENCE")[0] != "SEQUENCE:1" {
		t.Errorf("UIDs %q, then %q with %q", before, after, values("SEQUENCE"))
	}
	if err := formats.WriteResourceCalendar(io.Discard, p, "mil"); err == nil || !strings.Contains(err.Error(), `did you mean "mill"`) {
		t.Errorf("got %v", err)
	}
}

func TestTimelineShowsPiecesByTheLocalClock(t *testing.T) {
	p := read(t, inPieces, utc)
	var text []string
	var ten, closed []svgElement
	for _, e := range drawn(t, p).Children {
		text = append(text, e.Text)
		if e.Text == "10:00" {
			ten = append(ten, e)
		} else if e.Class == "closed" {
			closed = append(closed, e)
		}
	}
	if !slices.Contains(text, "27 Mar 2027 08:00 to 28 Mar 2027 11:00 Europe/Berlin") || !slices.Contains(text, "paused") || !slices.Contains(text, "stock level") {
		t.Errorf("the captions are %q", text)
	}
	trim := drawn(t, p).bars("trim")
	if len(trim) != 2 || len(ten) != 2 || trim[0].Y == trim[1].Y || math.Abs(trim[0].X-ten[1].X) > 0.2 {
		t.Errorf("pieces %+v; want them on two rows, and that on the saw at the second mark of 10:00, of %+v", trim, ten)
	}
	if len(closed) != 2 || math.Abs(closed[0].Width-19*trim[0].Width) > 2 { // the other is in the legend
		t.Errorf("closures %+v; want a night of 19 hours", closed)
	}
}

func TestDaysStayInLineWhenTheClocksChange(t *testing.T) {
	picture := drawn(t, read(t, `
start: 2027-03-25 08:00
timezone: Europe/Berlin
resources: [{id: saw, hours: "08:00-17:00"}]
jobs: [{id: a, duration: 1h, needs: [saw]}, {id: b, duration: 1h, needs: [saw]}]
placements:
  a: {start: 2027-03-25 09:00, end: 2027-03-25 10:00, resources: [saw]}
  b: {start: 2027-03-31 09:00, end: 2027-03-31 10:00, resources: [saw]}`, formats.Options{}))
	if a, b := picture.bars("a")[0], picture.bars("b")[0]; a.X != b.X || a.Y >= b.Y {
		t.Errorf("bars %+v and %+v; want one below the other", a, b)
	}
}
