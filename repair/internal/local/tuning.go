package local

import "reslot/repair/internal/search"

const (
	// mostRepairSteps caps the default effort for one event. A burst gets only a few times as much,
	// because more events are waiting behind it.
	mostRepairSteps = 20 * search.StepsPerMilli
	// backShare is the part of that for each of the two repairs after trouble that ends early. They start
	// from plans that have been searched already.
	backShare = 0.25

	together     = 24 // conflicts, close in time, that are annealed in one episode
	jobsPerRoom  = 8  // jobs invited to try each freed room
	holdsPerRoom = 64 // holds looked at to find them
	// Where leastFreeShare of a dropped job's place stays free, droppedWaiters jobs in all are invited to try it.
	leastFreeShare, droppedWaiters = 0.4, 2

	regionJobs  = 64             // the most jobs in a region, all of which are searched
	regionLooks = 4 * regionJobs // the most rooms looked at, and waiting jobs for each
	rivalsAside = 8              // holds on each side of a room, on each resource, that are asked if they could use it
	// The exact search has exactSteps, times the patience, and never more than a share of what is left.
	exactSteps, exactShare = 10 * search.StepsPerMilli, 0.6
	mostExactSteps         = 1000 * search.StepsPerMilli // it remembers each state, so this bounds its memory

	// A new order moves many jobs at once. Among more than fewJobs, small local changes gain more in
	// the time, and re-sequencing's share falls.
	fewJobs     = 300
	wholeJobs   = 500                      // a schedule up to this size is re-sequenced whole
	windowSteps = 2 * search.StepsPerMilli // for lateness, which ejection chains have had most of the time for
	windowHolds = 150                      // of a larger one, this much

	shareBeforeCompacting = 0.4  // of the effort, where a large schedule is late and no job has lost its place
	ejectionShare         = 0.7  // of that, for chains
	secondEjectionShare   = 0.5  // of the rest
	redispatchHolds       = 3600 // a shorter stretch loses more at its far end than it gains
	redispatchPrice       = 1.3  // the lateness that each of its moves has to save, on the scale of the chains
	redispatchShare       = 0.4  // of the whole schedule's lateness, that the stretch has to hold
	redispatchHarm        = 0.04 // or that the event has to have added
	redispatchTries       = 20   // for each time that the events' harm adds up to its price

	manyWaiting = 100 // past this, a search looks for free room only near a job
)
