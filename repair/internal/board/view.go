package board

import (
	"reslot/repair/internal/basic"
	"reslot/repair/internal/model"
	"reslot/repair/internal/timeline"
	"reslot/schedule"
)

// A View is a board that can be read and not changed. A copy has a clock and a count of steps of its own.
type View struct {
	Rules
	Jobs      []Job
	Resources []Resource
	Owners    []*Owner
	Totals    Tally
	Ends      timeline.Latest
	// Interrupted lists the running jobs that were lifted for a job that preempts.
	Interrupted []model.JobID
	// FixedEnd is the last end of the jobs that a subproblem left behind.
	FixedEnd int64
	// Steps counts work done, in units of roughly 0.1 µs. Budgets are set in it.
	Steps int64
	// Count is the number of jobs, and magnitudes the sum of theirs.
	Count, logPriorities int64
	// Shortenable is the number of jobs that may be shortened.
	Shortenable int64

	// IgnoreStocks is for asking where a job could go if there were enough of everything.
	IgnoreStocks bool

	// The rest is scratch.
	windowSpace windowSpace
	pieces      []model.Placement
	claims      []claim
}

// Rules are the limits and prices that hold for all jobs.
type Rules struct {
	Weights Weights
	// Origin is the problem's start, whose form all times are written in.
	Origin                   schedule.Instant
	HorizonStart, HorizonEnd int64 // the horizon
	Now                      int64
	// Jobs that begin before lockLine stay as they are.
	LockLine int64
	// A new placement's hold lies within [earliest, latest).
	Earliest, Latest int64
	Slack            int64
	MayPreempt       bool
	anyCalendar      bool // some resource has had one
}

// Started reports whether a job is reported started, or presumed to be.
func (b *View) Started(jb *Job) bool {
	return jb.At.BegunBy(b.Now)
}

// Locked reports whether a search has to leave the job as it is.
func (b *View) Locked(jb *Job) bool {
	return jb.Fixed || jb.At.BegunBy(b.LockLine)
}

// LastEnd is the end of the last job, or the horizon's start if none is placed.
func (b *View) LastEnd() int64 {
	if end := max(b.Ends.Time(), b.FixedEnd); end > -model.Forever {
		return end
	}
	return b.HorizonStart
}

// Copy returns a view that holds until the board next changes.
func (b *View) Copy() View {
	v := *b
	v.windowSpace, v.pieces, v.claims = windowSpace{}, nil, nil
	return v
}

// Planned reports whether a job has a place and has not started.
func (b *View) Planned(jb *Job) bool { return jb.At.Placed() && !b.Started(jb) }

// Immovable reports whether a placed job's start is not for a search to change.
func (b *View) Immovable(jb *Job) bool { return jb.Def.StartPinned() || b.Locked(jb) }

// KeepRank orders jobs by their claim to stay where they are.
func (b *View) KeepRank(j model.JobID) int64 {
	const pinned, locked, started, reported = 1 << 32, 1 << 33, 1 << 34, 1 << 35
	jb := &b.Jobs[j]
	return jb.Def.Priority + pinned*int64(basic.Btoi(jb.Def.Pinned)) + locked*int64(basic.Btoi(b.Locked(jb))) +
		started*int64(basic.Btoi(b.Started(jb))) + reported*int64(basic.Btoi(jb.At.Report != model.Unreported))
}

// LiveJobs returns the slots that hold a job.
func (b *View) LiveJobs() []model.JobID {
	live := make([]model.JobID, 0, b.Count)
	for j := range b.Jobs {
		if b.Jobs[j].Def != nil {
			live = append(live, model.JobID(j))
		}
	}
	return live
}
