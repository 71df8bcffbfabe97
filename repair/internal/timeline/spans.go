package timeline

import (
	"iter"
	"math/bits"
)

// Spans is a set of numbered spans of any lengths, which finds those that overlap a time.
// Spans of similar length share a list, so that a query knows how far back to look in each.
type Spans struct {
	classes []spanClass
}

type spanClass struct {
	longest int64
	spans   list[span]
}

type span struct {
	end int64
	id  int32
}

func (s *Spans) class(length int64) *list[span] {
	const bitsPerClass = 2
	size := (bits.Len64(uint64(length)) + bitsPerClass - 1) / bitsPerClass * bitsPerClass
	longest := int64(1) << min(size, 62)
	for i := range s.classes {
		if s.classes[i].longest == longest {
			return &s.classes[i].spans
		}
	}
	s.classes = append(s.classes, spanClass{longest: longest})
	return &s.classes[len(s.classes)-1].spans
}

// position returns where the span is, or would be, among those that begin with it.
func position(spans *list[span], begin int64, id int32) int {
	low, high := spans.after(begin-1), spans.after(begin)
	for low < high {
		if mid := (low + high) / 2; spans.at(mid).value.id < id {
			low = mid + 1
		} else {
			high = mid
		}
	}
	return low
}

// Add records that id covers [begin, end).
func (s *Spans) Add(id int32, begin, end int64) {
	spans := s.class(end - begin)
	spans.insert(position(spans, begin, id), begin, span{end, id})
}

// Remove forgets a span that was added.
func (s *Spans) Remove(id int32, begin, end int64) {
	spans := s.class(end - begin)
	i := position(spans, begin, id)
	for spans.at(i).value.end != end {
		i++
	}
	spans.remove(i)
}

// Overlapping yields the id of each span that overlaps [begin, end).
func (s *Spans) Overlapping(begin, end int64) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for c := range s.classes {
			spans := &s.classes[c].spans
			for i, n := spans.after(begin-s.classes[c].longest), spans.len(); i < n && spans.at(i).time < end; i++ {
				if item := spans.at(i); item.value.end > begin && !yield(item.value.id) {
					return
				}
			}
		}
	}
}
