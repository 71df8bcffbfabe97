package repair

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/model"
	"reslot/schedule"
)

// poorPlan gives a problem a valid schedule with plenty of room for improvement: one made for the
// opposite priorities.
func poorPlan(t *testing.T, p *schedule.Problem) *schedule.Problem {
	t.Helper()
	jobs := p.Jobs
	p.Jobs = slices.Clone(jobs)
	for i := range jobs {
		p.Jobs[i].Priority = new(10 - jobs[i].Worth())
	}
	solved, err := Solve(t.Context(), p, Options{})
	if err != nil {
		t.Fatal(err)
	}
	solved.Jobs, solved.Score = jobs, nil
	return solved
}

// Steps count every visit to a timeline, so they show a scan without a clock.
func TestAnEventCostsWhatItDisturbs(t *testing.T) {
	work := func(jobs int) (steps int64, touched int) {
		e, err := Restore(poorPlan(t, network(jobs)), Options{Steps: 1})
		if err != nil {
			t.Fatal(err)
		}
		rng, first := rand.New(rand.NewPCG(4, 4)), e.board.Steps
		for i := range 90 {
			turn, plan := e.runBatch(Batch{Events: [][]byte{disruption(rng, i)}})
			touched += len(e.board.Touched)
			turn.publish(plan)
		}
		return e.board.Steps - first, touched
	}
	smallSteps, smallTouched := work(1_200)
	largeSteps, largeTouched := work(24_000)
	if largeSteps > 2*smallSteps || largeTouched > 2*smallTouched {
		t.Errorf("twenty times the jobs took %d steps and touched %d jobs, up from %d and %d", largeSteps, largeTouched, smallSteps, smallTouched)
	}
}

func TestSlicesGainWhileEventsArrive(t *testing.T) {
	p := poorPlan(t, network(2400))
	p.Freeze = model.Day
	e, plan, err := Load(t.Context(), p, nil, schedule.Instant{}, Options{Steps: 2000})
	if err != nil {
		t.Fatal(err)
	}
	w, rng := &witness{T: t, applied: map[string]bool{}}, rand.New(rand.NewPCG(5, 5))
	w.see(e, plan)
	run, gains := e.Optimization(0, 1), 0
	for i, slice := 0, run.Next(schedule.Instant{}); slice != nil; i, slice = i+3, run.Next(schedule.Instant{}) {
		searched := make(chan struct{})
		go func() {
			slice.Search(t.Context())
			close(searched)
		}()
		w.see(e, e.Apply(Batch{Events: [][]byte{disruption(rng, i), disruption(rng, i+1), disruption(rng, i+2)}}))
		<-searched
		gain := e.Adopt(schedule.Instant{}, slice)
		w.seeGain(e, gain)
		gains += basic.Btoi(gain != nil)
	}
	if gains < 3 {
		t.Errorf("only %d slices were adopted", gains)
	}
}

// Each member of a chain, a group or a fan can lead a search to all the others.
func TestLargeFamiliesCostTheirSizeAndNotItsSquare(t *testing.T) {
	for name, c := range map[string]struct{ member, event string }{
		"chain fails":     {`"after": ["j%d"]`, `{"type": "resource.failed", "resource": "m"}`},
		"chain is late":   {`"after": ["j%d"]`, `{"type": "job.delayed", "job": "j0", "end": 7}`},
		"group is spoilt": {`"group": "g", "labels": {"n": "%d"}`, `{"type": "job.added", "job": {"id": "x", "group": "g", "duration": 1, "windows": []}}`},
		"fan is cut":      {`"after": ["j0"], "labels": {"n": "%d"}`, `{"type": "job.cancelled", "job": "j0"}`},
	} {
		t.Run(name, func(t *testing.T) {
			steps := func(size int) int64 {
				jobs := []string{`{"id": "j0", "duration": 1, "needs": ["m"]}`}
				for i := range size {
					jobs = append(jobs, fmt.Sprintf(`{"id": "j%d", "duration": 1, "needs": ["m"], `+c.member+"}", i+1, i))
				}
				s := newScene(t, `{"start": 0, "resources": [{"id": "m"}], "jobs": [`+strings.Join(jobs, ",")+"]}")
				before := s.engine.board.Steps
				s.send(c.event)
				return s.engine.board.Steps - before
			}
			if small, large := steps(500), steps(2000); large > 6*small {
				t.Errorf("four times the jobs took %d steps, up from %d", large, small)
			}
		})
	}
}
