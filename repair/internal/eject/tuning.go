package eject

// Effort.
const (
	patienceSteps = 12_000 // without a gain, for one late job, before giving up
	leastSeeds    = 0.1    // what the jobs that were late already count for in that
	holdsBehind   = 16     // holds after freed room whose late jobs may try for it; also the size of a sample
	holdsAhead    = 48     // holds of a resource, before a job would be late, that it may take over from
	mostResources = 8      // resources on which it looks
	mostTries     = 24     // places that it prices in full
	mostDepth     = 32     // links followed from a job
)

// What a chain draws, from the least to the most. Lengths are in mean jobs, and prices in typical weights.
const (
	fewestEjections, mostEjections        = 2, 40
	shortestHop, longestHop               = 4, 30
	leastWorkPrice, mostWorkPrice         = 0.02, 1
	leastFollowerPrice, mostFollowerPrice = 3, 30 // a follower that moves leaves a hole, and needs another
	mostQueueing                          = 2     // a follower's wait, in its own lengths
)

const (
	movePriceShare = 1    // of a typical job late by a mean one: the least that a move has to save
	stopShare      = 0.15 // chance, at each leader of the seed, of leaving the rest where they are
	noise          = 0.5  // on the estimates that choose which places to price
	shortfallPrice = 2    // on taking over from a shorter job, which displaces the next one too
	shortWait      = 4    // a job that ends within 1/shortWait of a length is waited for
)

// Right shifts.
const (
	shiftSteps                 = 100_000  // for all of them in one run
	fewestShifted, mostShifted = 60, 2000 // the moves that the first attempt may make, and the last
	shiftGrowth                = 3        // of that, from one to the next
	leastAffordable            = 10       // moves that a job's lateness has to be worth
	shiftPrice                 = 3        // of its moves, in those of a chain
	mostWaiting                = 36       // jobs lifted at once; a delay that has spread so wide does not die down
	leastJumpShare             = 0.02
	waitNoise                  = 0.1 // on the choice of a break, for each second of waiting for it
)
