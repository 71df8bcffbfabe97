package timeline

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

const horizon = 200

// TestTimelineAgreesWithACountOfEachSecond makes random edits, and asks every question after each.
func TestTimelineAgreesWithACountOfEachSecond(t *testing.T) {
	for seed := range uint64(30) {
		rng := rand.New(rand.NewPCG(seed, 0))
		var line Timeline
		line.Reset()
		var levels [horizon]Level
		var holds []Hold
		span := func() (begin, end int64) {
			begin = rng.Int64N(horizon - 1)
			return begin, min(horizon, begin+1+rng.Int64N([]int64{5, 20, horizon}[rng.IntN(3)]))
		}
		for job := range int32(200) {
			begin, end := span()
			h, open := Hold{begin, end, job, 1 + rng.Int32N(2)}, int64(-1)
			switch roll := rng.IntN(5); {
			case roll == 0:
				open, h.Amount = rng.Int64N(20), 0
				line.SetOpen(begin, end, open)
			case roll < 3 && len(holds) > 0:
				i := rng.IntN(len(holds))
				h = holds[i]
				holds = slices.Delete(holds, i, i+1)
				line.Remove(h)
				h.Amount = -h.Amount
			default:
				holds = append(holds, h)
				line.Add(h)
			}
			for at := h.Begin; at < h.End; at++ {
				levels[at].Used += int64(h.Amount)
				if open >= 0 {
					levels[at].Open = open
				}
			}
			begin, end = span()
			checkHolds(t, &line, holds, begin, end)
			checkLevels(t, &line, levels[begin:end], begin, Want{Amount: 1 + rng.Int64N(3), Least: 1 + rng.Int64N(6), Full: horizon})
		}
	}
}

func checkHolds(t *testing.T, line *Timeline, holds []Hold, begin, end int64) {
	t.Helper()
	want := slices.DeleteFunc(slices.Clone(holds), func(h Hold) bool { return h.End <= begin || h.Begin >= end })
	slices.SortFunc(want, func(a, b Hold) int {
		return cmp.Or(cmp.Compare(a.Begin, b.Begin), cmp.Compare(a.End, b.End), cmp.Compare(a.Job, b.Job))
	})
	if got := line.Overlapping(nil, begin, end); !slices.Equal(got, want) {
		t.Fatalf("over [%d, %d) got %v, want %v", begin, end, got, want)
	}
}

func checkLevels(t *testing.T, line *Timeline, levels []Level, begin int64, want Want) {
	t.Helper()
	end := begin + int64(len(levels))
	var got []Level
	for step := range line.Steps(begin, end) {
		if len(got) > 0 && got[len(got)-1] == step.Level {
			t.Fatalf("the steps that meet at %d are equal", step.Begin)
		}
		got = append(got, slices.Repeat([]Level{step.Level}, int(step.End-step.Begin))...)
	}
	if !slices.Equal(got, levels) {
		t.Fatalf("from %d got %v, want %v", begin, got, levels)
	}
	first, last := begin, begin
	for _, level := range levels {
		if level.Open-level.Used >= want.Amount {
			last++
			continue
		}
		if last-first >= want.Least {
			break
		}
		first, last = last+1, last+1
	}
	if last-first < want.Least {
		first, last = end, end
	}
	if a, b, _ := line.Room(begin, end, want); a != first || b != last {
		t.Fatalf("room for %+v in [%d, %d) is [%d, %d), want [%d, %d)", want, begin, end, a, b, first, last)
	}
}

func TestSpansFindWhatOverlaps(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	var spans Spans
	var all []Hold
	for range 2000 {
		begin := rng.Int64N(horizon)
		if i := rng.IntN(40); i < len(all) {
			spans.Remove(all[i].Job, all[i].Begin, all[i].End)
			all = slices.Delete(all, i, i+1)
		} else {
			h := Hold{Begin: begin, End: begin + []int64{1, rng.Int64N(50), Forever}[rng.IntN(3)], Job: rng.Int32N(5)}
			spans.Add(h.Job, h.Begin, h.End)
			all = append(all, h)
		}
		var want []int32
		for _, h := range all {
			if h.Begin < begin+7 && h.End > begin {
				want = append(want, h.Job)
			}
		}
		got := slices.Collect(spans.Overlapping(begin, begin+7))
		slices.Sort(got)
		if slices.Sort(want); !slices.Equal(got, want) {
			t.Fatalf("at %d got %v, want %v", begin, got, want)
		}
	}
}

func TestLatestFollowsTheGreatest(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	var latest Latest
	times := slices.Repeat([]int64{-Forever}, 100)
	for i := range 2000 {
		id := rng.IntN(min(len(times), i+1))
		times[id] = rng.Int64N(500)
		latest.Set(int32(id), times[id])
		if want := slices.Max(times); latest.Time() != want || int(latest.ID()) != slices.Index(times, want) {
			t.Fatalf("got %d for %d, want %d", latest.Time(), latest.ID(), want)
		}
	}
}

func BenchmarkMoveAHold(b *testing.B) {
	var line Timeline
	line.Reset()
	line.SetOpen(0, Forever, 1)
	for job := range int32(50_000) {
		line.Add(Hold{int64(job) * 10, int64(job)*10 + 8, job, 1})
	}
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		h := line.At(20_000 + i%100)
		line.Remove(h)
		line.Room(h.Begin-50, h.End+50, Want{Amount: 1, Least: 8, Full: 8})
		line.Add(h)
	}
}
