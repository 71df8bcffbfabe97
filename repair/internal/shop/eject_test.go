package shop

import "testing"

// fullLine packs a resource with tasks of one second, each at its baseline and free to go up to reach seconds
// later. The first has lost its baseline, and waits at the far end, where it is very late.
func fullLine(tasks int, reach int64, capacity int, changeover *Changeover) *Problem {
	p := &Problem{MoveWeight: 10, Resources: []Resource{{Capacity: capacity, Changeover: changeover}}}
	end := int64(tasks/capacity) + 1
	for i := range tasks + 1 {
		start := int64(i-1)/int64(capacity) + 1
		task := Task{
			Options: []Option{{Length: 1, Uses: []Use{{0, 1}}, Windows: []Window{{start, start + reach}}}},
			Current: Choice{0, start}, Baseline: Choice{0, start}, HasBaseline: true, BaselineAllowed: true,
		}
		if i == 0 {
			task.Options[0].Windows, task.Current.Start = []Window{{1, end}}, end
			task.Baseline.Start, task.BaselineAllowed, task.Due, task.LateWeight = 0, false, 2, 100
		}
		p.Tasks = append(p.Tasks, task)
	}
	return p
}

func TestAChainOfEjectionsMovesFewWherePushingWouldMoveAll(t *testing.T) {
	noGap := &Changeover{Gap: func(_, _ int32) int64 { return 0 }}
	for name, p := range map[string]*Problem{
		"machine": fullLine(60, 10, 1, nil), "changeovers": fullLine(60, 10, 1, noGap), "pool": fullLine(180, 10, 3, nil),
	} {
		plan := Improve(p, Effort{Steps: 100_000}).Choices
		if err := verify(p, plan); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		// The task itself, and one in every ten of the 60 seconds.
		if cost, least := fullCost(p, plan), 7*p.MoveWeight; cost > least+p.MoveWeight {
			t.Errorf("%s: the repair costs %d, and the best %d", name, cost, least)
		}
	}
}

// Alone, so that no other method's plan hides a fault.
func TestEjectionsKeepEveryRuleAndCountTheirCost(t *testing.T) {
	improved := 0
	for seed := range uint64(600) {
		shape := randomShape(seed, 1+int(seed%37))
		shape.changeovers = seed%7 < 3
		p := randomProblem(seed, shape)
		s := newSearch(p, Effort{Seed: seed, Steps: 3000})
		before := s.bestCost
		s.eject(1, hotEjection)
		if err := verify(p, s.best); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		gain := fullCost(p, currentPlan(p)) - fullCost(p, s.best)
		if gain != before-s.bestCost {
			t.Fatalf("seed %d: gained %d, and the search counted %d", seed, gain, before-s.bestCost)
		}
		if gain > 0 {
			improved++
		}
	}
	if improved < 500 {
		t.Errorf("only %d of 600 careless plans were improved", improved)
	}
}
