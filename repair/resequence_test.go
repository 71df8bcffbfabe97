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

// Weights only scale this problem's cost, so the best order is the same for all: by priority a second.
func TestResequencingWithTheLargestWeights(t *testing.T) {
	var jobs []string
	var best int64
	for i := range int64(30) {
		jobs = append(jobs, fmt.Sprintf(`{id: j%d, duration: 1000, priority: %d, due: 0, needs: [m]}`, i, 30_000*(i+1)))
		best += 30_000 * (i + 1) * 1000 * (30 - i)
	}
	for _, weight := range []int64{1, 1e12} {
		p := mustParse(t, fmt.Sprintf(`{start: 0, weights: {late: %d}, resources: [{id: m}], jobs: [%s]}`, weight, strings.Join(jobs, ", ")))
		turn, err := load(p, nil, schedule.Instant{}, Options{})
		if err != nil {
			t.Fatal(err)
		}
		for j := range turn.board.Jobs { // the worst order
			def, start := turn.board.Jobs[j].Def, int64(1000*j)
			turn.board.Set(int32(j), def.Placement(0, def.Modes[0].Needs.Assignments[0], start, start+1000))
		}
		cut := reopt.Whole(turn.search)
		cut.Resequence(search.NewEffort(t.Context(), &cut.Board.Steps, 10*search.StepsPerMilli, 0))
		if late := cut.Board.Totals.Late; late != best {
			t.Errorf("with a weight of %d, lateness is %d, want %d", weight, late, best)
		}
	}
}
