package schedule

// Update is one revision of a schedule: what changed, why, and the events that it answers.
type Update struct {
	Schedule string  `json:"schedule"`
	Revision uint64  `json:"revision"`
	Now      Instant `json:"now,omitzero"`
	Cause    Cause   `json:"cause"`
	// Restored marks a load that came from a backup.
	Restored bool     `json:"restored,omitzero"`
	Events   []Answer `json:"events"`
	Changes  []Change `json:"changes"`
	// Resources names those that were added, or whose definition or outages changed.
	Resources []string `json:"resources,omitempty"`
	// Jobs names those, not new, whose definition changed, whether or not they moved.
	Jobs  []string `json:"jobs,omitempty"`
	Score Score    `json:"score"`
	// TookMicros is the time from taking up the batch to having the plan.
	TookMicros int64 `json:"took_us"`
	// Part, from 1, and Parts number the messages of an update too large for one.
	Part  int `json:"part,omitzero"`
	Parts int `json:"parts,omitzero"`
}

// Cause is what led to a revision.
type Cause string

// The causes.
const (
	CauseLoad     Cause = "load"
	CauseRepair   Cause = "repair"
	CauseOptimize Cause = "optimize"
	// CauseDelete announces that the schedule is gone, in an update with revision 0.
	CauseDelete Cause = "delete"
)

// Answer is what became of one event.
type Answer struct {
	ID     string `json:"id,omitzero"`
	Status Status `json:"status"`
	Error  string `json:"error,omitzero"`
	// Type, Summary and Note describe an applied event. Summary is in the words of reasons: "north failed".
	Type    EventType `json:"type,omitzero"`
	Summary string    `json:"summary,omitzero"`
	Note    string    `json:"note,omitzero"`
	// Withdrew is the id of the event that this one took back.
	Withdrew string `json:"withdrew,omitzero"`
}

// Status is an event's outcome.
type Status string

// The outcomes.
const (
	Applied   Status = "applied"   // it took effect
	Duplicate Status = "duplicate" // its id took effect before; there is nothing to resend
	Rejected  Status = "rejected"  // it changed nothing; correct it and send it again, under the same id if you like
)

// Change is one job's difference from the revision before.
type Change struct {
	Job    string `json:"job"`
	Reason string `json:"reason"`
	// From is nil for a job that had no place, and To for one that has none now.
	From *Placement `json:"from"`
	To   *Placement `json:"to"`
	// Due is the job's, so that a reader can tell whether the change makes it late.
	Due Instant `json:"due,omitzero"`
	// Removed marks a job that no longer exists, as opposed to one that waits for room.
	Removed bool `json:"removed,omitzero"`
}

// Score rates a schedule. Less Short wins, then less Lost; among equals, less Cost.
type Score struct {
	// Short is the seconds by which owners fall short of their floors.
	Short       int64   `json:"short,omitzero"`
	Lost        float64 `json:"lost"`
	Cost        float64 `json:"cost"`
	Unscheduled int     `json:"unscheduled"`
	Moved       int     `json:"moved"`
	Shift       int64   `json:"shift"`
	Late        int64   `json:"late"`
	Makespan    int64   `json:"makespan"`
	Penalty     int64   `json:"penalty"`
}

// Delta is all that one revision changed in a schedule's state: what a store has to write.
type Delta struct {
	// Whole is set by a load, and replaces everything. Its Reasons cover every job that has one.
	Whole *Problem `json:"whole,omitzero"`
	// Resources and Jobs replace those with the same id; new ones go last, in this order.
	Resources []Resource `json:"resources,omitempty"`
	Jobs      []Job      `json:"jobs,omitempty"`
	// Removed lists jobs to forget, with their placements and reasons. It applies before the rest,
	// so a job that was cancelled and added again is in both.
	Removed []string `json:"removed,omitempty"`
	// Standings replace the placement and reason of each job named. Beside a Whole there are none, or one for
	// each of its jobs in their order, which then stand for its Placements and Reasons.
	Standings []Standing `json:"standings,omitempty"`
	// RemovedResources lists resources to forget. Like Removed, it applies before the rest.
	RemovedResources []string `json:"removed_resources,omitempty"`
	// Memory replaces the rows of Problem.Memory that have these keys. An empty row is removed.
	Memory map[string]string `json:"memory,omitempty"`
}

// Standing is where a job is, and the reason for its last change.
type Standing struct {
	Job       string     `json:"job"`
	Placement *Placement `json:"placement,omitzero"`
	Reason    string     `json:"reason,omitzero"`
}
