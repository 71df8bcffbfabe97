package repair

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"reslot/repair/internal/basic"
	"reslot/schedule"
)

// grain divides every time in a small problem, so some best plan has all of its times on that grid.
const grain = 10

// An exhaustive search finds the least priority that a small problem can lose, counting shortPrice for
// each second short of a floor. It shares nothing with
// the engine: it lists every placement on the grid, and schedule.Check judges each whole plan. So a new
// rule needs nothing here, unless it makes a new kind of placement, which candidates has to list.
// compatible only saves time, and may let through what Check refuses.
type exhaustive struct {
	problem schedule.Problem
	// leftOut is the price of leaving each job out.
	leftOut []float64
	chosen  []*candidate
	used    map[string][]int // by resource and grain

	best  map[string]schedule.Placement
	least float64
}

type candidate struct {
	job           *schedule.Job
	at            schedule.Placement
	begin, finish int64
	amounts       []int
	loss          float64
	work          int64
	// pieces are the holds of a split job, which has none of its own.
	pieces []*candidate
}

func (c *candidate) holds() []*candidate {
	if c.pieces != nil {
		return c.pieces
	}
	return []*candidate{c}
}

// searchExhaustively returns a plan that loses less than limit and no more than any other, or nil. A
// pinned job that is left out counts as pinPrice says. Chance picks among equal plans.
func searchExhaustively(p *schedule.Problem, rng *rand.Rand, limit float64, pinPrice func(job string) float64) map[string]schedule.Placement {
	x := &exhaustive{problem: *p, least: limit, used: map[string][]int{}}
	x.problem.Jobs = slices.Clone(p.Jobs)
	slices.SortStableFunc(x.problem.Jobs, func(a, b schedule.Job) int { return cmp.Compare(b.Worth(), a.Worth()) })
	for _, r := range p.Resources {
		x.used[r.ID] = make([]int, p.End.Unix()/grain)
	}
	var domains [][]*candidate
	for i := range x.problem.Jobs {
		job := &x.problem.Jobs[i]
		domain := append(x.candidates(job), x.splitCandidates(job)...)
		rng.Shuffle(len(domain), func(a, b int) { domain[a], domain[b] = domain[b], domain[a] })
		slices.SortStableFunc(domain, func(a, b *candidate) int { return cmp.Compare(a.loss, b.loss) })
		domains = append(domains, domain)
		x.leftOut = append(x.leftOut, float64(job.Worth())+float64(basic.Btoi(job.Pin != nil))*pinPrice(job.ID))
	}
	x.descend(domains, 0)
	return x.best
}

// candidates lists the placements that would be valid if the job were alone.
func (x *exhaustive) candidates(job *schedule.Job) (all []*candidate) {
	alone := x.problem
	alone.Jobs = []schedule.Job{*job}
	alone.Jobs[0].After, alone.Jobs[0].Group, alone.Jobs[0].Takes, alone.Jobs[0].Gives = nil, "", nil, nil
	for mode := range job.ModeCount() {
		m := job.ModeAt(mode)
		full, setup, teardown := int64(*m.Duration), int64(basic.ValueOr(m.Setup, 0)), int64(basic.ValueOr(m.Teardown, 0))
		var amounts []int
		for _, need := range m.Needs {
			amounts = append(amounts, need.Units())
		}
		for _, resources := range waysToMeet(m.Needs) {
			for length := int64(basic.ValueOr(m.MinDuration, *m.Duration)); length <= full; length += grain {
				for start := setup; start+length+teardown <= alone.End.Unix(); start += grain {
					at := schedule.Placement{Start: schedule.Tick(start), End: schedule.Tick(start + length), Resources: resources, Mode: mode}
					if job.Pause {
						at = x.paused(at, m.Needs)
					}
					alone.Placements = map[string]schedule.Placement{job.ID: at}
					if len(schedule.Check(&alone)) == 0 {
						loss := float64(job.Worth()) * float64(full-length) / float64(full)
						all = append(all, &candidate{job, at, start - setup, at.End.Unix() + teardown, amounts, loss, length, nil})
					}
				}
			}
		}
	}
	return all
}

func waysToMeet(needs []schedule.Need) [][]string {
	ways := [][]string{{}}
	for _, need := range needs {
		var longer [][]string
		for _, way := range ways {
			for _, r := range need.Any {
				longer = append(longer, append(slices.Clip(way), r))
			}
		}
		ways = longer
	}
	return ways
}

