package timeline

import "sort"

// Hold is a job's use of some units over [Begin, End).
type Hold struct {
	Begin, End int64
	Job        int32
	Amount     int32
}

type holder struct {
	end         int64
	job, amount int32
}

// Timeline is one resource's holds, in order of begin, end and job, with the profile that they make.
// It records what it is told: holds may overlap beyond what is open.
type Timeline struct {
	Profile
	holds   list[holder]
	longest int64
}

// Len returns the number of holds.
func (t *Timeline) Len() int { return t.holds.len() }

// At returns the i-th hold.
func (t *Timeline) At(i int) Hold {
	h := t.holds.at(i)
	return Hold{h.time, h.value.end, h.value.job, h.value.amount}
}

// From returns the index of the first hold that begins at or after time.
func (t *Timeline) From(time int64) int { return t.holds.after(time - 1) }

// Index returns where a hold is, or would be.
func (t *Timeline) Index(h Hold) int {
	before := func(i int) bool {
		o := t.holds.at(i)
		return o.time == h.Begin && (o.value.end < h.End || o.value.end == h.End && o.value.job < h.Job)
	}
	first := t.From(h.Begin)
	if first == t.holds.len() || !before(first) {
		return first
	}
	// On a large pool, thousands of holds may begin together.
	return first + sort.Search(t.holds.after(h.Begin)-first, func(k int) bool { return !before(first + k) })
}

// Add books a hold.
func (t *Timeline) Add(h Hold) {
	t.holds.insert(t.Index(h), h.Begin, holder{h.End, h.Job, h.Amount})
	t.longest = max(t.longest, h.End-h.Begin)
	t.Use(h.Begin, h.End, int64(h.Amount))
}

// Remove releases a hold that was added.
func (t *Timeline) Remove(h Hold) {
	t.holds.remove(t.Index(h))
	t.Use(h.Begin, h.End, -int64(h.Amount))
}

// Overlapping appends the holds that overlap [begin, end), in order.
func (t *Timeline) Overlapping(into []Hold, begin, end int64) []Hold {
	for i := t.firstCovering(begin); i < t.holds.len(); i++ {
		h := t.At(i)
		if h.Begin >= end {
			break
		}
		if h.End > begin {
			into = append(into, h)
		}
	}
	return into
}

// firstCovering returns an index before which no hold covers the given time.
func (t *Timeline) firstCovering(time int64) int {
	// One very long hold would make every query look far back; past a few holds, ask the profile
	// how much use is still to be accounted for.
	const askProfileAfter = 6
	next := t.holds.after(time)
	i, found, used := next, int64(0), Forever
	for ; i > 0 && found < used; i-- {
		h := t.holds.at(i - 1)
		if h.time+t.longest <= time {
			break
		}
		if h.value.end > time {
			found += int64(h.value.amount)
		}
		if next-i == askProfileAfter {
			used = t.steps.at(t.steps.after(time) - 1).value.Used
		}
	}
	return i
}
