package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"reslot/bench/internal/pyephem"
	"reslot/bench/internal/workload"
	"reslot/internal/sky"
	"reslot/internal/sky/sgp4"
	"reslot/schedule"
)

const (
	passesWeek      = 7 * 86400
	contactInterval = 6 * 3600
)

var passesStart = time.Date(2027, 1, 4, 0, 0, 0, 0, time.UTC).Unix()

// passes loads a week in which each satellite wants a contact every six hours, at any station.
func (b *bench) passes(ctx context.Context) error {
	satellites, stations := constellation(sized(b, 200, 10), sized(b, 20, 5))
	problem, err := b.saveJSON("problem.json", contacts(satellites, stations))
	if err != nil {
		return err
	}
	events, err := b.save("events.jsonl")
	if err != nil {
		return err
	}
	s, err := b.loadSession(ctx, workload.Files{Problem: problem, Events: events})
	if err != nil {
		return err
	}
	s.close()
	b.atMost("load", s.loadTime.Seconds(), 10, inSeconds)
	if err := s.judge(ctx); err != nil {
		return err
	}
	b.note("contacts left out, of "+fmt.Sprint(len(satellites)*passesWeek/contactInterval), float64(s.updates[0].Score.Unscheduled), asCount)
	return b.risesBesidePyEphem(ctx, satellites, stations)
}

func (b *bench) risesBesidePyEphem(ctx context.Context, satellites [][2]string, stations []schedule.Resource) error {
	var observers []*sky.Observer
	for _, station := range stations {
		observers = append(observers, sky.NewObserver(sky.Site(*station.Site)))
	}
	var tracks []pyephem.Track
	began := time.Now()
	for i, lines := range satellites {
		for k, observer := range observers {
			track := pyephem.Track{
				TLE: lines, Site: *stations[k].Site, Altitude: 10, From: passesStart, To: passesStart + passesWeek,
				Passes: [][2]int64{}, Scan: k == i%len(stations),
			}
			for _, w := range observer.Track(sky.Request{TLE: &lines}).Windows(nil, track.From, track.To) {
				track.Passes = append(track.Passes, [2]int64{w.Start, w.End})
			}
			tracks = append(tracks, track)
		}
	}
	b.note("finding every pass, on one core", time.Since(began).Seconds(), inSeconds)
	verdict, err := pyephem.Compare(ctx, tracks)
	if err != nil {
		return err
	}
	rises := sample(verdict.Rises)
	b.note("rises compared with PyEphem", float64(len(rises)), asCount)
	b.note("difference, median", rises.median(), inSeconds)
	b.atMost("difference, greatest", rises.percentile(100), 10, inSeconds)
	b.note("passes that PyEphem has just too low", float64(verdict.Grazing), asCount)
	b.note("by at most", verdict.GrazingBy, "%.4f°")
	b.atMost("minutes of passes missed, at one station for each satellite", float64(verdict.Missed), 0, asCount)
	return nil
}

// constellation makes up low orbits of the usual inclinations, and stations from pole to pole.
func constellation(count, sites int) (satellites [][2]string, stations []schedule.Resource) {
	random := rand.New(rand.NewPCG(1, 2))
	signed := func(line string) string { return line + string(sgp4.Checksum(line)) }
	for i := range count {
		inclination := [...]float64{97.6, 51.6, 98.2, 53, 86.4, 28.5}[i%6]
		satellites = append(satellites, [2]string{
			signed(fmt.Sprintf("1 %05dU 27001A   27003.50000000  .00001000  00000-0  %05d-4 0  999", 90000+i, 10000+random.IntN(80000))),
			signed(fmt.Sprintf("2 %05d %8.4f %8.4f %07d %8.4f %8.4f %11.8f  100", 90000+i, inclination,
				360*random.Float64(), 1000+random.IntN(20000), 360*random.Float64(), 360*random.Float64(), 13.8+1.7*random.Float64())),
		})
	}
	for i := range sites {
		site := &schedule.Site{Lat: 150*float64(i)/float64(sites-1) - 72, Lon: 360*random.Float64() - 180, Elevation: 2000 * random.Float64()}
		stations = append(stations, schedule.Resource{ID: fmt.Sprint("station-", i), Site: site})
	}
	return satellites, stations
}

func contacts(satellites [][2]string, stations []schedule.Resource) *schedule.Problem {
	date := func(seconds int64) schedule.Instant { return schedule.Date(time.Unix(passesStart+seconds, 0)) }
	var anyStation schedule.Need
	for _, station := range stations {
		anyStation.Any = append(anyStation.Any, station.ID)
	}
	p := &schedule.Problem{Name: workload.Name, Start: date(0), End: date(passesWeek), Clock: schedule.ManualClock, Resources: stations}
	for i := range satellites {
		for from := int64(0); from < passesWeek; from += contactInterval {
			p.Jobs = append(p.Jobs, schedule.Job{
				ID: fmt.Sprintf("satellite-%d-%d", i, from/contactInterval), Priority: new(1 + i%5), Target: &schedule.Target{TLE: &satellites[i]},
				Mode: schedule.Mode{
					Duration: new(schedule.Duration(300)), Setup: new(schedule.Duration(60)), Needs: []schedule.Need{anyStation},
					Windows: []schedule.Window{{Start: date(from), End: date(from + contactInterval)}},
				},
			})
		}
	}
	return p
}
