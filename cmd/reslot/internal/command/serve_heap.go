package command

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// paceCollector has the garbage collector let a large heap grow by a margin, not double. Nearly all of such a heap
// is schedules, which stay. It does nothing where the operator has paced the collector.
func paceCollector() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		afterCollection(100)
	}
}

// afterCollection sets the pace once the next collection is over, and so on for ever.
func afterCollection(percent int) {
	runtime.AddCleanup(new(*byte), func(last int) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		next := growthPercent(live[0].Value.Uint64())
		if next != last {
			debug.SetGCPercent(next)
		}
		afterCollection(next)
	}, percent)
}

// growthPercent returns the GOGC for a live heap of so many bytes.
func growthPercent(live uint64) int {
	const margin, least, most = 256 << 20, 10, 100
	return int(min(max(100*margin/max(1, live), least), most))
}
