package document

import (
	"bytes"
	"errors"
	"sync/atomic"

	"reslot/internal/parallel"
)

// elementsAtOnce is a share of a long list.
const elementsAtOnce = 1024

var errFaulty = errors.New("the list has a fault")

// LongList is List on every core, for elements that can each be read by itself. A list with a fault is read
// again in order, so that it is reported as any other.
func LongList[T any](r *Reader, limit int, read func(*Reader, *T)) []T {
	var ends []int
	if r.Kind() != ListKind || r.measure(limit, &ends) <= elementsAtOnce || r.unread()[ends[len(ends)-1]] != ']' {
		return List(r, limit, read)
	}
	list, data := make([]T, len(ends)), r.unread()
	var faulty atomic.Bool
	_, err := parallel.Shares(len(list), elementsAtOnce, func(from, to int) (struct{}, error) {
		element := newReader(r.Document)
		defer element.release()
		for i := from; i < to && !faulty.Load(); i++ {
			d, before := r.Document, bytes.IndexByte(data, '[')
			if i > 0 {
				before = ends[i-1]
			}
			d.json = data[before+1 : ends[i]]
			element.reset(d)
			read(element, &list[i])
			if element.Len() > 0 || len(bytes.TrimSpace(element.unread())) > 0 {
				faulty.Store(true)
				return struct{}{}, errFaulty
			}
		}
		return struct{}{}, nil
	})
	if err != nil {
		return List(r, limit, read)
	}
	r.Raw()
	return list
}
