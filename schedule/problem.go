// Package schedule is reslot's model: the problem file, the events that change it, the updates that
// answer them, and a plain checker and scorer that judge a schedule without the engine.
//
// Time is whole seconds and every interval is half-open.
package schedule

import (
	"time"

	"reslot/internal/notation"
)

// Problem is a problem file: the work, what it runs on, and optionally a schedule for it.
type Problem struct {
	Name  string  `json:"name,omitzero"`
	Start Instant `json:"start"`
	// End closes the horizon. Default: open.
	End Instant `json:"end,omitzero"`
	// Clock defaults to WallClock if Start is a date, else ManualClock.
	Clock Clock `json:"clock,omitzero"`
	// Now is where a manual clock stands. Default: Start.
	Now Instant `json:"now,omitzero"`
	// Notice keeps new and changed holds from beginning before now + Notice.
	Notice Duration `json:"notice,omitzero"`
	// Freeze keeps re-optimisation away from all that begins before now + Freeze.
	Freeze Duration `json:"freeze,omitzero"`
	// Grace is how soon reports are expected. A job without one is then missed, or overdue. Default: none.
	Grace *Duration `json:"grace,omitzero"`
	// Timezone is an IANA name: the clock of opening hours, and of times written with no zone.
	Timezone string `json:"timezone,omitzero"`
	// Slack is the idle time worth keeping after a hold, to absorb failures. It steers the search,
	// never costs priority, and is no part of the score. Default 0.
	Slack     Duration   `json:"slack,omitzero"`
	Weights   Weights    `json:"weights,omitzero"`
	Owners    []Owner    `json:"owners,omitzero"`
	Resources []Resource `json:"resources"`
	Jobs      []Job      `json:"jobs"`
	// Placements, by job id, is a schedule to start from.
	Placements map[string]Placement `json:"placements,omitzero"`

	// Revision, Score, Bound and Reasons (by job id) describe Placements in output. A load ignores them.
	Revision uint64            `json:"revision,omitzero"`
	Score    *Score            `json:"score,omitzero"`
	Bound    *Bound            `json:"bound,omitzero"`
	Reasons  map[string]string `json:"reasons,omitzero"`
	// Memory is what the engine remembers of past events, as opaque rows by key. Only a stored schedule
	// and a backup have it, and a load ignores it.
	Memory map[string]string `json:"memory,omitzero"`
}

// Clock says what moves a schedule's now.
type Clock string

// The clocks.
const (
	WallClock   Clock = "wall"   // the time of day
	ManualClock Clock = "manual" // the events' "at"
)

// Manual reports whether only events move the problem's now.
func (p *Problem) Manual() bool {
	return p.Clock == ManualClock || p.Clock == "" && !p.Start.IsDate()
}

// Location returns the problem's Timezone, or nil if it has none that is known.
func (p *Problem) Location() *time.Location {
	if p.Timezone == "" {
		return nil
	}
	zone, _ := notation.Zone(p.Timezone)
	return zone
}

// Owner is a programme, mission or customer, and its share of the work.
type Owner struct {
	ID string `json:"id"`
	// Quota is the most work that its jobs may get. Default: no limit.
	Quota *Duration `json:"quota,omitzero"`
	// Floor is the work that it should get. What it lacks counts towards Score.Short.
	Floor Duration `json:"floor,omitzero"`
}

// Weights price the parts of a score's cost. A nil weight takes its default.
type Weights struct {
	Move     *int64 `json:"move,omitzero"`     // a job moved; default 600
	Shift    *int64 `json:"shift,omitzero"`    // a second of changed start; default 0
	Late     *int64 `json:"late,omitzero"`     // priority × a second past due; default 1
	Makespan *int64 `json:"makespan,omitzero"` // a second to the last end; default 0
	Penalty  *int64 `json:"penalty,omitzero"`  // a point of penalty; default 1
	// Lost, if set, prices a point of lost priority, which otherwise outranks any cost.
	Lost *int64 `json:"lost,omitzero"`
}

// Placement is where and when a job runs. Start and End bound the work, without setup and teardown.
type Placement struct {
	Start Instant `json:"start"`
	End   Instant `json:"end"`
	// Resources[i] meets the mode's Needs[i].
	Resources []string `json:"resources"`
	Mode      int      `json:"mode,omitzero"`
	// State, if set, makes the placement a reported fact.
	State State `json:"state,omitzero"`
	// Pieces are the stretches of work of a job that is paused or split, in order; none if there is only
	// one. Start and End bound them all, and Resources and Mode are the first piece's.
	Pieces []Placement `json:"pieces,omitempty"`
}

// State is what has been reported of a job.
type State string

// The reported states.
const (
	Started  State = "started"
	Finished State = "finished"
)
