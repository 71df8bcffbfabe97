package eject

// Effort.
const (
	patienceSteps = 18_000 // without a gain, for one late job, before giving up
	leastSeeds    = 0.1    // what the jobs that were late already count for in that
	holdsBehind   = 16     // holds after freed room whose late jobs may try for it; also the size of a sample
	holdsAhead    = 48     // holds of a resource, before a job would be late, that it may take over from
	mostResources = 8      // resources on which it looks
	mostTries     = 8      // places that it prices in full
	mostDepth     = 32     // links followed from a job
)

// What a chain draws, from the least to the most. Lengths are in mean jobs, and prices in typical weights.
const (
	fewestEjections, mostEjections        = 2, 30
	shortestHop, longestHop               = 5, 45
	leastWorkPrice, mostWorkPrice         = 0.2, 2
	leastFollowerPrice, mostFollowerPrice = 2, 10 // a follower that moves leaves a hole, and needs another
	mostQueueing                          = 3     // a follower's wait, in its own lengths
)

const (
	movePriceShare    = 1.5 // of the scale: the least that a move has to save
	meanLatenessShare = 0.3 // of the mean lateness of a job: the least that the scale is
	learnedShare      = 0.5 // of what a job was seen to cost, in its price
	stopShare         = 0.1 // chance, at each leader of the seed, of leaving the rest where they are
	noise             = 0.3 // on the estimates that choose which places to price
	shortfallPrice    = 4   // on taking over from a shorter job, which displaces the next one too
	shortWait         = 4   // a job that ends within 1/shortWait of a length is waited for
)
