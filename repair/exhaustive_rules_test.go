package repair

import (
	"math"
	"slices"

	"reslot/repair/internal/basic"
	"reslot/schedule"
)

// shortPrice puts a grain of a floor above all the priority of a small problem, and all of them below a pin.
const shortPrice = 10

// paused spreads a placement's work over the grains in which its resources are open and up.
func (x *exhaustive) paused(at schedule.Placement, needs []schedule.Need) schedule.Placement {
	probe := x.problem
	probe.Jobs = []schedule.Job{{ID: "probe", Mode: schedule.Mode{Duration: new(schedule.Duration(grain)), Needs: needs}}}
	var pieces []schedule.Placement
	for t, left := at.Start.Unix(), at.End.Unix()-at.Start.Unix(); left > 0; t += grain {
		piece := schedule.Placement{Start: schedule.Tick(t), End: schedule.Tick(t + grain), Resources: at.Resources}
		probe.Placements = map[string]schedule.Placement{"probe": piece}
		if len(schedule.Check(&probe)) > 0 {
			if pieces == nil || t >= probe.End.Unix() {
				return at // which is not valid either
			}
			continue
		}
		if n := len(pieces) - 1; n >= 0 && pieces[n].End == piece.Start {
			piece.Start, pieces = pieces[n].Start, pieces[:n]
		}
		piece.Mode = at.Mode
		pieces, left = append(pieces, piece), left-grain
	}
	if len(pieces) > 1 {
		at.End, at.Pieces = pieces[len(pieces)-1].End, pieces
	}
	return at
}

// splitCandidates lists the placements in two pieces that would be valid if the job were alone. The
// small problems split only jobs that have one mode.
func (x *exhaustive) splitCandidates(job *schedule.Job) (all []*candidate) {
	if job.Split == nil {
		return nil
	}
	alone, piece := x.problem, *job
	alone.Jobs = []schedule.Job{*job}
	alone.Jobs[0].After, alone.Jobs[0].Group, alone.Jobs[0].Takes, alone.Jobs[0].Gives = nil, "", nil, nil
	piece.MinDuration, piece.Pin = &job.Split.Min, nil
	pieces, full := x.candidates(&piece), int64(*job.Duration)
	for _, first := range pieces {
		for _, second := range pieces {
			work, at := first.work+second.work, first.at
			if second.at.Start.Unix() < at.End.Unix() || work > full || work < int64(*job.MinDuration) {
				continue
			}
			at.End, at.Pieces = second.at.End, []schedule.Placement{first.at, second.at}
			alone.Placements = map[string]schedule.Placement{job.ID: at}
			if len(schedule.Check(&alone)) == 0 {
				loss := float64(job.Worth()) * float64(full-work) / float64(full)
				all = append(all, &candidate{job: job, at: at, loss: loss, work: work, pieces: []*candidate{first, second}})
			}
		}
	}
	return all
}

// leastShortfall prices what the owners lack even if each job still to be decided gets its most. It is
// infinite once one is over its quota.
func (x *exhaustive) leastShortfall(domains [][]*candidate) (price float64) {
	for _, owner := range x.problem.Owners {
		var work, toCome int64
		for _, c := range x.chosen {
			if c != nil && c.job.Owner == owner.ID {
				work += c.work
			}
		}
		for _, domain := range domains {
			if len(domain) > 0 && domain[0].job.Owner == owner.ID {
				toCome += slices.MaxFunc(domain, func(a, b *candidate) int { return int(a.work - b.work) }).work
			}
		}
		if work > int64(basic.ValueOr(owner.Quota, math.MaxInt32)) {
			return math.Inf(1)
		}
		price += shortPrice * float64(max(0, int64(owner.Floor)-work-toCome))
	}
	return price
}

// mayHaveStock reports false if the chosen jobs take more of a stock than can ever come.
func (x *exhaustive) mayHaveStock() bool {
	return !slices.ContainsFunc(x.problem.Resources, func(r schedule.Resource) bool {
		stock := basic.ValueOr(r.Stock, schedule.Stock{})
		for _, d := range stock.Deliveries {
			stock.Level += d.Amount
		}
		for i, job := range x.problem.Jobs {
			switch {
			case i >= len(x.chosen):
				stock.Level += job.Gives[r.ID]
			case x.chosen[i] != nil:
				stock.Level += job.Gives[r.ID] - job.Takes[r.ID]
			}
		}
		return stock.Level < 0
	})
}

// addRules gives a small problem hours, a stock and owners.
func (g *smallGenerator) addRules(p object) {
	resources := p["resources"].([]any)
	if g.IntN(2) == 0 {
		p["timezone"], resources[0].(object)["hours"] = "UTC", []string{"00:00-00:01, 00:02-00:03", "00:01-00:03"}[g.IntN(3)/2]
	}
	stock := object{"level": g.IntN(4), "deliveries": []any{object{"at": g.time(0, g.horizon), "amount": 1 + g.IntN(3)}}}
	if g.IntN(2) == 0 {
		stock["max"] = 3 + g.IntN(2)
	}
	p["resources"] = append(resources, object{"id": "store", "stock": stock})
	p["owners"] = []any{object{"id": "capped", "quota": g.time(10, 50)}, object{"id": "floored", "floor": g.time(10, 40)}}
}

// addJobRules lets a small job pause or be split, take or give, and have an owner.
func (g *smallGenerator) addJobRules(j object) {
	switch roll := g.IntN(4); {
	case roll == 0:
		j["pause"] = true
	case roll == 1 && j["modes"] == nil:
		j["split"] = object{"min": grain}
	}
	if field := []string{"takes", "takes", "gives", "", ""}[g.IntN(5)]; field != "" {
		j[field] = object{"store": 1 + g.IntN(3)}
	}
	if owner := []string{"capped", "floored", "", ""}[g.IntN(4)]; owner != "" {
		j["owner"] = owner
	}
}
