package model

import (
	"cmp"
	"math"
	"slices"

	"reslot/internal/limits"
	"reslot/repair/internal/basic"
	"reslot/repair/internal/timeline"
	"reslot/schedule"
)

const (
	// Forever stands for an open end, and -Forever for an open start.
	Forever = timeline.Forever
	// EndOfTime is the last instant that can be written. An open horizon ends there.
	EndOfTime = limits.LastInstant
)

// A Job is a job's definition in the engine's terms. It never changes once made, so copies of the
// board share it, and a changed pointer is how a stale search is noticed.
type Job struct {
	Spec     *schedule.Job
	Priority int64
	Modes    []Mode
	Due      int64
	// PinStart is -forever unless the start is pinned.
	PinStart     int64
	PinResources []ResourceID
	Pinned       bool
	UsesSky      bool
	Shortenable  bool // some mode may be shortened
	// Plain is set if none of the fields below is.
	Plain  bool
	Pauses bool
	Split  Split
	Flows  []Flow
	Owner  *Owner
}

// A Mode is one way to do a job.
type Mode struct {
	Length, Least   int64
	Setup, Teardown int64
	Penalty         int64
	Needs           *Needs
	// Windows are sorted by start. They may overlap.
	Windows []Window
	// Opens and closes bound all the windows, and longest is the length of the longest.
	Opens, Closes, Longest int64
	Priced                 bool // some window has a penalty
	ManyPlaces             bool // there are too many places to try them all
}

// A Window is a span in which work may lie, and what it pays there.
type Window struct{ Start, End, Penalty int64 }

var always = []Window{{-Forever, Forever, 0}}

// Job compiles a job whose resources all exist.
func (c *Compiler) Job(spec *schedule.Job) *Job {
	def := &Job{
		Spec:     spec,
		Priority: int64(spec.Worth()),
		Modes:    make([]Mode, spec.ModeCount()),
		Due:      spec.Due.Or(Forever),
		PinStart: -Forever,
		UsesSky:  c.UsesSky(spec),
	}
	def.Pauses, def.Flows, def.Owner = spec.Pause, c.flowsOf(spec), c.ownersByName[spec.Owner]
	if spec.Split != nil && spec.Split.MaxPieces() > 1 {
		def.Split = Split{int64(spec.Split.Min), spec.Split.MaxPieces()}
	}
	def.Plain = !def.InPieces() && def.Flows == nil && def.Owner == nil
	if pin := spec.Pin; pin != nil {
		def.Pinned, def.PinStart = true, pin.Start.Or(-Forever)
		for _, name := range pin.Resources {
			def.PinResources = append(def.PinResources, c.ResourceIDs[name])
		}
	}
	for i := range def.Modes {
		given := spec.ModeAt(i)
		m := &def.Modes[i]
		m.Length = int64(basic.ValueOr(given.Duration, 0))
		m.Penalty = basic.ValueOr(given.Penalty, 0)
		m.Needs = c.needsOf(given.Needs)
		if m.Length > 0 {
			m.Least = min(m.Length, max(1, int64(basic.ValueOr(given.MinDuration, schedule.Duration(m.Length)))))
			m.Setup, m.Teardown = int64(basic.ValueOr(given.Setup, 0)), int64(basic.ValueOr(given.Teardown, 0))
		}
		m.setWindows(given.Windows)
		m.ManyPlaces = m.ManyPlaces || def.UsesSky
		def.Shortenable = def.Shortenable || m.Least < m.Length
	}
	return def
}

func (m *Mode) setWindows(given []schedule.Window) {
	const roomyHolds, roomyWindows = 256, 32
	m.Windows = always
	if given != nil {
		m.Windows = sortedWindows(given)
	}
	m.Opens, m.Closes = Forever, -Forever
	var total float64
	for _, w := range m.Windows {
		m.Opens, m.Closes = min(m.Opens, w.Start), max(m.Closes, w.End)
		m.Longest = max(m.Longest, w.End-w.Start)
		m.Priced = m.Priced || w.Penalty != 0
		total += float64(w.End - w.Start)
	}
	m.ManyPlaces = len(m.Windows) > roomyWindows || total > roomyHolds*float64(m.Hold())
}

func sortedWindows(given []schedule.Window) []Window {
	windows := make([]Window, len(given))
	for i, w := range given {
		windows[i] = Window{w.Start.Or(-Forever), w.End.Or(Forever), w.Penalty}
	}
	slices.SortFunc(windows, func(a, b Window) int { return cmp.Compare(a.Start, b.Start) })
	return windows
}

// Hold is the time that the mode's resources are held at full length.
func (m *Mode) Hold() int64 { return m.Setup + m.Length + m.Teardown }

// Hull returns the earliest that any window begins and the latest that any ends.
func (def *Job) Hull() (opens, closes int64) {
	opens, closes = Forever, -Forever
	for i := range def.Modes {
		opens, closes = min(opens, def.Modes[i].Opens), max(closes, def.Modes[i].Closes)
	}
	return opens, closes
}

// Lengths returns the shortest and the longest that the work can be.
func (def *Job) Lengths() (shortest, longest int64) {
	shortest = Forever
	for i := range def.Modes {
		shortest, longest = min(shortest, def.Modes[i].Least), max(longest, def.Modes[i].Length)
	}
	return shortest, longest
}

// Density is the priority that the job earns for each second of a resource.
func (def *Job) Density() float64 {
	hold := Forever
	for i := range def.Modes {
		hold = min(hold, def.Modes[i].Hold())
	}
	return float64(def.Priority) / float64(max(1, hold))
}

// LogPriority is the logarithm of the priority, in fixed point so that sums undo exactly.
func (def *Job) LogPriority() int64 { return int64(math.Log2(float64(def.Priority)) * LogUnit) }

// LogUnit is one doubling in a LogPriority.
const LogUnit = 1 << 16

// A JobID is a job's index on a board.
type JobID = int32

// FitsWithin reports whether a window has room for the least length within [from, to].
func (m *Mode) FitsWithin(from, to int64) bool {
	return slices.ContainsFunc(m.Windows, func(w Window) bool { return min(w.End, to)-max(w.Start, from) >= m.Least })
}

// WindowEnd returns the last end of the windows that work may start in at a time, or that time.
func (m *Mode) WindowEnd(start int64) int64 {
	end := start
	for _, w := range m.Windows {
		if w.Start <= start {
			end = max(end, w.End)
		}
	}
	return end
}

// Day is in seconds.
const Day = 86400

// WindowsPriced reports whether the mode's penalty depends on when the work is done.
func (def *Job) WindowsPriced(m *Mode) bool {
	return m.Priced || def.Spec.Sky != nil && def.Spec.Sky.AirmassPenalty != 0
}
