package local

import (
	"cmp"
	"math"
	"time"

	"reslot/repair/internal/search"
)

// Limits bound a repair. With neither steps nor budget, effort grows with the damage.
type Limits struct {
	Steps  int64
	Budget time.Duration
	// Events is the size of the burst.
	Events int
	// goingBack is set after trouble that ended early.
	goingBack bool
}

func (l *Limits) explicit() bool { return l.Budget > 0 || l.Steps > 0 }

func (l *Limits) steps() int64 {
	if l.explicit() {
		return cmp.Or(max(0, l.Steps), search.Unlimited)
	}
	steps := mostRepairSteps * (1 + math.Log(float64(max(1, l.Events)))/2)
	if l.goingBack {
		steps *= backShare
	}
	return int64(steps)
}

// patience multiplies the time for which ejection chains go on without a gain.
func (l *Limits) patience() float64 {
	if l.explicit() {
		return math.Inf(1)
	}
	return 1
}
