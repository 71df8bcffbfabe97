package pack

import (
	"math/rand/v2"
	"testing"
)

const horizon = 14

func randomProblem(rng *rand.Rand, tasks int) *Problem {
	p := &Problem{Lanes: 2, Rate: 1}
	for range tasks {
		full := 2 + rng.Int64N(5)
		task := Task{Worth: float64(full + rng.Int64N(3)), Current: Choice{Option: -1}}
		for range 2 {
			release := rng.Int64N(horizon - full)
			o := Option{Lane: rng.IntN(2), Release: release, Deadline: min(horizon, release+full+rng.Int64N(3)), Least: full - rng.Int64N(2), Full: full}
			if rng.IntN(6) == 0 {
				o = Option{Also: []int{1}, Release: release, Deadline: release + o.Least, Least: o.Least, Full: o.Least, Cut: full - o.Least}
			}
			task.Options = append(task.Options, o)
		}
		p.Tasks = append(p.Tasks, task)
	}
	return p
}

// take marks a choice's seconds on its lanes, and returns what it loses. It fails if one was taken.
func take(busy *[2]uint32, task *Task, c Choice) (loss float64, ok bool) {
	if c.Option < 0 {
		return task.Worth, true
	}
	o := task.Options[c.Option]
	ok = o.Release <= c.Begin && c.End <= o.Deadline && o.Least <= c.End-c.Begin && c.End-c.Begin <= o.Full
	for _, lane := range append([]int{o.Lane}, o.Also...) {
		seconds := uint32(1)<<c.End - uint32(1)<<c.Begin
		ok, busy[lane] = ok && busy[lane]&seconds == 0, busy[lane]|seconds
	}
	return float64(o.Cut + o.Full - (c.End - c.Begin)), ok
}

func leastLoss(tasks []Task, busy [2]uint32) float64 {
	if len(tasks) == 0 {
		return 0
	}
	best := tasks[0].Worth + leastLoss(tasks[1:], busy)
	for k, o := range tasks[0].Options {
		for begin := o.Release; begin < o.Deadline; begin++ {
			for end := begin + o.Least; end <= begin+o.Full; end++ {
				after := busy
				if loss, ok := take(&after, &tasks[0], Choice{Option: k, Begin: begin, End: end}); ok {
					best = min(best, loss+leastLoss(tasks[1:], after))
				}
			}
		}
	}
	return best
}

func budget(steps int64) Effort {
	var spent int64
	return Effort{Spend: func(more int64) float64 {
		spent += more
		return float64(spent) / float64(steps)
	}}
}

func TestImproveAgreesWithBruteForce(t *testing.T) {
	for seed := range uint64(60) {
		p := randomProblem(rand.New(rand.NewPCG(seed, 0)), 7)
		want := leastLoss(p.Tasks, [2]uint32{})
		// The second search starts from the first one's answer, and has no budget to lose it in.
		for _, steps := range []int64{60_000, 1} {
			var busy [2]uint32
			var got float64
			for i, choice := range Improve(p, budget(steps)) {
				loss, ok := take(&busy, &p.Tasks[i], choice)
				if got, p.Tasks[i].Current = got+loss, choice; !ok {
					t.Fatalf("seed %d: task %d may not be at %+v", seed, i, choice)
				}
			}
			if got != want {
				t.Errorf("seed %d, %d steps: lost %v, but %v is possible", seed, steps, got, want)
			}
		}
	}
}

func BenchmarkThousandSteps(b *testing.B) {
	p := randomProblem(rand.New(rand.NewPCG(1, 0)), 12)
	b.ReportAllocs()
	b.ResetTimer()
	Improve(p, budget(1000*int64(b.N)))
}
