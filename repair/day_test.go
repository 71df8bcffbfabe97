package repair

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"slices"
	"testing"

	"reslot/repair/internal/basic"
	"reslot/schedule"
)

// An outcome is what has to hold after a case's last event.
type outcome struct {
	// At has some fields of a job's placement, or null for none.
	At map[string]*schedule.Placement
	// From has the earliest start of a job that is placed, and Near a start and the distance allowed.
	From map[string]schedule.Instant
	Near map[string][2]schedule.Instant
	// The score is no worse than these.
	Lost        *float64
	Unscheduled *int
	// The job's last reason matches one pattern, and does not match the other.
	Says, Never map[string]string
}

// TestAnOrdinaryDay plays late reports, false alarms and the like, once straight through and once
// with a restart before each event.
func TestAnOrdinaryDay(t *testing.T) { playCases(t, "testdata/day.jsonl") }

// TestShiftsPiecesStockAndShares does the same for calendars, pauses, splits, stock, owners and the sky.
func TestShiftsPiecesStockAndShares(t *testing.T) { playCases(t, "testdata/model.jsonl") }

func playCases(t *testing.T, path string) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(data) {
		var c struct {
			Name    string
			Problem json.RawMessage
			Events  []json.RawMessage
			Expect  outcome
		}
		if err := json.Unmarshal(line, &c); err != nil {
			t.Fatal(err)
		}
		for _, restarts := range []bool{false, true} {
			t.Run(fmt.Sprint(c.Name, "/restarts=", restarts), func(t *testing.T) {
				s := newScene(t, string(c.Problem))
				for _, event := range c.Events {
					if restarts {
						s.restart()
					}
					s.send(string(event))
					if answer := s.last.Events[0]; answer.Status != schedule.Applied {
						t.Fatal(answer.Error)
					}
				}
				s.wantPlaces(&c.Expect)
				s.wantScoreAndReasons(&c.Expect)
			})
		}
	}
}

// restart replaces the engine by one made from what was stored.
func (s *scene) restart() {
	s.Helper()
	engine, err := Restore(mustParse(s.T, string(mustJSON(s.stored))), Options{})
	if err != nil {
		s.Fatal(err)
	}
	s.engine = engine
}

func sameTimes(a, b schedule.Placement) bool { return a.Start == b.Start && a.End == b.End }

func (s *scene) wantPlaces(want *outcome) {
	for job, fields := range want.At {
		at, placed := s.stored.Placements[job]
		if placed != (fields != nil) || placed && (fields.Start.Or(at.Start.Unix()) != at.Start.Unix() ||
			fields.End.Or(at.End.Unix()) != at.End.Unix() || fields.Resources != nil && !slices.Equal(fields.Resources, at.Resources) ||
			fields.Pieces != nil && !slices.EqualFunc(fields.Pieces, at.Pieces, sameTimes)) {
			s.Errorf("%s is at %v, want %s", job, at, show(fields))
		}
	}
	for job, start := range want.From {
		if at, placed := s.stored.Placements[job]; !placed || at.Start.Unix() < start.Unix() {
			s.Errorf("%s is at %v, want it from %s", job, at, start)
		}
	}
	for job, near := range want.Near {
		if at, placed := s.stored.Placements[job]; !placed || basic.Abs(at.Start.Unix()-near[0].Unix()) > near[1].Unix() {
			s.Errorf("%s is at %v, want it near %s", job, at, near[0])
		}
	}
}

func (s *scene) wantScoreAndReasons(want *outcome) {
	score := s.last.Score
	if score.Lost > basic.ValueOr(want.Lost, score.Lost) || score.Unscheduled > basic.ValueOr(want.Unscheduled, score.Unscheduled) {
		s.Errorf("the score is %+v", score)
	}
	for matches, patterns := range map[bool]map[string]string{true: want.Says, false: want.Never} {
		for job, pattern := range patterns {
			if reason := s.stored.Reasons[job]; regexp.MustCompile(pattern).MatchString(reason) != matches {
				s.Errorf("the reason for %s is %q; matching %q should be %v", job, reason, pattern, matches)
			}
		}
	}
}
