package pack

import (
	"math"
	"slices"
)

const forever = math.MaxInt64 / 4

// A slot is one option of one task.
type slot struct {
	release, deadline int64
	least, full       int64
	task, lane        int32
	option            int32 // -1 on a further lane of one option
	// worth is the task's, less what this option cuts in any case.
	worth float64
	// twin is the same option on its next lane, if it holds several, or the task's other piece.
	twin *slot
}

// A segment sums up the slots on one side of a position. For those before it, bound is the earliest that
// they can end, free the earliest that they can end without being cut more than they must be, and
// cut that least amount. Each second that they end before free costs one more. Those after the position
// mirror this.
type segment struct{ bound, free, cut int64 }

func (f segment) then(s *slot) segment {
	f.bound = max(f.bound, s.release) + s.least
	end := max(f.free, s.release) + s.full
	f.free = min(end, s.deadline)
	f.cut += end - f.free
	return f
}

func (f segment) precededBy(s *slot) segment {
	f.bound = min(f.bound, s.deadline) - s.least
	begin := min(f.free, s.deadline) - s.full
	f.free = max(begin, s.release)
	f.cut += f.free - begin
	return f
}

// A lane is an order of slots. Position i lies before slot i.
type lane struct {
	order         []*slot
	before, after []segment // by position
	// offers are all the slots that could be on the lane, by release, and longest their longest window.
	offers  []*slot
	longest int64

	saved   []*slot
	savedIn int64 // the attempt
}

func (l *lane) cut() int64 { return l.before[len(l.order)].cut }

// replace puts s, or nothing if it is nil, in the place of the slots between two positions.
func (l *lane) replace(from, to int, s *slot) {
	if s == nil {
		l.order = slices.Delete(l.order, from, to)
	} else {
		l.order = slices.Replace(l.order, from, to, s)
	}
	l.refresh()
}

func (l *lane) refresh() {
	n := len(l.order)
	l.before, l.after = slices.Grow(l.before[:0], n+1)[:n+1], slices.Grow(l.after[:0], n+1)[:n+1]
	before, after := segment{-forever, -forever, 0}, segment{forever, forever, 0}
	l.before[0], l.after[n] = before, after
	for i, s := range l.order {
		before, after = before.then(s), after.precededBy(l.order[n-1-i])
		l.before[i+1], l.after[n-1-i] = before, after
	}
}

// firstPosition returns the first position after which s could end in time.
func (l *lane) firstPosition(s *slot) int {
	end := s.release + s.least
	low, high := 0, len(l.order)
	for low < high {
		if mid := (low + high) / 2; l.after[mid].bound < end {
			low = mid + 1
		} else {
			high = mid
		}
	}
	return low
}

// opens reports whether s could begin at a position.
func (l *lane) opens(position int, s *slot) bool {
	return l.before[position].bound+s.least <= s.deadline
}

// cutWith returns the lane's cut with s in the place of the slots between two positions, if it fits there.
// The first position must open for it.
func (l *lane) cutWith(from, to int, s *slot) (cut int64, fits bool) {
	head, tail := l.before[from].then(s), &l.after[to]
	return head.cut + tail.cut + max(0, head.free-tail.free), head.bound <= tail.bound
}

// times gives each slot as much as it can take without crowding out those after it.
func (l *lane) times(set func(s *slot, begin, end int64)) {
	end := int64(-forever)
	for i, s := range l.order {
		begin := max(end, s.release)
		end = min(begin+s.full, s.deadline, l.after[i+1].bound)
		set(s, begin, end)
	}
}
