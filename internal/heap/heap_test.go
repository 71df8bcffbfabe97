package heap

import "testing"

func TestOnlyALargeHeapIsCollectedSooner(t *testing.T) {
	for megabytes, want := range map[uint64]int{0: 100, 256: 100, 512: 50, 10_000: 10} {
		if got := growthPercent(megabytes << 20); got != want {
			t.Errorf("%d MiB may grow by %d%%, not %d%%", megabytes, got, want)
		}
	}
}
