package search

// How seeds and moves are drawn. The search is not sensitive to these, as long as none is left out.
const (
	roamShare       = 0.6 // seeds that are any job at all, in a search that is not local
	lastJobShare    = 0.2 // seeds that are the job that ends last, where the makespan counts
	conflictedShare = 0.4 // seeds in conflict that are placed, not out
	revertShare     = 0.4 // attempts on a moved job that revert it
	pullShare       = 0.1 // attempts on a job behind its leaders that pull them
	chainShare      = 0.4
	pushShare       = 0.4 // the rest are ruins
)

// Temperatures, as shares of the median loss that attempts propose.
var (
	repairCooling   = Cooling{0.15, 0.05} // for each of many short rounds
	OptimizeCooling = Cooling{0.15, 0.025}
)

// The walk.
const (
	medianRate       = 0.01  // how fast that median follows new losses
	movePenaltyShare = 0.7   // the priority that the walk asks of a move, as a share of a typical job's
	weightPerTry     = 0.015 // what a job that stays out gains each try, as a share of its worth
	mostWeight       = 1.5   // where that weight starts again
)

// A repair's rounds, and how long it goes on without a gain. Damage is counted in typical jobs lost.
const (
	firstRound              = 8000 // steps
	roundGrowth             = 1.15
	stepsPerJob             = StepsPerMilli / 4
	leastPerJob, mostPerJob = 0.5, 2.0 // the damage of an unscheduled job, by its priority
	perConflictedJob        = 0.15
	perWaiter               = 0.05
	smallJobs               = 1000 // a schedule up to this size is tightly knit, so any damage is more
)

// Chain, revert and pull.
const (
	leastNoise, noiseRange = 0.1, 2 // how far a min-conflicts choice blurs its prices
	chainDepths            = 4      // victims that may displace others in their turn: a number below this
	revertDepths           = 3
	mostEvictions          = 24  // victims that an attempt follows up; the rest only get a free place
	mostTransferred        = 64  // jobs that one transfer may move
	mostLeaders            = 100 // leaders that one pull lifts
)

// Push.
const (
	steadyShare        = 0.1  // pushes that never waver
	longestPush        = 256  // the jobs that one of those may slide
	longestCrowdedPush = 12   // where many wait: dropping cheap work then costs about as little, and moves few
	slidingShare       = 0.7  // pushes that price a small overlap as a small conflict
	pushDepths         = 2    // as chainDepths
	giveUpShare        = 0.15 // victims that look for a free place, and do not slide
	reverseShare       = 0.15 // victims that slide past the job that pushes them
	shortenShare       = 0.5  // victims that give up length, where they may
)

// Ruin.
const (
	mostRuns         = 3
	longestRun       = 12
	mostAside        = 3   // holds lifted on each side of a run: a number below this
	mostLifted       = 24  // past this, no more linked jobs are lifted
	mostLinkedShare  = 0.5 // the highest chance of lifting a linked job
	ownRunShare      = 0.7 // ruins that begin where the seed is
	baselineShare    = 0.2 // runs at a job's baseline
	anywhereShare    = 0.5 // other runs that need not be near the job's preferred start
	anyResourceShare = 0.3 // runs on any of a place's resources, not its first
	mostSkipped      = 0.1 // the highest chance of overlooking a free place
	leastLengthShare = 0.3 // ruins that place jobs short, and stretch them afterwards
	seedFirstShare   = 0.5
)

// Passes over many jobs.
const (
	mostWaiters        = 12                // waiting jobs offered the room that an attempt leaves
	waitersPerVacancy  = 32                // waiting jobs that a repair looks at first, for each vacancy
	backfillSteps      = StepsPerMilli / 2 // how long it then goes on with no job placed
	holdsAside         = 2                 // how far from its room a waiting job is searched for, in its own lengths
	classesPerDoubling = 3                 // classes of priority a second, in a greedy order
	longestSpread      = 32                // the run of jobs that can share slack
	baseAllowance      = 10 * StepsPerMilli
	forwardShare       = 10 // bringing jobs forward gets this much less of it
	mostForwardSteps   = 300 * StepsPerMilli
	allowancePerJob    = 1000
)
