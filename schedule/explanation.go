package schedule

// Explanation says why a job is where it is, or nowhere.
type Explanation struct {
	Job Job `json:"job"`
	// Placement is nil for an unscheduled job.
	Placement *Placement `json:"placement"`
	// Summary is the answer in a sentence.
	Summary string `json:"summary"`
	// LastChange is the reason published with the job's latest change; it names the event.
	LastChange string `json:"last_change,omitzero"`
	// Obstacle is what keeps an unscheduled job out.
	Obstacle Obstacle `json:"obstacle,omitzero"`
	// Blockers are the jobs that stand in its way, at the place where they are worth least.
	Blockers []Blocker `json:"blockers,omitempty"`
	// Remedy is the cheapest change found that would let an unscheduled job in.
	Remedy *Remedy `json:"remedy,omitzero"`
	// Openings are the job's windows, narrowed by the sky: the first few hundred that have not passed.
	Openings []Opening `json:"openings,omitempty"`
}

// Obstacle is a kind of reason for a job to be unscheduled.
type Obstacle string

// The obstacles.
const (
	NeverVisible    Obstacle = "never_visible"    // the sky gives it no window
	WindowTooShort  Obstacle = "window_too_short" // no window can hold the work
	WindowsPassed   Obstacle = "windows_passed"   // its windows, or its pinned start, are over
	ResourceClosed  Obstacle = "resource_closed"  // its resources are closed, or too small
	ResourceOutage  Obstacle = "outage"           // an outage covers every chance
	BlockedByJobs   Obstacle = "blocked"          // other jobs hold the room
	BlockedByLink   Obstacle = "link"             // a job that it follows is out, or leaves it no time
	BlockedByGroup  Obstacle = "group"            // another member of its group cannot be placed
	OutOfStock      Obstacle = "stock"            // there is too little of what it takes, or no room for what it gives
	OverQuota       Obstacle = "quota"            // its owner has too little of its quota left
	NotWorthItsCost Obstacle = "not_worth_cost"   // there is room, but placing it costs more than it earns
)

// Blocker is a job in another's way.
type Blocker struct {
	Job      string `json:"job"`
	Priority int    `json:"priority"`
}

// Remedy is a change that would let a job in.
type Remedy struct {
	Summary string `json:"summary"`
	// Events make the change, where events can. Try them with a what-if.
	Events []Event `json:"events,omitempty"`
}

// Opening is a span in which a job's work may lie, on the resources named.
type Opening struct {
	Resources []string `json:"resources"`
	Start     Instant  `json:"start"`
	End       Instant  `json:"end,omitzero"`
	Penalty   int64    `json:"penalty,omitzero"`
}
