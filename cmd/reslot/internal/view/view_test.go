package view

import (
	"strings"
	"testing"

	"reslot/schedule"
)

// From Monday 08:00 in Berlin. The shaft pauses for lunch, and the plate is half an hour late.
const shop = `
timezone: Europe/Berlin
start: 2027-03-01T08:00:00+01:00
clock: manual
now: 2027-03-01T09:00:00+01:00
owners: [{id: acme, floor: 5h}, {id: bolt}]
resources:
  - {id: lathe, hours: "Mon-Fri 08:00-12:00, 13:00-17:00"}
  - {id: oven, capacity: 4, windows: [[2027-03-01 08:00, 2027-03-01 14:00], [2027-03-01 12:00, 2027-03-01 16:00]]}
  - {id: bar, stock: {level: 5, max: 8, deliveries: [{at: 2027-03-01 13:00, amount: 20}]}}
jobs:
  - {id: shaft, owner: acme, duration: 3h, setup: 1h, pause: true, needs: [lathe], takes: {bar: 4}}
  - {id: plate, owner: bolt, duration: 2h, needs: [{resource: oven, amount: 2}], due: 2027-03-01 15:30, takes: {bar: 2}}
  - {id: next, duration: 1h, needs: [lathe]}
  - {id: spare, duration: 9h, needs: [{any: [lathe, oven]}]}
placements:
  shaft:
    {start: 2027-03-01 10:00, end: 2027-03-01 14:00, resources: [lathe], pieces: [
      {start: 2027-03-01 10:00, end: 2027-03-01 12:00, resources: [lathe]},
      {start: 2027-03-01 13:00, end: 2027-03-01 14:00, resources: [lathe]}]}
  plate: {start: 2027-03-01 14:00, end: 2027-03-01 16:00, resources: [oven]}
  next: {start: 2027-03-02 08:00, end: 2027-03-02 09:00, resources: [lathe]}
`

func readShop(t *testing.T) (p *schedule.Problem, monday Period) {
	t.Helper()
	p, err := schedule.Parse([]byte(shop), "shop")
	if err != nil {
		t.Fatal(err)
	}
	return p, Period{p.Start.Unix() - 8*3600, p.Start.Unix() + 16*3600}
}

func TestFilters(t *testing.T) {
	p, monday := readShop(t)
	for want, filter := range map[string]Filter{
		"shaft plate next spare": {},
		"shaft next spare":       {Resources: []string{"lathe"}},
		"shaft":                  {Resources: []string{"lathe"}, Period: &monday},
		"shaft plate":            {Resources: []string{"bar"}},
		"plate":                  {Late: true},
		"spare":                  {Unscheduled: true},
		"plate spare":            {Late: true, Unscheduled: true},
		"":                       {Owners: []string{"acme"}, Late: true},
	} {
		var ids []string
		for _, job := range filter.Apply(p).Jobs {
			ids = append(ids, job.ID)
		}
		if got := strings.Join(ids, " "); got != want {
			t.Errorf("%+v keeps %q, want %q", filter, got, want)
		}
	}
}

func TestSums(t *testing.T) {
	p, monday := readShop(t)
	for i, want := range [][2]float64{{4, 8}, {4, 32}} {
		if use := Uses(p, monday)[i]; use.Held != want[0]*3600 || use.Open != want[1]*3600 {
			t.Errorf("%s is held for %v of %v hours, want %v", use.ID, use.Held/3600, use.Open/3600, want)
		}
	}
	if acme := Shares(p)[0]; acme.Work != 3*3600 {
		t.Errorf("acme has %d s of work, want 3 h", acme.Work)
	}
	want := Levels{Resource: &p.Resources[2], Now: 5, Lowest: 1, Highest: 8, Last: 6, LowestAt: p.Placements["shaft"].Start.Unix()}
	if got := Stocks(p)[0]; got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
