// Package shop re-sequences work whose cost lies in its order: makespan, lateness, and the moves
// that a new order takes. It sees a neutral extract of a schedule, in which every task is placed.
package shop

// Forever stands for an open end. Sums of a few of them do not overflow.
const Forever = int64(1) << 60

// Problem is the work that may move, around all that may not.
type Problem struct {
	Resources []Resource
	Tasks     []Task
	// LastFixedEnd is the latest end of the work that is not among Tasks: no makespan is less.
	LastFixedEnd int64
	// MoveWeight prices a task that leaves its Baseline, ShiftWeight each second between its start and
	// Baseline's, and MakespanWeight each second of the last end.
	MoveWeight, ShiftWeight, MakespanWeight int64
}

// Resource has Capacity units, less its Blocks.
type Resource struct {
	Capacity int
	// Blocks are outages, closed hours and the holds of fixed work: sorted, disjoint, within Capacity.
	Blocks []Block
	// Changeover is nil unless the gap between two holds depends on their kinds. Capacity is then 1.
	Changeover *Changeover
}

// Changeover keeps neighbouring holds on a resource apart.
type Changeover struct {
	// Gap is the least time from the end of a hold of one kind to the start of the next.
	Gap func(first, second int32) int64
	// Fixed lists, in order, the holds of fixed work that a task could come next to. Tasks keep
	// their gaps to these, and across these, even where another hold lies between. The gaps
	// between two of them are for the caller to check.
	Fixed []Hold
}

// Hold is work of a kind that has a resource over [Start, End).
type Hold struct {
	Start, End int64
	Kind       int32
}

// Block takes Amount units over [Start, End).
type Block struct {
	Start, End int64
	Amount     int
}

// Task is one job that may move.
type Task struct {
	Options []Option
	// Kind is what a Changeover knows the task by.
	Kind int32
	// After lists the tasks that this one follows. Links to fixed work are folded into Windows.
	After []Link
	// LateWeight prices each second that the work ends after Due.
	Due, LateWeight int64
	// Current is the task's place in a valid schedule.
	Current Choice
	// Baseline is its published place, which may no longer be possible. Staying there is no move, and
	// is allowed, when BaselineAllowed, even outside Windows (which begin only after the notice).
	// Baseline.Option is -1 if no option matches it; then every place is a move.
	Baseline                     Choice
	HasBaseline, BaselineAllowed bool
}

// Option is one mode on one choice of resources.
type Option struct {
	// The work lasts Length; Uses are held from Setup before it until Teardown after it.
	// A Length of 0 has no Uses.
	Length, Setup, Teardown int64
	Uses                    []Use
	// Windows, sorted and disjoint, are the starts allowed.
	Windows []Window
	// Cost is paid for choosing this option.
	Cost int64
}

// Use is Amount units of a resource. No resource is twice in one option.
type Use struct{ Resource, Amount int }

// Window allows the starts from First to Last, both included.
type Window struct{ First, Last int64 }

// Link keeps a task's start at least Gap after the end, or the start, of another.
type Link struct {
	Task      int
	Gap       int64
	FromStart bool
}

// Choice is an option and the start of its work.
type Choice struct {
	Option int
	Start  int64
}

// Effort bounds a search. The same Problem, Seed and Steps give the same result unless time cuts in.
type Effort struct {
	Seed uint64
	// Steps is work done; one step takes about 0.1 µs. A search that ends by time is given a very
	// large number, so it cannot plan a cooling schedule from Steps alone.
	Steps int64
	// Progress, called about every 100 µs, returns the share of the time budget that is spent: 1 or
	// more means stop now. It is nil or stays at 0 when only Steps bound the search.
	Progress func() float64
}

// Result is the best plan found.
type Result struct {
	// Choices has a place for each task.
	Choices []Choice
	// Steps is the work done.
	Steps int64
	// Proved tells that no plan costs less.
	Proved bool
}
