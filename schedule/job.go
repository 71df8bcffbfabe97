package schedule

import (
	"cmp"
	"slices"
)

// Job is one piece of work.
type Job struct {
	ID string `json:"id"`
	// Priority is the job's worth, 1 to 1,000,000. Default 1.
	Priority *int `json:"priority,omitzero"`
	// Mode is the way to do the job, and what each of Modes leaves unsaid.
	Mode
	Modes []Mode `json:"modes,omitzero"`
	// Due is the time after which ending costs the late weight.
	Due   Instant `json:"due,omitzero"`
	After []Link  `json:"after,omitzero"`
	// Group names jobs that are all placed, or none.
	Group string `json:"group,omitzero"`
	Pin   *Pin   `json:"pin,omitzero"`
	// Preempts lets the job interrupt running jobs of lower priority.
	Preempts bool `json:"preempts,omitzero"`
	// ASAP is short for a Due of the moment at which the job arrives. See Arrive.
	ASAP bool `json:"asap,omitzero"`
	// Pause stops the work while one of its resources is closed or down. The job keeps them meanwhile.
	Pause bool `json:"pause,omitzero"`
	// Split lets the job be done in pieces, with other work between them. It excludes Pause.
	Split *Split `json:"split,omitzero"`
	// Takes is the stock taken at the work's start, and Gives that given at its end, by resource id.
	Takes map[string]int64 `json:"takes,omitzero"`
	Gives map[string]int64 `json:"gives,omitzero"`
	// Owner is whose work it is. If the problem lists Owners, it is one of them.
	Owner  string            `json:"owner,omitzero"`
	Family string            `json:"family,omitzero"`
	Target *Target           `json:"target,omitzero"`
	Sky    *Sky              `json:"sky,omitzero"`
	Labels map[string]string `json:"labels,omitzero"`
	// Cadence repeats the job. Parse, ParseEvent and Problem.Normalize replace such a job by its visits.
	Cadence *Cadence `json:"cadence,omitzero"`
}

// Mode is one way to do a job. A nil field is taken from the job, or has its default.
type Mode struct {
	// Duration is the length of the work; 0 makes a milestone, which holds nothing.
	Duration *Duration `json:"duration,omitzero"`
	// MinDuration is what the work may be cut down to. Default: Duration.
	MinDuration *Duration `json:"min_duration,omitzero"`
	Setup       *Duration `json:"setup,omitzero"`
	Teardown    *Duration `json:"teardown,omitzero"`
	Needs       []Need    `json:"needs,omitzero"`
	// Windows holds the work wholly inside one of them. Nil is always, and empty is never.
	Windows []Window `json:"windows,omitzero"`
	Penalty *int64   `json:"penalty,omitzero"`
}

// Need is Amount units of any one of some resources.
type Need struct {
	Any []string
	// Amount of 0 means 1.
	Amount int
}

// Units returns the need's amount, or its default.
func (n Need) Units() int { return max(1, n.Amount) }

// Window is a span of time. A zero Start or End leaves that side open.
type Window struct {
	Start, End Instant
	Penalty    int64
}

// Link ties a job's start to the end, or the start, of a job that it follows.
type Link struct {
	Job    string
	MinGap Duration
	// MaxGap defaults to none.
	MaxGap    *Duration
	FromStart bool
	// Lapse makes MaxGap after a started job bind only while it can be met.
	Lapse bool
}

// Split bounds the pieces of a job. Each has its own mode, window, setup and teardown.
type Split struct {
	// Min is the least length of a piece.
	Min Duration `json:"min"`
	// Pieces of 0 means 2.
	Pieces int `json:"pieces,omitzero"`
}

// MaxPieces returns the most pieces allowed, or the default.
func (s *Split) MaxPieces() int { return cmp.Or(s.Pieces, 2) }

// Pin fixes a job's start, some of its resources, or both. No other job displaces a pinned one.
type Pin struct {
	Start     Instant  `json:"start,omitzero"`
	Resources []string `json:"resources,omitzero"`
}

// Worth returns the job's priority, or its default.
func (j *Job) Worth() int {
	if j.Priority == nil {
		return 1
	}
	return *j.Priority
}

// Arrive turns ASAP into a Due of now, which is when the job reached the schedule.
func (j *Job) Arrive(now Instant) {
	if j.ASAP {
		j.ASAP, j.Due = false, now
	}
}

// ModeCount returns the number of ways to do the job, which is at least one.
func (j *Job) ModeCount() int { return max(1, len(j.Modes)) }

// ModeAt returns mode i, with what it leaves unsaid taken from the job.
func (j *Job) ModeAt(i int) Mode {
	if len(j.Modes) == 0 {
		return j.Mode
	}
	m := j.Modes[i]
	m.Duration = cmp.Or(m.Duration, j.Duration)
	m.MinDuration = cmp.Or(m.MinDuration, j.MinDuration)
	m.Setup = cmp.Or(m.Setup, j.Setup)
	m.Teardown = cmp.Or(m.Teardown, j.Teardown)
	m.Penalty = cmp.Or(m.Penalty, j.Penalty)
	if m.Needs == nil {
		m.Needs = j.Needs
	}
	if m.Windows == nil {
		m.Windows = j.Windows
	}
	return m
}

// DefaultToSites completes a bare observation. If the job has a target or a sky and says nothing of needs,
// it gets any one of sited, the ids of the resources that have a site, and the default Sky unless it has
// its own. The job keeps sited, so do not change that afterwards.
func (j *Job) DefaultToSites(sited []string) {
	hasNeeds := j.Needs != nil || slices.ContainsFunc(j.Modes, func(m Mode) bool { return m.Needs != nil })
	if j.Target == nil && j.Sky == nil || hasNeeds || len(sited) == 0 {
		return
	}
	j.Needs = []Need{{Any: slices.Clip(sited)}}
	if j.Sky == nil {
		j.Sky = &Sky{}
	}
}