// descend decides the next job. It is given what each job still to be decided has left.
func (x *exhaustive) descend(domains [][]*candidate, loss float64) {
	const rounding = 1e-4
	bound := loss + x.leastShortfall(domains)
	for k, domain := range domains {
		if len(domain) > 0 {
			bound += domain[0].loss
		} else {
			bound += x.leftOut[len(x.chosen)+k]
		}
	}
	if bound > x.least-rounding {
		return
	}
	if len(domains) == 0 {
		x.judge(bound)
		return
	}
	i := len(x.chosen)
	for _, c := range domains[0] {
		x.chosen = append(x.chosen[:i], c)
		x.book(c, 1)
		if x.hasCompanions() && x.mayHaveStock() {
			x.descend(x.narrow(domains[1:], c), loss+c.loss)
		}
		x.book(c, -1)
	}
	x.chosen = append(x.chosen[:i], nil)
	if x.hasCompanions() {
		x.descend(domains[1:], loss+x.leftOut[i])
	}
	x.chosen = x.chosen[:i]
}

func (x *exhaustive) judge(loss float64) {
	x.problem.Placements = map[string]schedule.Placement{}
	for _, c := range x.chosen {
		if c != nil {
			x.problem.Placements[c.job.ID] = c.at
		}
	}
	if len(schedule.Check(&x.problem)) == 0 {
		x.best, x.least = x.problem.Placements, loss
	}
}

func (x *exhaustive) book(c *candidate, sign int) {
	if c.pieces != nil {
		x.book(c.pieces[0], sign)
		x.book(c.pieces[1], sign)
		return
	}
	for k, r := range c.at.Resources {
		used := x.used[r]
		for t := c.begin / grain; t < c.finish/grain; t++ {
			used[t] += sign * c.amounts[k]
		}
	}
}

// hasCompanions reports false if a job is placed without its leader or a member of its group.
func (x *exhaustive) hasCompanions() bool {
	for i, out := range x.chosen {
		absent := &x.problem.Jobs[i]
		needs := func(c *candidate) bool {
			return c != nil && (c.job.Group != "" && c.job.Group == absent.Group ||
				slices.ContainsFunc(c.job.After, func(l schedule.Link) bool { return l.Job == absent.ID }))
		}
		if out == nil && slices.ContainsFunc(x.chosen, needs) {
			return false
		}
	}
	return true
}

func (x *exhaustive) narrow(domains [][]*candidate, placed *candidate) [][]*candidate {
	narrowed := make([][]*candidate, len(domains))
	for k, domain := range domains {
		narrowed[k] = slices.DeleteFunc(slices.Clone(domain), func(c *candidate) bool { return !x.compatible(c, placed) })
	}
	return narrowed
}

// compatible reports whether c still has a chance now that another has been booked.
func (x *exhaustive) compatible(c, placed *candidate) bool {
	for _, hold := range c.holds() {
		if slices.ContainsFunc(placed.holds(), func(other *candidate) bool { return !x.fitsBeside(hold, other) }) {
			return false
		}
	}
	return follows(c, placed) && follows(placed, c)
}

func (x *exhaustive) fitsBeside(c, placed *candidate) bool {
	for k, id := range c.at.Resources {
		if !slices.Contains(placed.at.Resources, id) {
			continue
		}
		r := &x.problem.Resources[slices.IndexFunc(x.problem.Resources, func(r schedule.Resource) bool { return r.ID == id })]
		if slices.Max(x.used[id][c.begin/grain:c.finish/grain])+c.amounts[k] > r.Units() {
			return false
		}
		if r.Changeover != nil && c.job.Family != placed.job.Family && (c.begin == placed.finish || placed.begin == c.finish) {
			return false // the small problems have no changeover of 0 between families
		}
	}
	return true
}

func follows(c, leader *candidate) bool {
	for _, l := range c.job.After {
		gap := schedule.Duration(c.at.Start.Unix() - leader.at.End.Unix())
		if l.FromStart {
			gap = schedule.Duration(c.at.Start.Unix() - leader.at.Start.Unix())
		}
		if l.Job == leader.job.ID && (gap < l.MinGap || gap > basic.ValueOr(l.MaxGap, gap)) {
			return false
		}
	}
	return true
}
