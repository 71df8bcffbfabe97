package timeline

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestEditsAtBothEndsOfALongListKeepItsOrder(t *testing.T) {
	var l list[int]
	var want []int64
	rng := rand.New(rand.NewPCG(1, 1))
	for step := range 12_000 {
		i := min(len(want), rng.IntN(300))
		if step%2 == 0 {
			i = len(want) - i
		}
		if i < len(want) && step%5 == 0 {
			l.remove(i)
			want = slices.Delete(want, i, i+1)
		} else {
			l.insert(i, int64(step), 0)
			want = slices.Insert(want, i, int64(step))
		}
	}
	if l.gapAt > 300 {
		t.Errorf("the gap has followed an edit at the end, to %d", l.gapAt)
	}
	for i, time := range want {
		if l.len() != len(want) || l.at(i).time != time {
			t.Fatalf("item %d of %d is %d, and not %d of %d", i, l.len(), l.at(i).time, time, len(want))
		}
	}
}
