// Package timeline holds the ordered structures behind a resource: who holds it, how much of it is
// free, and who is waiting for it. Their operations cost a binary search plus what they touch.
package timeline

import "slices"

// Forever stands for an open end, and -Forever for an open start. Sums of a few do not overflow.
const Forever = int64(1) << 60

// list is a gap buffer of items in order of time. Edits cost their distance from the last edit, and
// a repair's edits are close together, so they do not pay for the length of the schedule. Those that are
// nearer to the end shift the rest instead, since displaced work often goes there and comes back.
type list[T any] struct {
	items         []item[T]
	gapAt, gapLen int
}

type item[T any] struct {
	time  int64
	value T
}

func (l *list[T]) len() int { return len(l.items) - l.gapLen }

func (l *list[T]) at(i int) *item[T] {
	if i >= l.gapAt {
		i += l.gapLen
	}
	return &l.items[i]
}

// after returns the index of the first item later than t.
func (l *list[T]) after(t int64) int {
	const near = 32 // most looks are about this close to the last edit
	half, offset := l.items[:l.gapAt], 0
	if l.gapAt == 0 || half[l.gapAt-1].time <= t {
		half, offset = l.items[l.gapAt+l.gapLen:], l.gapAt
		if len(half) > near && half[near].time > t {
			half = half[:near]
		}
	} else if l.gapAt > near && half[l.gapAt-near].time <= t {
		half, offset = half[l.gapAt-near:], l.gapAt-near
	}
	base, n := 0, len(half)
	for n > 0 {
		mid := n / 2
		// All ones if the item is at or before t. A branch here would be mispredicted half the time.
		before := int((half[base+mid].time - t - 1) >> 63)
		base += (n - mid) & before
		n = mid
	}
	return offset + base
}

func (l *list[T]) insert(i int, time int64, value T) {
	if l.gapLen == 0 {
		l.grow()
	}
	if l.nearerEnd(i) {
		l.items = slices.Insert(l.items, i+l.gapLen, item[T]{time, value})
		return
	}
	l.moveGap(i)
	l.items[i] = item[T]{time, value}
	l.gapAt++
	l.gapLen--
}

func (l *list[T]) remove(i int) {
	if l.nearerEnd(i) {
		l.items = slices.Delete(l.items, i+l.gapLen, i+l.gapLen+1)
		return
	}
	l.moveGap(i)
	l.gapLen++
}

// nearerEnd reports whether an index is far past the gap, and only a little short of the end.
func (l *list[T]) nearerEnd(i int) bool {
	const far, little = 1024, 256
	return i-l.gapAt > far && l.len()-i < little
}

func (l *list[T]) moveGap(i int) {
	switch {
	case i < l.gapAt:
		copy(l.items[i+l.gapLen:], l.items[i:l.gapAt])
	case i > l.gapAt:
		copy(l.items[l.gapAt:], l.items[l.gapAt+l.gapLen:i+l.gapLen])
	}
	l.gapAt = i
}

func (l *list[T]) grow() {
	n := len(l.items)
	l.gapAt, l.gapLen = n, n/2+8
	l.items = append(make([]item[T], 0, n+l.gapLen), l.items...)[:n+l.gapLen]
}
