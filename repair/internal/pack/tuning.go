package pack

// The temperatures at the start and the end, as shares of a typical task's worth.
const hot, cold = 0.08, 0.01

// attemptsBetweenLooks is how often the search looks at its budget, and measures the owners.
const attemptsBetweenLooks = 32

// The min-conflicts chain.
const (
	mostDepth     = 3   // displaced tasks that may displace others in their turn
	mostForced    = 2   // options that one choice looks at: many cheap attempts beat a few thorough ones
	mostPositions = 16  // positions on a lane that it prices
	longestRun    = 4   // tasks that one displaces
	victimShare   = 0.4 // a victim often finds another place, so it is priced at this share of its worth
	priceNoise    = 0.5 // the most that chance adds to a price, as a share of a typical task's worth
)

// Split tasks.
const (
	splitShare      = 0.4 // seeds that are placed in pieces, of those that may be
	unevenShare     = 0.5 // of those, the ones whose pieces need not be halves
	forceFirstShare = 0.5 // where only one piece may displace others, the chance that it is the first
)

// The price of a second that an owner is short or over, in the typical worth of a second's work.
const (
	leastPrice, mostPrice = 0.3, 8.0
	priceRise, priceFall  = 1.002, 0.9995 // each time that owners are measured
)
