package command

import "testing"

func TestOnlyALargeHeapIsCollectedSooner(t *testing.T) {
	for megabytes, want := range map[uint64]int{0: 100, 400: 100, 800: 50, 10_000: 20} {
		if got := growthPercent(megabytes << 20); got != want {
			t.Errorf("%d MiB may grow by %d%%, not %d%%", megabytes, got, want)
		}
	}
}
