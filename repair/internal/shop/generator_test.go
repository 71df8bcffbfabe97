package shop

import (
	"math/rand/v2"
	"slices"
)

// shape says what a random Problem holds.
type shape struct {
	tasks, resources int
	// shared allows capacities above 1 and several resources at once.
	shared bool
	// moves, dues and prices add those parts to the cost.
	moves, dues, prices bool
	// obstacles adds blocks, windows, setups, gaps, milestones and baselines outside the windows.
	obstacles bool
	// changeovers gives them to some of the resources of capacity 1.
	changeovers bool
	// second scales every time, and epoch shifts it.
	second, epoch int64
}

const kinds = 6

type generator struct {
	*rand.Rand
	shape
	*Problem
}

// randomShape draws every mix of features in turn.
func randomShape(seed uint64, tasks int) shape {
	has := func(bit int) bool { return seed>>bit&1 == 1 }
	s := shape{tasks, 1 + int(seed%3) + tasks/10, has(0), has(1), has(2), has(3), seed%5 > 0, false, 1, 0}
	if has(4) {
		s.second, s.epoch = 61, 1_800_000_000
	} else if has(5) {
		s.epoch = -1000
	}
	return s
}

// randomProblem builds the Current plan first, and then obstacles that leave it valid.
func randomProblem(seed uint64, s shape) *Problem {
	g := generator{rand.New(rand.NewPCG(seed, 1)), s, &Problem{LastFixedEnd: s.epoch, MakespanWeight: 10}}
	if s.dues && g.IntN(2) == 0 {
		g.MakespanWeight = 0
	}
	if s.moves {
		g.MoveWeight, g.ShiftWeight = g.Int64N(20)*s.second, g.Int64N(3)/2
	}
	for range s.resources {
		g.Resources = append(g.Resources, g.resource())
	}
	holds := make([][]Block, s.resources)
	for r := range holds {
		holds[r] = slices.Clone(g.Resources[r].Blocks)
	}
	for range s.tasks {
		t := g.task()
		g.placeFirstFit(&t, holds)
		g.restrict(&t)
		g.Tasks = append(g.Tasks, t)
	}
	for r := range g.Resources {
		if s.changeovers && g.Resources[r].Capacity == 1 {
			g.addChangeover(&g.Resources[r])
		}
	}
	return g.Problem
}

// addChangeover draws gaps, which obey no triangle rule, and keeps those that leave Current valid.
func (g *generator) addChangeover(r *Resource) {
	var gaps [kinds][kinds]int64
	r.Changeover = &Changeover{Gap: func(first, second int32) int64 { return gaps[first][second] }}
	for _, b := range r.Blocks {
		if g.IntN(2) == 0 {
			r.Changeover.Fixed = append(r.Changeover.Fixed, Hold{b.Start, b.End, g.Int32N(kinds)})
		}
	}
	for k := range kinds * kinds {
		gap := &gaps[k/kinds][k%kinds]
		if *gap = g.time(12); verifyChangeovers(g.Problem, currentPlan(g.Problem)) != nil {
			*gap = 0
		}
	}
}

func (g *generator) time(limit int64) int64 { return g.Int64N(limit * g.second) }

// sometimes is a short time in one case of three where there are obstacles, and else 0.
func (g *generator) sometimes() int64 {
	if g.obstacles && g.IntN(3) == 0 {
		return g.time(4)
	}
	return 0
}

func (g *generator) resource() Resource {
	r := Resource{Capacity: 1}
	if g.shared {
		r.Capacity = []int{1, 2, 3, 8, 1_000_000_000}[g.IntN(5)]
	}
	for at := g.epoch; g.obstacles && g.IntN(3) > 0; {
		start := at + g.time(10)
		at = start + 1 + g.time(5)
		r.Blocks = append(r.Blocks, Block{start, at, 1 + g.IntN(r.Capacity)})
	}
	return r
}

