package reopt

import "reslot/repair/internal/search"

// The size of a subproblem.
const (
	// SliceHolds is about the holds in one window.
	SliceHolds    = 1000
	blockSize     = 32            // resources whose jobs are searched together
	mostResources = 4 * blockSize // resources that those jobs may move to
	wholeJobs     = 1000          // a schedule up to this size is one subproblem
	// WholeOrderedJobs is that size where the cost lies in the order of work.
	WholeOrderedJobs = 2500
)

// The default effort of a load, in steps.
const (
	stepsPerJob      = 180
	stepsPerSmallJob = search.StepsPerMilli        // up to smallLoadSteps in all
	mostLoadSteps    = 2000 * search.StepsPerMilli // past this, the first plan has to do
	leastLoadGain    = 0.002                       // of what its windows had to gain, below which a load stops searching
	fewWindows       = 4                           // that it searches to tell
	smallLoadSteps   = 300 * search.StepsPerMilli
)

// How a subproblem's budget is shared between methods.
const (
	shareForPlacing        = 0.05 // for unscheduled jobs, before re-sequencing
	orderShare             = 0.95
	orderShareWhileWaiting = 0.25 // a job with no place matters more than the order
	packingShare           = 0.9
)

// Re-sequencing in a repair.
const (
	orderStepsPerJob = 1500
	mostOrderSteps   = 20 * search.StepsPerMilli
	jobsPerConflict  = 10 // jobs that one late or moved job concerns
)

// Packing.
const (
	mostOptions = 256 // for one job
	fixedTimes  = 6   // starts tried in a window, for a job on several resources at once
)

// salvageSteps is for saving parts of a result that events have overtaken. That runs between repairs.
const salvageSteps = 2 * search.StepsPerMilli

// Dispatching. One sweep takes about 50 steps a job.
const (
	firstPlanStepsPerJob = 300
	smallPlanSteps       = 300 * search.StepsPerMilli // at stepsPerSmallJob
	mostPlanSteps        = 2000 * search.StepsPerMilli
	mostSweepStepsPerJob = 400     // a sweep that needs more does not suit the problem
	stretchStepsPerJob   = 55      // for a stretch that a repair dispatches again
	mostGreedyJobs       = 200_000 // past this, a greedy plan is not worth comparing
	largePatience        = 2
	leastIdlingGain      = 0.05  // of the lateness, for which a first plan may leave resources idle
	dispatchShare        = 0.25  // of a re-optimisation's budget
	leastRuleGain        = 0.005 // for which a whole new plan is adopted
)

// A left shift.
const (
	idleHolds  = 80   // holds from now on, among which it fills idle time
	readyHolds = 2500 // holds among which it looks for jobs that are ready, or late
	// The time that a move wins has to be worth some moves, or a share of the mean lateness of a job.
	leftShiftPrice, leftShiftLatenessShare = 3, 0.1
	fewestTardy                            = 10 // late jobs that make a backlog
)

// leftoverBatch is how many of the jobs that a stretch leaves over are placed between looks at its effort.
const leftoverBatch = 8

// mostReplaced is how many jobs of such a result may look for another place.
const mostReplaced = 64
