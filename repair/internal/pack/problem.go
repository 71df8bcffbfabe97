// Package pack fits as much work as it can into oversubscribed windows, on resources that do one
// thing at a time. It searches over the order of tasks on each resource and leaves their times open,
// so every task slides and stretches for free, and a change is priced exactly in constant time.
package pack

// Problem is the tasks that may move, and the lanes that the rest of a schedule leaves them. A lane
// is one stretch of free time on one resource. All times and lengths include setup and teardown.
type Problem struct {
	Lanes int
	Tasks []Task
	// Rate is the worth of a second cut from a task. One rate for all is what makes prices exact.
	Rate   float64
	Owners []Owner
}

// Owner is the work that some tasks should have in all, and the most that they may. Being short of
// floors outranks any worth.
type Owner struct{ Floor, Quota int64 }

// Task is a job that earns Worth if it is placed.
type Task struct {
	Worth   float64
	Options []Option
	// Current is its place in a valid schedule.
	Current Choice
	// Owner counts from 1, and is 0 for none.
	Owner int
	Split Split
}

// Split is the work of a task that has options for a piece: from Least to Full in two pieces, each at least Piece.
type Split struct{ Piece, Least, Full int64 }

// Option is a window on a lane. The task takes from Least to Full of it.
type Option struct {
	Lane              int
	Release, Deadline int64
	Least, Full       int64
	// Also lists other lanes that the task holds at the same time. Only a fixed time can be kept in
	// step across lanes, so such a task takes the whole window, and Cut is what that falls short by.
	Also []int
	Cut  int64
	// Setup and Teardown are the part of its time that is no work.
	Setup, Teardown int64
	// Piece marks a window for one piece of a split task. Least and Full are then the Split's to say.
	Piece bool
}

// Choice is an option, or -1 for none, and the time taken.
type Choice struct {
	Option     int
	Begin, End int64
	// Second is the later piece of a split task.
	Second *Choice
}

// Effort bounds a search.
type Effort struct {
	Seed uint64
	// Spend is told of the steps made since its last call, at about 0.1 µs each, and returns the share
	// of the budget that is spent. At 1 the search stops.
	Spend func(steps int64) float64
}