func (g *generator) task() Task {
	t := Task{Due: Forever, Kind: g.Int32N(kinds)}
	for range 1 + g.IntN(3) {
		t.Options = append(t.Options, g.option())
	}
	for len(g.Tasks) > 0 && g.IntN(2) == 0 {
		t.After = append(t.After, Link{g.IntN(len(g.Tasks)), g.sometimes(), g.obstacles && g.IntN(4) == 0})
	}
	if g.dues && g.IntN(2) == 0 {
		t.Due, t.LateWeight = g.epoch+g.time(int64(2*g.tasks)), g.Int64N(5)
	}
	return t
}

func (g *generator) option() Option {
	o := Option{Length: 1 + g.time(6), Windows: []Window{{g.epoch, Forever}}}
	if g.prices {
		o.Cost = g.time(20)
	}
	if g.obstacles && g.IntN(12) == 0 {
		o.Length = 0
		return o
	}
	o.Setup, o.Teardown = g.sometimes(), g.sometimes()
	for _, r := range g.Perm(g.resources) {
		o.Uses = append(o.Uses, Use{r, 1 + g.IntN(g.Resources[r].Capacity)})
		if !g.shared || g.IntN(3) == 0 {
			break
		}
	}
	return o
}

func (g *generator) placeFirstFit(t *Task, holds [][]Block) {
	t.Current = Choice{g.IntN(len(t.Options)), g.epoch + g.time(5)}
	o := t.Options[t.Current.Option]
	for _, link := range t.After {
		earlier := g.Tasks[link.Task]
		end := earlier.Current.Start + earlier.Options[earlier.Current.Option].Length
		if link.FromStart {
			end = earlier.Current.Start
		}
		t.Current.Start = max(t.Current.Start, end+link.Gap)
	}
	hold := func(use Use) Block {
		return Block{t.Current.Start - o.Setup, t.Current.Start + o.Length + o.Teardown, use.Amount}
	}
	overloads := func(use Use) bool {
		all := slices.Concat(holds[use.Resource], []Block{hold(use)})
		return slices.ContainsFunc(all, func(b Block) bool {
			return b.Start < hold(use).End && b.End > hold(use).Start &&
				usedAt(all, b.Start) > g.Resources[use.Resource].Capacity
		})
	}
	for slices.ContainsFunc(o.Uses, overloads) {
		t.Current.Start += 2 * g.second
	}
	for _, use := range o.Uses {
		holds[use.Resource] = append(holds[use.Resource], hold(use))
	}
}

// restrict gives a placed task a baseline and narrower windows.
func (g *generator) restrict(t *Task) {
	t.HasBaseline, t.Baseline = g.IntN(8) > 0, t.Current
	if g.IntN(2) == 0 {
		t.Baseline = Choice{g.IntN(len(t.Options)+1) - 1, max(g.epoch, t.Current.Start-g.time(8))}
	}
	t.BaselineAllowed = t.HasBaseline && t.Baseline.Option >= 0 && (t.Baseline == t.Current || g.IntN(4) > 0)
	for k := range t.Options {
		if g.obstacles && g.IntN(3) == 0 {
			t.Options[k].Windows = g.windows(t, k)
		}
	}
}

func (g *generator) windows(t *Task, option int) (windows []Window) {
	for at := g.epoch + g.time(5); g.IntN(4) > 0; {
		last := at + g.time(12)
		windows, at = append(windows, Window{at, last}), last+2+g.time(5)
	}
	start := t.Current.Start
	if option != t.Current.Option || t.BaselineAllowed && t.Baseline == t.Current {
		return windows
	}
	windows = slices.DeleteFunc(windows, func(w Window) bool { return w.Last >= start })
	return append(windows, Window{start, start + g.time(20)})
}

func currentPlan(p *Problem) []Choice {
	plan := make([]Choice, len(p.Tasks))
	for i := range plan {
		plan[i] = p.Tasks[i].Current
	}
	return plan
}
