package repair

import (
	"fmt"
	"math/rand/v2"

	"reslot/repair/internal/model"
	"reslot/schedule"
)

func seconds(n int) *schedule.Duration { return new(schedule.Duration(n)) }

func windowAt(start, length int) schedule.Window {
	return schedule.Window{Start: schedule.Tick(int64(start)), End: schedule.Tick(int64(start + length))}
}

// passes is an oversubscribed set of ground-station passes, some of which may be shortened and some
// of which need two antennas.
func passes(jobs int) *schedule.Problem {
	const antennas = 4
	rng := rand.New(rand.NewPCG(1, 1))
	p := &schedule.Problem{Name: "passes", Start: schedule.Tick(0)}
	antenna := func(i int) []schedule.Need { return []schedule.Need{{Any: []string{fmt.Sprint("dish", i%antennas)}}} }
	for i := range antennas {
		p.Resources = append(p.Resources, schedule.Resource{ID: antenna(i)[0].Any[0]})
	}
	for i := range jobs {
		length := 100 + rng.IntN(700)
		job := schedule.Job{ID: fmt.Sprint("pass", i), Priority: &length, Mode: schedule.Mode{Duration: seconds(length), Setup: seconds(60)}}
		if i%3 == 0 {
			job.MinDuration = seconds(length * 3 / 4)
		}
		for range 3 {
			first := rng.IntN(antennas)
			mode := schedule.Mode{Needs: antenna(first), Windows: []schedule.Window{windowAt(60+rng.IntN(100*jobs), length+rng.IntN(500))}}
			if i%20 == 0 {
				mode.Needs = append(mode.Needs, antenna(first+1)...)
			}
			job.Modes = append(job.Modes, mode)
		}
		p.Jobs = append(p.Jobs, job)
	}
	return p
}

// network is a pair of telescopes on one power supply, a little oversubscribed. More jobs lengthen
// the horizon, so an event should cost the same at any size.
func network(jobs int) *schedule.Problem {
	const jobsANight = 30
	rng := rand.New(rand.NewPCG(2, 2))
	p := &schedule.Problem{Name: "network", Start: schedule.Tick(0), Resources: []schedule.Resource{
		{ID: "east"}, {ID: "west"}, {ID: "power", Capacity: new(5)},
	}}
	for i := range jobs {
		job := observation(rng, fmt.Sprint("obs", i), rng.IntN(jobs/jobsANight))
		if i%10 == 9 {
			job.Mode = p.Jobs[i-1].Mode
			job.After = []schedule.Link{{Job: p.Jobs[i-1].ID, MinGap: 3600, MaxGap: seconds(2 * model.Day)}}
		}
		p.Jobs = append(p.Jobs, job)
	}
	return p
}

func observation(rng *rand.Rand, id string, firstNight int) schedule.Job {
	job := schedule.Job{ID: id, Priority: new(1 + rng.IntN(8)), Mode: schedule.Mode{
		Duration: seconds(600 + rng.IntN(4200)),
		Needs:    []schedule.Need{{Any: []string{"east", "west"}}, {Any: []string{"power"}, Amount: 1 + rng.IntN(3)}},
	}}
	rise := rng.IntN(6 * 3600)
	for night := range 2 + rng.IntN(4) {
		job.Windows = append(job.Windows, windowAt((firstNight+night)*model.Day+rise, 4*3600))
	}
	return job
}

// disruption is the i-th of a stream of events for network, all within its first ten nights.
func disruption(rng *rand.Rand, i int) []byte {
	night := rng.IntN(10)
	switch i % 3 {
	case 0:
		return mustJSON(object{"type": schedule.JobAdded, "job": observation(rng, fmt.Sprint("new", i), night)})
	case 1:
		return mustJSON(object{"type": schedule.JobCancelled, "job": fmt.Sprint("obs", rng.IntN(300))})
	}
	start := night*model.Day + rng.IntN(10*3600)
	return mustJSON(object{"type": schedule.ResourceFailed, "resource": "east", "start": start, "end": start + 1 + rng.IntN(3600)})
}
