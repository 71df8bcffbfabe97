// Package limits holds the bounds on what reslot reads. docs/limits.md lists them for users.
package limits

import "time"

// Sizes of input.
const (
	FileBytes  = 1 << 30    // a problem, table or event file
	EventBytes = 1 << 20    // one event: NATS's default limit on a message
	FileLists  = 50_000_000 // the lists and objects in a problem, each of which takes far more memory than text
	YAMLBytes  = 64 << 20   // YAML is held as a tree, at some 200 bytes a value
	YAMLValues = 4_000_000
	// YAMLAliasBytes bounds what aliases and merge keys add to a document, counted as JSON.
	YAMLAliasBytes = 32 << 20
	Nesting        = 32
	NameBytes      = 128  // a schedule's name
	IDBytes        = 1024 // an id, a group, a family or a label's key
	// HeldBytes bounds the ids of the resources that one job holds, so that a change fits a NATS message.
	HeldBytes  = 64 << 10
	LabelBytes = 64 << 10
	HoursBytes = 4096 // a resource's week
	NoteBytes  = 1024 // an event's note
	// Faults is how many errors one refusal lists.
	Faults = 20
)

// Sizes of job tables.
const (
	TableCells    = 50_000_000 // of CSV or TSV
	RowCells      = 1 << 16    // empty ones too, of which a spreadsheet may write 16,384
	WorkbookBytes = 256 << 20  // of an xlsx file, unpacked
	// WorkbookCells counts the empty rows and cells before each filled one too. A cell takes about a kilobyte.
	WorkbookCells  = 3_000_000
	WorkbookMerges = 20_000 // merged ranges are compared in pairs
)

// Counts.
const (
	Jobs          = 2_000_000
	Resources     = 100_000
	Modes         = 1_000   // of a job
	Needs         = 1_000   // of a mode
	Choices       = 10_000  // of a need
	Windows       = 100_000 // of a mode or a resource
	Outages       = 1_000_000
	Links         = 100_000 // of a job
	Labels        = 1_000   // of a job
	Families      = 10_000  // on each side of a changeover matrix
	Visits        = 10_000  // of a cadence
	Owners        = 100_000
	Pieces        = 100       // of a split job
	Pauses        = 100_000   // stretches of work in one placement
	Stocks        = 1_000     // that a job takes, or gives
	Deliveries    = 1_000_000 // of a stock
	ClosedDates   = 100_000   // of a resource
	HorizonPoints = 3_601     // of a site: one for each tenth of a degree
	Positions     = 100_000   // of an ephemeris
	EventJobs     = 50_000    // in one event, with cadences expanded
	// Parts bounds the modes, windows, choices, links, labels, stocks and positions of all jobs, counting each
	// again for every mode that inherits it and every visit that repeats it. EventParts does so for an event.
	Parts      = 50_000_000
	EventParts = 2_000_000
)

// Numbers. A product of a priority and a span of time, or a sum of any one of these over all jobs, fits an int64.
const (
	FirstInstant   = -62_135_596_800 // 0001-01-01T00:00:00Z
	LastInstant    = 253_402_300_799 // 9999-12-31T23:59:59Z
	Duration       = 10_000_000_000  // seconds: over 300 years
	Priority       = 1_000_000
	Capacity       = 1_000_000_000     // and the amount of a need or an outage
	Stock          = 1_000_000_000_000 // a level, or what a job or a delivery changes it by
	MinPeriod      = 60                // seconds, of a phase
	Penalty        = 1_000_000_000
	AirmassPenalty = 1_000_000
	Weight         = 1_000_000_000_000
	MinSlewRate    = 1e-6 // degrees a second
	// Budget bounds the search that one event may ask for.
	Budget = time.Hour
)

// Sky windows are computed only between these instants, where the formulas hold.
const (
	FirstSkyInstant = -2_208_988_800 // 1900-01-01T00:00:00Z
	LastSkyInstant  = 7_258_118_400  // 2200-01-01T00:00:00Z
	// TLEAge is how far from its epoch a TLE gives passes, in seconds.
	TLEAge = 365 * 86400
	// SkyHorizon is the longest horizon of a problem that uses the sky, in seconds: 30 years.
	SkyHorizon = 30 * 36525 * 864
)
