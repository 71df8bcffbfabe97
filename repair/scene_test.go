package repair

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"reslot/schedule"
)

// A scene is an engine on a small problem, with a witness to every revision.
type scene struct {
	*witness
	engine *Engine
	last   schedule.Update
}

func newScene(t *testing.T, problem string) *scene {
	t.Helper()
	s := &scene{witness: &witness{T: t, applied: map[string]bool{}}}
	s.load(problem)
	return s
}

// load loads a problem, over the scene's schedule if it has one.
func (s *scene) load(problem string) {
	s.Helper()
	engine, plan, err := Load(s.Context(), mustParse(s.T, problem), s.engine, schedule.Instant{}, Options{})
	if err != nil {
		s.Fatal(err)
	}
	s.engine, s.last = engine, plan.Update
	s.see(engine, plan)
}

// send applies events as one burst.
func (s *scene) send(events ...string) {
	s.Helper()
	batch := Batch{Applied: func(id string) bool { return s.applied[id] }}
	for _, event := range events {
		batch.Events = append(batch.Events, []byte(event))
	}
	plan := s.engine.Apply(batch)
	s.last = plan.Update
	s.see(s.engine, plan)
}

func show(at *schedule.Placement) string {
	if at == nil {
		return "out"
	}
	if len(at.Pieces) > 0 {
		var pieces []string
		for i := range at.Pieces {
			pieces = append(pieces, show(&at.Pieces[i]))
		}
		return strings.TrimSpace(strings.Join(pieces, ", ") + " " + string(at.State))
	}
	return strings.TrimSpace(fmt.Sprintf("%s-%s %s %s", at.Start, at.End, strings.Join(at.Resources, "+"), at.State))
}

// wantAt takes pairs of a job and its place, such as "10-20 north" or "out".
func (s *scene) wantAt(pairs ...string) {
	s.Helper()
	for pair := range slices.Chunk(pairs, 2) {
		var at *schedule.Placement
		if p, placed := s.stored.Placements[pair[0]]; placed {
			at = &p
		}
		if got := show(at); got != pair[1] {
			s.Errorf("%s is at %q, want %q", pair[0], got, pair[1])
		}
	}
}

func (s *scene) wantChanged(jobs ...string) {
	s.Helper()
	var got []string
	for _, c := range s.last.Changes {
		got = append(got, c.Job)
	}
	if slices.Sort(got); !slices.Equal(got, jobs) {
		s.Errorf("the update changes %v, want %v", got, jobs)
	}
}

func (s *scene) wantReason(job, text string) {
	s.Helper()
	if got := s.stored.Reasons[job]; !strings.Contains(got, text) {
		s.Errorf("the reason for %s is %q, want it to say %q", job, got, text)
	}
}
