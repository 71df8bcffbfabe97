package shop

import "testing"

// BenchmarkImprove gives each method the same steps, so ns/step shows how truly it counts them.
func BenchmarkImprove(b *testing.B) {
	for _, c := range []struct {
		name  string
		shape shape
	}{
		{"tabu", shape{}},
		{"tabu with changeovers", shape{changeovers: true}},
		{"anneal", shape{moves: true, dues: true}},
		{"genetic", shape{shared: true}},
		{"genetic with moves", shape{shared: true, moves: true}},
	} {
		c.shape.tasks, c.shape.resources, c.shape.second = 200, 8, 60
		p := randomProblem(1, c.shape)
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			var steps int64
			for b.Loop() {
				steps += Improve(p, Effort{Steps: 200_000}).Steps
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(steps), "ns/step")
		})
	}
}

func BenchmarkTabuIteration(b *testing.B) {
	s := newSearch(randomProblem(1, shape{tasks: 200, resources: 8, second: 60}), Effort{})
	t := newTabuSearch(s)
	t.improve(s.best, 0)
	b.ReportAllocs()
	for b.Loop() {
		last, _ := t.lastTask(t.finals)
		t.iteration++
		t.chooseMove(last)
		t.makeMove()
	}
}

func BenchmarkAnnealMove(b *testing.B) {
	s := newSearch(randomProblem(1, shape{tasks: 200, resources: 8, second: 60, moves: true}), Effort{})
	a := newAnnealer(s)
	a.begin(s.best)
	b.ReportAllocs()
	for b.Loop() {
		a.step(a.coarse)
	}
}

func BenchmarkJustify(b *testing.B) {
	br := newGeneticSearch(newSearch(randomProblem(1, shape{tasks: 200, resources: 4, second: 60, shared: true}), Effort{}))
	br.randomChild(0)
	b.ReportAllocs()
	for b.Loop() {
		br.justify(br.spare, br.child)
	}
}
