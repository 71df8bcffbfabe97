package board

import "reslot/repair/internal/model"

// Calendars and pauses.
const (
	// CalendarReach is how far past a resource's last hold its calendar is listed: a year shows every season.
	CalendarReach = 400 * model.Day
	mostShifts    = 2000 // tried in a row before a length is taken never to fit: over a year of them
	mostLays      = 64   // starts tried for a paused job whose teardown keeps running into a break
	mostPauses    = 1000 // pieces of one paused job
)

// Stocks and quotas.
const (
	mostRivals       = 32  // the jobs near a shortage among which the weakest gives way
	mostCustomers    = 8   // of each kind, that get a search of their own when a stock changes
	mostWaiting      = 500 // offered what a turn leaves of one stock or quota, so that a backlog is not scanned
	passedPerWaiting = 16  // jobs whose windows have passed that count as one of those
	stepsPerEntry    = 4   // a look at a stock, or a change of it
)

// stepsPerSlew is for the angle between two targets.
const stepsPerSlew = 2

// walkedPerStep is how many steps of a profile can be read in one step of effort.
const walkedPerStep = 8

// A look for room reads nearSteps of a profile, and may then read samples of sampleSteps.
const nearSteps, sampleSteps = 4096, 256

// Nights without room.
const (
	rememberedNights = 512
	nightsPerStep    = 8
)
