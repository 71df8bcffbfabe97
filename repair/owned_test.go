package repair

import (
	"testing"

	"reslot/schedule"
)

// TestOwnedChangesNoResult loads random problems, and loads them over themselves, with and without Owned.
func TestOwnedChangesNoResult(t *testing.T) {
	for seed := range uint64(30) {
		file := string(newGenerator(seed).problem())
		var engines [2]*Engine
		for range 2 {
			var results [2]string
			for i, owned := range []bool{false, true} {
				e, plan, err := Load(t.Context(), mustParse(t, file), engines[i], schedule.Instant{}, Options{Seed: seed, Steps: 3000, Owned: owned})
				if err != nil {
					t.Fatal(err)
				}
				whole := *plan.Delta.Whole
				if owned {
					whole.Placements, whole.Reasons = byJob(plan.Delta.Standings)
				}
				plan.Update.TookMicros = 0
				engines[i], results[i] = e, string(mustJSON([]any{&whole, plan.Update, e.Snapshot()}))
			}
			if results[0] != results[1] {
				t.Fatalf("seed %d gave\n%s\nand with Owned\n%s", seed, results[0], results[1])
			}
		}
	}
}

func byJob(standings []schedule.Standing) (map[string]schedule.Placement, map[string]string) {
	placements, reasons := map[string]schedule.Placement{}, map[string]string{}
	for _, s := range standings {
		if s.Placement != nil {
			placements[s.Job] = *s.Placement
		}
		reasons[s.Job] = s.Reason
	}
	return placements, reasons
}
