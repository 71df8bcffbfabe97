package main

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"reslot/schedule"
)

// splitWeeks lets requests of 8 hours or more be split into pieces of at least 4, as SatNet does.
func (b *bench) splitWeeks(ctx context.Context) error { return b.sharedWeeks(ctx, 0, 6100) }

// fairWeeks also gives each mission a floor of 55% of its request.
func (b *bench) fairWeeks(ctx context.Context) error { return b.sharedWeeks(ctx, 55, 5900) }

// publishedWorst is the share that the worst-served mission misses, in the better of SatNet's two results.
var publishedWorst = map[int]float64{10: 0.48, 20: 0.64, 30: 0.64, 40: 0.82, 50: 0.60}

func (b *bench) sharedWeeks(ctx context.Context, floorPercent schedule.Duration, target float64) error {
	var total float64
	for _, week := range sized(b, []int{10, 20, 30, 40, 50}, []int{10}) {
		p, err := readProblem(b.week(week))
		if err != nil {
			return err
		}
		requested := splitAndShare(p, floorPercent)
		path, err := b.saveJSON("week.json", p)
		if err != nil {
			return err
		}
		if p, err = b.checked(ctx, "solve", path, "--budget", b.solveBudget().String()); err != nil {
			return err
		}
		var hours, worst float64
		for mission, seconds := range trackedByMission(p) {
			hours, worst = hours+seconds/3600, max(worst, 1-seconds/float64(requested[mission]))
		}
		total += hours
		b.note(fmt.Sprintf("week %d", week), hours, inHours)
		if floorPercent > 0 {
			b.atMost(fmt.Sprintf("week %d, missed by the worst-served mission", week), 100*worst, 100*publishedWorst[week], inPercent)
		}
	}
	b.atLeast("all weeks", total, target, inHours)
	return nil
}

// splitAndShare changes a week, and returns what each mission asks for.
func splitAndShare(p *schedule.Problem, floorPercent schedule.Duration) map[string]schedule.Duration {
	const hour = 3600
	requested := map[string]schedule.Duration{}
	for i := range p.Jobs {
		job := &p.Jobs[i]
		job.Owner = job.Labels["mission"]
		requested[job.Owner] += *job.Duration
		if *job.Duration >= 8*hour {
			job.Split = &schedule.Split{Min: 4 * hour}
		}
	}
	for _, mission := range slices.Sorted(maps.Keys(requested)) {
		p.Owners = append(p.Owners, schedule.Owner{ID: mission, Floor: requested[mission] * floorPercent / 100})
	}
	return requested
}

func trackedByMission(p *schedule.Problem) map[string]float64 {
	seconds := map[string]float64{}
	for _, job := range p.Jobs {
		at := p.Placements[job.ID]
		pieces := at.Pieces
		if pieces == nil {
			pieces = []schedule.Placement{at}
		}
		for _, piece := range pieces {
			seconds[job.Owner] += float64(piece.End.Unix() - piece.Start.Unix())
		}
	}
	return seconds
}

// checked runs a command that prints a problem file, and holds that to the plain checker. The referee
// knows nothing of pieces, hours, stock or owners.
func (b *bench) checked(ctx context.Context, args ...string) (*schedule.Problem, error) {
	output, err := b.reslot(ctx, args...)
	if err != nil {
		return nil, err
	}
	p, err := schedule.Parse(output, "solved.json")
	if err != nil {
		return nil, err
	}
	return p, firstViolation(p)
}

func firstViolation(p *schedule.Problem) error {
	if broken := schedule.Check(p); len(broken) > 0 {
		return fmt.Errorf("%d rules are broken, first: %v", len(broken), broken[0])
	}
	return nil
}
