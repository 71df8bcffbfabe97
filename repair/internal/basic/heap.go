package basic

import "cmp"

// A Heap is a priority queue that yields its least key first. Unlike container/heap it boxes nothing.
type Heap[K cmp.Ordered, V any] struct{ items []heapItem[K, V] }

type heapItem[K cmp.Ordered, V any] struct {
	key   K
	value V
}

// Len returns the number of values.
func (h *Heap[K, V]) Len() int { return len(h.items) }

// Clear empties the heap, and keeps its memory.
func (h *Heap[K, V]) Clear() { h.items = h.items[:0] }

// Key returns the least key. There must be one.
func (h *Heap[K, V]) Key() K { return h.items[0].key }

// Top returns the value that has the least key. There must be one.
func (h *Heap[K, V]) Top() *V { return &h.items[0].value }

// Push adds a value.
func (h *Heap[K, V]) Push(key K, value V) {
	h.items = append(h.items, heapItem[K, V]{})
	i := len(h.items) - 1
	for i > 0 && key < h.items[(i-1)/2].key {
		h.items[i] = h.items[(i-1)/2]
		i = (i - 1) / 2
	}
	h.items[i] = heapItem[K, V]{key, value}
}

// Pop removes and returns the value that has the least key.
func (h *Heap[K, V]) Pop() V {
	top, n := h.items[0].value, len(h.items)-1
	last := h.items[n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && h.items[child+1].key < h.items[child].key {
			child++
		}
		if last.key <= h.items[child].key {
			break
		}
		h.items[i] = h.items[child]
		i = child
	}
	h.items[i] = last
	h.items = h.items[:n]
	return top
}
