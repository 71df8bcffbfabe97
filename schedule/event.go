package schedule

import "time"

// EventType says what an event does.
type EventType string

// The event types.
const (
	ResourceFailed    EventType = "resource.failed"
	ResourceRestored  EventType = "resource.restored"
	ResourceAdded     EventType = "resource.added"
	ResourceUpdated   EventType = "resource.updated"
	JobAdded          EventType = "job.added"
	JobUpdated        EventType = "job.updated"
	JobAmended        EventType = "job.amended"
	JobCancelled      EventType = "job.cancelled"
	JobStarted        EventType = "job.started"
	JobDelayed        EventType = "job.delayed"
	JobFinished       EventType = "job.finished"
	JobFailed         EventType = "job.failed"
	JobPinned         EventType = "job.pinned"
	JobUnpinned       EventType = "job.unpinned"
	EventWithdrawn    EventType = "event.withdrawn"
	StockDelivered    EventType = "stock.delivered"
	StockCounted      EventType = "stock.counted"
	ClockAdvanced     EventType = "clock.advanced"
	OptimizeRequested EventType = "optimize.requested"
)

// Event is one thing that happened to a schedule. It applies whole or not at all.
type Event struct {
	// ID is optional. An id that was applied before is answered Duplicate.
	ID   string
	Type EventType
	// At, on a manual clock, moves now forward.
	At Instant
	// Note is free text for reasons and history to show.
	Note string
	// Received is when the stream took the event, which is its time on a wall clock. It is never written.
	Received time.Time

	// Resource names the resource that failed or was restored, or whose stock changed.
	Resource string
	// NewResource is the resource added or updated. It is written as "resource".
	NewResource *Resource
	// Job names the job that was cancelled, reported on, pinned or unpinned.
	Job string
	// Jobs names the jobs cancelled, in place of Job. Either may name a cadence, for all its visits.
	Jobs []string
	// NewJobs are the jobs added, the one job updated, or the id and the new fields of the one job
	// amended. They are written as "job" or "jobs".
	NewJobs []Job
	// Cleared names the fields that JobAmended takes off its job, as they are written: "due", "pin".
	Cleared []string
	// Event is the id of the event that is withdrawn.
	Event string

	// Start and End belong to the outage, the report, the pin or the change of stock.
	Start, End Instant
	// Duration gives an outage's End by its length, and Expected by a guess at it.
	Duration, Expected *Duration
	// Amount is how much of the resource failed (default: all), or how much stock was delivered or counted.
	Amount *int
	// Outage names the outage. Default for ResourceFailed: the event's id.
	Outage string
	// Resources are those that a job is pinned to, or is reported on.
	Resources []string
	// Mode is the one that a job is reported in.
	Mode *int
	// Budget is how long a re-optimisation may search. Zero is the default.
	Budget time.Duration
}
