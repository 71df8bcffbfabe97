package repair

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"reslot/repair/internal/model"
	"reslot/repair/internal/search"
	"reslot/schedule"
)

func loaded(b *testing.B, p *schedule.Problem) *Engine {
	b.Helper()
	e, _, err := Load(b.Context(), p, nil, schedule.Instant{}, Options{})
	if err != nil {
		b.Fatal(err)
	}
	return e
}

// BenchmarkRepair is one event at the default effort. It also reports what each move earns.
func BenchmarkRepair(b *testing.B) {
	for _, jobs := range []int{3_000, 30_000} {
		b.Run(fmt.Sprint(jobs), func(b *testing.B) {
			e, rng := loaded(b, network(jobs)), rand.New(rand.NewPCG(3, 3))
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				e.WhatIf(Batch{Events: [][]byte{disruption(rng, i)}})
			}
			for kind, c := range e.search.Counters {
				b.ReportMetric(float64(c.Gains)*search.StepsPerMilli/float64(max(1, c.Steps)), search.Moves[kind].Name+"-gains/ms")
			}
		})
	}
}

func BenchmarkLoad(b *testing.B) {
	p := network(30_000)
	b.ReportAllocs()
	for b.Loop() {
		loaded(b, p)
	}
}

func BenchmarkRestore(b *testing.B) {
	stored := loaded(b, network(30_000)).Snapshot()
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Restore(stored, Options{}); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkNextSlice is the time for which a re-optimisation holds up repairs.
func BenchmarkNextSlice(b *testing.B) {
	e := loaded(b, network(30_000))
	b.ReportAllocs()
	for b.Loop() {
		e.Optimization(0, 1).Next(schedule.Instant{})
	}
}

// BenchmarkSolve is a million steps, which should take about a tenth of a second.
func BenchmarkSolve(b *testing.B) {
	for name, p := range map[string]*schedule.Problem{"passes": passes(300), "network": network(900)} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Solve(b.Context(), p, Options{Steps: 1e6}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkSlack reports the jobs moved by an overrun of up to 20 minutes, and by an outage of up to
// an hour, on the same schedule loaded with more and more slack.
func BenchmarkSlack(b *testing.B) {
	for _, minutes := range []int{0, 5, 15, 30} {
		b.Run(fmt.Sprint(minutes, "m"), func(b *testing.B) {
			p := network(3000)
			p.Jobs, p.Slack = p.Jobs[:1800], schedule.Duration(60*minutes) // about two thirds full
			e, rng := loaded(b, p), rand.New(rand.NewPCG(6, 6))
			placements := e.Snapshot().Placements
			moved := func(event object) int { return e.WhatIf(Batch{Events: [][]byte{mustJSON(event)}}).Update.Score.Moved }
			var byOverruns, byOutages int
			for b.Loop() {
				job := p.Jobs[rng.IntN(len(p.Jobs))].ID
				if at, placed := placements[job]; placed {
					byOverruns += moved(object{"type": schedule.JobDelayed, "job": job, "at": at.End, "end": at.End.Unix() + 1 + rng.Int64N(1200)}) - 1
				}
				at := rng.IntN(100)*model.Day + rng.IntN(10*3600)
				byOutages += moved(object{"type": schedule.ResourceFailed, "resource": "east", "at": at, "end": at + 1 + rng.IntN(3600)})
			}
			b.ReportMetric(float64(byOverruns)/float64(b.N), "moved/overrun")
			b.ReportMetric(float64(byOutages)/float64(b.N), "moved/outage")
			b.ReportMetric(e.Score().Lost, "lost")
		})
	}
}
