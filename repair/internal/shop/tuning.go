package shop

// Rounds. A repair is best begun afresh often, from a small pool: the plans worth having all lie near the baselines.
var (
	tabuRounds   = pacing{rounds: 0.13, pool: 1.1}
	annealRounds = pacing{rounds: 0.3, pool: 1.1}
	repairRounds = pacing{rounds: 1.2, pool: 0.7}
)

// The pool, and the plans that rounds start from.
const (
	firstRound       = 0.01 // a share of the effort that is enough to tell how large the whole is
	mostRounds       = 1000
	closeness        = 0.25 // the part of the pool's first spread within which two plans count as one
	bestParentChance = 0.8  // rounds of a repair that have the pool's best plan for a parent
	leastBlend       = 0.3  // the least that a blend takes of each parent
	scatterShare     = 0.3  // the most that scatter delays a task, as a part of the plan's length
	shortenRounds    = 1.0  // the most rounds that shorten may take
)

// The scale of costs.
const (
	delayReach     = 5.0  // about how many due dates feel the delay of one task
	reorderShare   = 0.1  // the part of a task's length that a change of order is apt to gain or lose
	leastFineShare = 0.01 // the least fine scale, as a part of the coarse one
)

// Annealing.
const (
	hotTemperature  = 1.4 // where a round begins, on the coarse scale
	coldTemperature = 0.5 // where it ends, on the fine one
	workBias        = 0.2 // what the walk charges for a second of longer work, in seconds of makespan
	slackEvery      = 5   // the fewest moves kept between two updates of the latest starts
	// A move is given up once it has lost, on the coarse scale, this much more than it may.
	abortMargin        = 4.0
	abortMarginPerTask = 0.005 // for each costly task
)

// How often each move is made, in relation to the others.
const (
	reinsertWeight = 7.0
	exchangeWeight = 2.5
	reassignWeight = 2.0
	advanceWeight  = 1.0
)

// The chances within those moves.
const (
	makespanFocus  = 0.55 // looking at the last task, and not at a costly one
	advanceFurther = 0.5  // passing one more task
	chainBack      = 0.2  // reinserting one more leader
	chainOn        = 0.35 // reinserting one more follower
	squeezeChance  = 0.65 // taking a gap that is too small
	baselineChance = 0.95 // preferring the baseline to an earlier start in the same gap
	swapChance     = 0.4  // giving a displaced task the place of the one that displaced it
	gapNoise       = 2.0  // the most lengths that chance adds to an option's end
)

// The shares of a repair's effort that ejection chains have, before and after the search of the order.
// They take longer where tasks share a resource or hold several.
var disjunctiveShares, sharedShares = ejectionShares{first: 0.25, last: 0.4}, ejectionShares{first: 0.05, last: 0.33}

// Ejection chains. Prices and temperatures are on the coarse scale, and the least of each on the fine one.
const (
	hotEjection, warmEjection, coldEjection = 3, 1.5, 0.3 // where the first and the last begin, and where they end
	leastNoise, mostNoise                   = 1, 5        // that an attempt adds to the price of a place
	fewestPlacings, mostPlacings            = 12, 100     // in an attempt, after which each task takes a free place
	shortenChance                           = 0.2         // attempts that aim for an earlier last end
	belowBaselineChance                     = 0.1         // of those, if the last end is no later than it was
	homeChance                              = 0.6         // other attempts that begin by forcing a task into its baseline
	tabuPrice                               = 4           // of ejecting a task that the attempt has placed
	firstLearned                            = 0.6         // the price of ejecting one that has never been placed, beside its move
	learningRate                            = 0.2
	discount                                = 0.97 // on what is passed on, which keeps the prices in a cycle from growing for ever
	leadLengths                             = 0.9  // how long before its leaders end a task may start, in its own lengths
	mostTiesThrough                         = 12   // tasks that are out, through which links are followed
	mostOptions                             = 16   // that one placing looks at
	mostSweepTicks                          = 5000 // for each
)

// Dynasearch.
const (
	dynasearchShare = 0.2 // the most that it takes of a round; it seldom needs that
	longestStretch  = 128 // the tasks that one change passes, so that long batches stay cheap
)

// Tabu search. An order of two tasks, or an option that a task has left, stays tabu for its tenure and
// a random part of the spread, in iterations.
const (
	orderTenure, orderTenureSpread   = 6, 7
	optionTenure, optionTenureSpread = 10, 10
	longestJump                      = 32 // the tasks that one move passes, so that long blocks stay cheap
)

// The genetic search.
const (
	populationGrowth                = 0.38 // times the square root of the steps for each task
	repairPopulationGrowth          = 0.55 // the same in a repair, which has more kinds of plan to keep
	leastPopulation, mostPopulation = 8, 1000
	patience                        = 15   // children for each member that may fail before a population is given up
	likeness                        = 0.27 // the share of tasks in which plans of equal cost differ and are still alike
	immigrantChance                 = 0.02 // children with no parents, once the population is full
	tournamentChance                = 0.6  // parents that are the better of two
	mutationChance                  = 0.75 // one more mutation
	mutationReach                   = 40   // the places that it moves a task, at most
	optionNoise                     = 2.0  // as gapNoise
	// At full strength, perturb delays a task in the list by up to this part of the plan's length; and these
	// are the chances that a task chooses its option anew, and that it ignores its baseline.
	perturbNoise, perturbChoosing, perturbEager = 1.2, 0.7, 0.33
)

// Bookkeeping.
const (
	pollSteps              = 1000   // the work between two looks at the caller's clock
	tabuBits, gapCacheBits = 14, 14 // hash tables small enough for the cache
)
