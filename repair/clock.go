package repair

import (
	"reslot/schedule"
)

// NextTick returns when Tick next has something to look at, or zero if it never has. The time may
// have passed. Any revision can change it.
func (e *Engine) NextTick() schedule.Instant {
	return schedule.Instant{}
}

// Tick lets the wall clock take effect without an event: jobs become missed or overdue, and outages
// outlast what was expected. It returns nil if nothing changes. Apply does the same after its events,
// so call Tick only while no event is waiting.
func (e *Engine) Tick(now schedule.Instant) *Plan {
	return nil
}
