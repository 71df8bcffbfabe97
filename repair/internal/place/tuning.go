package place

// Free places, for a mode that has too many to try them all.
const (
	fewPlaces   = 3  // gaps looked at; the first few nearly always hold the best
	nearbyHolds = 64 // how far from the preferred start is nearby, in lengths of the job
	holdsBefore = 2  // how far before the preferred start to begin, in lengths of the job
)

// mostListed is the gaps that Places lists for one assignment. A small conflict has fewer.
const mostListed = 16

// The min-conflicts choice.
const (
	mostSpots    = 256 // spots swept without noise
	sampledSpots = 3   // the most swept with noise: many cheap attempts beat a few thorough ones
	fewSpots     = 4   // spots listed for each assignment of a mode with many places
	spotHolds    = 16  // the longest spot, in lengths of the job
	mostEdges    = 64  // holds whose edges one sweep tries
	sampledHolds = 48  // holds drawn to find a time at which the work is cheap
	cheapTimes   = 3   // such times swept without noise
	roamShare    = 0.3 // noisy choices that look anywhere, not near the preferred start
	shortenShare = 0.5 // noisy sweeps that try a job at its least length
	moveShare    = 0.1 // the price of displacing a job, as a share of a typical priority
	floorWorth   = 4   // the price of leaving an owner below its floor, in typical priorities
	pinnedWorth  = 1e3 // a pinned victim's price as a multiple of its worth, so that it is the last resort
)

// triesPerNeed bounds the search for a crew. Needs that draw on one pool make that a matching problem,
// and a few tries a need settle real ones.
const triesPerNeed = 200

// Calendars and pieces.
const (
	mostIdleGaps  = 32   // shifts looked at past the last job's end, where a calendar only repeats itself
	fewGaps       = 8    // listed for a split job on each assignment, beyond two for each piece
	mostFirstGaps = 64   // tried for its first piece
	triesPerGap   = 48   // ways to go on from each of those
	splitShare    = 0.5  // noisy min-conflicts choices that also try pieces
	splitTie      = 1e15 // puts a place in pieces behind a whole one of equal value
)
