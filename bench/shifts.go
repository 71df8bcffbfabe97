package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"

	"reslot/schedule"
)

// shifts loads a factory whose machines keep hours: as it is, with every job free to pause, and with a
// tenth of them taking stock too. The last gets a stream of events.
func (b *bench) shifts(ctx context.Context) error {
	jobs := sized(b, 30_000, 1_000)
	whole, err := b.runFactory(ctx, &factory{}, jobs, 0)
	if err != nil {
		return err
	}
	paused, err := b.runFactory(ctx, &factory{pause: true}, jobs, 0)
	if err != nil {
		return err
	}
	b.atMost("lateness at load with pause, over that without", float64(paused[0].Score.Late)/float64(whole[0].Score.Late), 1, asRatio)
	b.atMost("jobs left out with pause", float64(paused[0].Score.Unscheduled), float64(whole[0].Score.Unscheduled), asCount)
	stocked, err := b.runFactory(ctx, &factory{pause: true, stock: true}, jobs, 200)
	if err != nil {
		return err
	}
	var took sample
	for _, u := range stocked[1:] {
		took = append(took, float64(u.TookMicros)/1e3)
	}
	b.note("with stock too: the load", float64(stocked[0].TookMicros)/1e6, inSeconds)
	b.note("an event, median", took.median(), inMilliseconds)
	b.atMost("an event, p99", took.percentile(99), 50, inMilliseconds)
	return nil
}

// runFactory replays a factory, and checks the schedule that it ends with.
func (b *bench) runFactory(ctx context.Context, f *factory, jobs, events int) ([]schedule.Update, error) {
	f.Rand = rand.New(rand.NewPCG(1, 1))
	p := f.problem(jobs)
	problem, err := b.saveJSON("factory.json", p)
	if err != nil {
		return nil, err
	}
	var lines [][]byte
	for _, event := range f.events(p, events) {
		line, err := json.Marshal(event)
		if err != nil {
			return nil, err
		}
		lines = append(lines, line)
	}
	path, err := b.save("events.jsonl", lines...)
	if err != nil {
		return nil, err
	}
	output, err := b.reslot(ctx, "replay", problem, path)
	if err != nil {
		return nil, err
	}
	if path, err = b.save("updates.jsonl", output); err != nil {
		return nil, err
	}
	updates, err := readLines[schedule.Update](path)
	if err != nil {
		return nil, err
	}
	p.Placements = map[string]schedule.Placement{}
	for _, u := range updates {
		p.Now = u.Now
		for _, c := range u.Changes {
			if delete(p.Placements, c.Job); c.To != nil {
				p.Placements[c.Job] = *c.To
			}
		}
	}
	return updates, firstViolation(p)
}

// A factory has ten centres of three machines, which work two shifts on weekdays, and a crew of twelve.
// An order takes 3 to 7 steps, and is due 1 to 4 days after its release.
type factory struct {
	*rand.Rand
	pause, stock bool
	orders       int
}

const (
	factoryStart = 1_799_020_800 // a Monday
	day          = 86400
	materials    = 5
)

func factoryTime(seconds int) schedule.Instant { return schedule.Tick(factoryStart + int64(seconds)) }

func machine(centre, i int) string { return fmt.Sprintf("c%dm%d", centre, i) }

func (f *factory) problem(jobs int) *schedule.Problem {
	const jobsPerDay = 265
	p := &schedule.Problem{Name: "factory", Start: factoryTime(0), Timezone: "Europe/Berlin"}
	for i := range 30 {
		r := schedule.Resource{ID: machine(i/3, i%3), Hours: "Mon-Fri 06:00-22:00"}
		if i/3%3 == 0 {
			r.Changeover = &schedule.Changeover{Default: 900}
		}
		p.Resources = append(p.Resources, r)
	}
	p.Resources = append(p.Resources, schedule.Resource{ID: "crew", Capacity: new(12)})
	days := max(10, jobs/jobsPerDay)
	for i := 0; f.stock && i < materials; i++ {
		stock := &schedule.Stock{Level: 10}
		for d := range 2 * days { // a little more than is used, so that it often runs out
			stock.Deliveries = append(stock.Deliveries, schedule.Delivery{At: factoryTime(d * day), Amount: 6})
		}
		p.Resources = append(p.Resources, schedule.Resource{ID: fmt.Sprint("material", i), Stock: stock})
	}
	for len(p.Jobs) < jobs {
		p.Jobs = append(p.Jobs, f.order(f.IntN(days*day))...)
	}
	return p
}

func (f *factory) order(release int) []schedule.Job {
	f.orders++
	priority, family := []int{1, 1, 2, 5}[f.IntN(4)], string(rune('a'+f.IntN(4)))
	steps := make([]schedule.Job, 3+f.IntN(5))
	for k, centre := range f.Perm(10)[:len(steps)] {
		job := &steps[k]
		*job = schedule.Job{ID: fmt.Sprintf("o%d.%d", f.orders, k), Priority: &priority, Family: family, Pause: f.pause}
		job.Duration = new(schedule.Duration(60 * (15 + f.IntN(105))))
		job.Needs = []schedule.Need{{Any: []string{machine(centre, 0), machine(centre, 1), machine(centre, 2)}}, {Any: []string{"crew"}}}[:1+centre%2]
		if k == 0 {
			job.Windows = []schedule.Window{{Start: factoryTime(release)}}
		} else {
			job.After = []schedule.Link{{Job: steps[k-1].ID}}
		}
		if material := f.IntN(10 * materials); f.stock && material < materials {
			job.Takes = map[string]int64{fmt.Sprint("material", material): 1}
		}
	}
	steps[len(steps)-1].Due = factoryTime(release + day + f.IntN(3*day))
	return steps
}

// events returns orders, failures and deliveries in turn, and makes their changes to p.
func (f *factory) events(p *schedule.Problem, count int) []schedule.Event {
	const hour = 3600
	events := make([]schedule.Event, count)
	for i, now := 0, 0; i < count; i++ {
		now += f.IntN(2 * hour)
		e := &events[i]
		e.At = factoryTime(now)
		switch i % 5 {
		case 0, 2:
			e.Type, e.NewJobs = schedule.JobAdded, f.order(now)
			p.Jobs = append(p.Jobs, e.NewJobs...)
		case 1, 3:
			r := &p.Resources[f.IntN(30)]
			e.Type, e.Resource, e.End = schedule.ResourceFailed, r.ID, factoryTime(now+hour+f.IntN(7*hour))
			r.Outages = append(r.Outages, schedule.Outage{Start: e.At, End: e.End})
		default:
			r, counted := &p.Resources[31+f.IntN(materials)], f.IntN(2) == 0
			e.Type, e.Resource, e.Amount = schedule.StockDelivered, r.ID, new(1+f.IntN(10))
			if counted {
				e.Type = schedule.StockCounted
			}
			r.Stock.Deliveries = append(r.Stock.Deliveries, schedule.Delivery{At: e.At, Amount: int64(*e.Amount), Counted: counted})
		}
	}
	return events
}
