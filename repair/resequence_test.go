package repair

import (
	"fmt"
	"strings"
	"testing"

	"reslot/repair/internal/board"
	"reslot/repair/internal/reopt"
	"reslot/repair/internal/search"
	"reslot/schedule"
)

// paintShop has twelve jobs in three colours on one booth. A pinned green job comes first, and the
// cheap changeovers run green, blue, red: 12 × 100 + 50 of work and 2 × 10 of changeover at best.
func paintShop(t *testing.T, needs string) *schedule.Problem {
	t.Helper()
	jobs := []string{`{id: primer, duration: 50, family: green, needs: [booth], pin: {start: 0}}`}
	for i := range 12 {
		family := []string{"red", "blue", "green"}[i%3]
		jobs = append(jobs, fmt.Sprintf(`{id: j%d, duration: 100, family: %s, needs: [%s]}`, i, family, needs))
	}
	p, err := schedule.Parse(fmt.Appendf(nil, `
start: 0
weights: {makespan: 1}
resources:
  - {id: booth, changeover: {default: 300, matrix: {green: {blue: 10}, blue: {red: 10}}}}
  - {id: crew, capacity: 3}
jobs: [%s]`, strings.Join(jobs, ", ")), "paint.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestResequencingKeepsChangeoversToFixedWork(t *testing.T) {
	for _, needs := range []string{"booth", "booth, crew"} {
		turn, err := load(paintShop(t, needs), nil, schedule.Instant{}, Options{})
		if err != nil {
			t.Fatal(err)
		}
		turn.search.PlaceGreedily(turn.repair.Pending)
		const best = 1270
		if turn.board.LastEnd() <= best {
			t.Fatalf("needs %s: the greedy schedule leaves nothing to gain", needs)
		}
		cut := reopt.Whole(turn.search)
		cut.Resequence(search.NewEffort(t.Context(), &cut.Board.Steps, 10*search.StepsPerMilli, 0))
		cut.Adopt(turn.search, board.Value.Less)
		if end := turn.board.LastEnd(); end != best || turn.board.Totals.Unscheduled > 0 {
			t.Errorf("needs %s: ends at %d with %d left out, want %d", needs, end, turn.board.Totals.Unscheduled, best)
		}
	}
}
