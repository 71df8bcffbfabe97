package model

import (
	"slices"

	"reslot/internal/sky"
	"reslot/schedule"
)

// A ResourceID is a resource's index on a board.
type ResourceID = int32

// A Resource is a resource's definition. Like a job's, it never changes once made.
type Resource struct {
	Spec     *schedule.Resource
	Capacity int64
	Hours    []Window  // the union of its windows: sorted, and apart
	Calendar *Calendar // narrows those, if it is not nil
	// Sequenced is set if the gap between two holds depends on whose they are.
	Sequenced bool
	// LongestGap bounds that gap.
	LongestGap int64
	Observer   *sky.Observer
}

// Resource compiles a resource.
func (c *Compiler) Resource(spec *schedule.Resource) *Resource {
	def := &Resource{
		Spec:      spec,
		Capacity:  int64(spec.Units()),
		Hours:     always,
		Calendar:  c.calendarOf(spec),
		Sequenced: spec.Changeover != nil || spec.Slew != nil,
	}
	def.LongestGap = longestGap(spec)
	if spec.Windows != nil {
		def.Hours = Union(sortedWindows(spec.Windows))
	}
	if spec.Site != nil {
		def.Observer = c.observer(sky.Site(*spec.Site))
	}
	return def
}

// Union merges sorted windows that touch, in place.
func Union(sorted []Window) []Window {
	merged := sorted[:0]
	for _, w := range sorted {
		if last := len(merged) - 1; last >= 0 && w.Start <= merged[last].End {
			merged[last].End = max(merged[last].End, w.End)
		} else {
			merged = append(merged, w)
		}
	}
	return merged
}

// WithOutages returns a copy with other outages.
func (def *Resource) WithOutages(outages []schedule.Outage) *Resource {
	changed, spec := *def, *def.Spec
	changed.Spec, spec.Outages = &spec, outages
	return &changed
}

// DownAt reports whether an outage overlaps a span. One that was lifted again stops nothing.
func (def *Resource) DownAt(begin, end int64) bool { return def.OutageAt(begin, end) >= 0 }

// OutageAt returns the index of the last outage that overlaps a span, or -1.
func (def *Resource) OutageAt(begin, end int64) int {
	for i, o := range slices.Backward(def.Spec.Outages) {
		if o.Start.Unix() < end && o.End.Or(Forever) > begin {
			return i
		}
	}
	return -1
}
