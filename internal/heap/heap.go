// Package heap has the garbage collector let a large heap grow by a margin, not double, while a load is under way.
// Nearly all of such a heap is schedules, which stay. At other times that would only cost collections.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
)

const usualPercent = 100

var loads atomic.Int32

// A Load counts as under way from Begin to End. The zero Load has not begun.
type Load struct{ begun int32 }

// Begin has the heap kept tight from the next collection on.
func (l *Load) Begin() {
	l.begun++
	loads.Add(1)
}

// End may be called on a Load that never began.
func (l *Load) End() { loads.Add(-l.begun) }

// Pace takes charge of the process's collector, unless the operator has. Without it a Load has no effect.
func Pace() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		afterCollection(usualPercent)
	}
}

// afterCollection sets the pace once the next collection is over, and so on for ever.
func afterCollection(percent int) {
	runtime.AddCleanup(new(*byte), func(last int) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		next := usualPercent
		if loads.Load() > 0 {
			next = growthPercent(live[0].Value.Uint64())
		}
		if next != last {
			debug.SetGCPercent(next)
		}
		afterCollection(next)
	}, percent)
}

// growthPercent returns the GOGC for a live heap of so many bytes.
func growthPercent(live uint64) int {
	const margin, least = 256 << 20, 10
	return int(min(max(100*margin/max(1, live), least), usualPercent))
}
